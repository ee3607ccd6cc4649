using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>
/// Runs on a device that the caller chose by name. Nothing may take its place, so its driver's errors end the job, with
/// the cause and the remedy.
/// </summary>
internal sealed class NamedRunner(IComputeBackend device) : KernelRunner(device)
{
    private readonly IComputeBackend _device = device;

    public override T Run<T>(Func<IComputeBackend, T> work)
    {
        try
        {
            return work(_device);
        }
        catch (Exception error) when (DriverError.Is(error))
        {
            throw Explained(error);
        }
    }

    public override IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) =>
        new NamedField(this, Run(backend => backend.Start(terms, nodes, cancellation)));

    private IOException Explained(Exception error) =>
        new(
            $"The device {_device.Name} failed: {DeviceFault.Reason(error)}. Run the job again, or choose the device "
                + "auto, which goes on with the CPU when a GPU fails.",
            error
        );

    private sealed class NamedField(NamedRunner owner, IPendingField onDevice) : IPendingField
    {
        public bool CrossesBus => onDevice.CrossesBus;

        public void StartDownload(DownloadBuffer buffer) => onDevice.StartDownload(buffer);

        public void Finish(Span<float> destination)
        {
            try
            {
                onDevice.Finish(destination);
            }
            catch (Exception error) when (DriverError.Is(error))
            {
                throw owner.Explained(error);
            }
        }

        public void Dispose() => DeviceFault.Discard(onDevice);
    }
}
