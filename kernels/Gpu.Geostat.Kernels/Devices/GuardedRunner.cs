using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>
/// Runs on a device until it first fails, then warns once and repeats that work, and does all later work, on the CPU.
/// </summary>
internal sealed class GuardedRunner : KernelRunner
{
    private readonly DeviceCandidate _candidate;
    private readonly Processor _host;
    private readonly IComputeBackend _cpu;
    private readonly Action<string>? _warn;
    private IComputeBackend? _device;
    private bool _hasFailed;

    public GuardedRunner(DeviceCandidate candidate, Processor host, IComputeBackend cpu, Action<string>? warn)
        : base(cpu)
    {
        _host = host;
        _candidate = candidate;
        _cpu = cpu;
        _warn = warn;
    }

    public override T Run<T>(Func<IComputeBackend, T> work)
    {
        if (_hasFailed)
            return work(_cpu);
        try
        {
            _device ??= _candidate.OpenTested(_host);
            return work(_device);
        }
        catch (Exception error) when (DeviceFault.Is(error))
        {
            Fail(error);
        }
        return work(_cpu);
    }

    public override IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        IPendingField StartOn(IComputeBackend backend) => backend.Start(terms, nodes, cancellation);

        IPendingField started = Run(StartOn);
        return _hasFailed ? started : new GuardedField(this, started, restart: () => StartOn(_cpu));
    }

    public override void Dispose()
    {
        DeviceFault.Discard(_device);
        base.Dispose();
    }

    private void Fail(Exception error)
    {
        // Work may call the runner in its turn, and one fault then reaches both calls.
        if (_hasFailed)
            return;
        _hasFailed = true;
        _warn?.Invoke($"{_candidate.Info.Label} cannot be used: {DeviceFault.Reason(error)}. Continuing on the CPU.");
    }

    /// <summary>
    /// A batch on the device, which may fail while it computes, or may have failed on another batch since.
    /// </summary>
    private sealed class GuardedField(GuardedRunner owner, IPendingField onDevice, Func<IPendingField> restart)
        : IPendingField
    {
        public bool CrossesBus => onDevice.CrossesBus;

        public void StartDownload(DownloadBuffer buffer) => onDevice.StartDownload(buffer);

        public void Finish(Span<float> destination)
        {
            if (!owner._hasFailed && TryFinishOnDevice(destination))
                return;

            // A download that is still under way must not land on top of the CPU's values.
            DeviceFault.Discard(onDevice);
            using IPendingField again = restart();
            again.Finish(destination);
        }

        public void Dispose() => DeviceFault.Discard(onDevice);

        private bool TryFinishOnDevice(Span<float> destination)
        {
            try
            {
                onDevice.Finish(destination);
                return true;
            }
            catch (Exception error) when (DeviceFault.Is(error))
            {
                owner.Fail(error);
                return false;
            }
        }
    }
}
