using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>Looks for drivers without loading ILGPU, which costs half a second.</summary>
internal static unsafe class Drivers
{
    private const ulong GpuType = 4;

    /// <summary>The CUDA driver's handle, or 0.</summary>
    public static nint Cuda { get; } = Load(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1");

    /// <summary>The OpenCL loader's handle, or 0. A runtime that was preloaded, as Oclgrind is, must be used in its place.</summary>
    public static nint OpenCl { get; } = NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "clGetPlatformIDs", out _) ? NativeLibrary.GetMainProgramHandle() : Load(
        OperatingSystem.IsWindows() ? "OpenCL.dll" : OperatingSystem.IsMacOS() ? "/System/Library/Frameworks/OpenCL.framework/OpenCL" : "libOpenCL.so.1");

    public static DeviceCandidate[] Find(bool gpusOnly) => Cuda != 0 || HasOpenClDevice(gpusOnly ? GpuType : uint.MaxValue) ? Enumerate() : [];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DeviceCandidate[] Enumerate() => [.. IlgpuRuntime.Devices()];

    private static bool HasOpenClDevice(ulong type)
    {
        if (OpenCl == 0)
            return false;
        var getPlatforms = (delegate* unmanaged<uint, nint*, uint*, int>)NativeLibrary.GetExport(OpenCl, "clGetPlatformIDs");
        var getDevices = (delegate* unmanaged<nint, ulong, uint, nint*, uint*, int>)NativeLibrary.GetExport(OpenCl, "clGetDeviceIDs");
        nint* platforms = stackalloc nint[16];
        uint count, devices;
        if (getPlatforms(16, platforms, &count) != 0)
            return false;
        for (int i = 0; i < Math.Min(count, 16); i++)
        {
            if (getDevices(platforms[i], type, 0, null, &devices) == 0 && devices > 0)
                return true;
        }
        return false;
    }

    private static nint Load(string library) => NativeLibrary.TryLoad(library, out nint handle) ? handle : 0;
}
