using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>Errors that come from a device or its driver.</summary>
internal static class DeviceFault
{
    /// <summary>Drivers throw exceptions of many types; only the caller's own are not the device's fault.</summary>
    public static bool Is(Exception error) => error is not (OperationCanceledException or InvalidInputException);

    /// <summary>The driver's own words, to stand inside a sentence.</summary>
    public static string Reason(Exception error) => DriverError.MessageOf(error).TrimEnd('.');

    /// <summary>Releases a device that may be too broken to release anything.</summary>
    public static void Discard(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (Exception error) when (Is(error))
        {
            // The first fault has been reported, and the driver frees the rest when the process ends.
        }
    }
}
