using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>Runs on a device until it first fails, then warns once and repeats that work, and does all later work, on the CPU.</summary>
internal sealed class GuardedBackend(DeviceCandidate candidate, IComputeBackend cpu, Action<string>? warn) : IComputeBackend
{
    private IComputeBackend? _device;
    private bool _failed;

    public string Name => Run(backend => backend.Name);

    public int TileNodes => Run(backend => backend.TileNodes);

    /// <summary>Drivers throw exceptions of many types; only the caller's own are not the device's fault.</summary>
    public static bool IsDeviceFault(Exception error) => error is not (OperationCanceledException or InvalidInputException);

    /// <summary>Releases a device that may be too broken to release anything.</summary>
    public static void Discard(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (Exception error) when (IsDeviceFault(error))
        {
            // The first fault has been reported, and the driver frees the rest when the process ends.
        }
    }

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) => Run(backend =>
        backend == cpu ? cpu.Start(terms, nodes, cancellation) : new Pending(this, backend.Start(terms, nodes, cancellation), () => cpu.Start(terms, nodes, cancellation)));

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) => Run(backend => backend.SumPairs(query, cancellation));

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) => Run(backend => backend.EvaluateBernstein(query, cancellation));

    public void Dispose() => Discard(_device);

    private T Run<T>(Func<IComputeBackend, T> work)
    {
        try
        {
            if (!_failed)
                return work(_device ??= candidate.OpenTested());
        }
        catch (Exception error) when (IsDeviceFault(error))
        {
            Fail(error);
        }
        return work(cpu);
    }

    private void Fail(Exception error)
    {
        _failed = true;
        warn?.Invoke($"{candidate.Info.Id} ({candidate.Info.Name}) cannot be used: {error.GetBaseException().Message.TrimEnd('.')}. Continuing on the CPU.");
    }

    private sealed class Pending(GuardedBackend owner, IPendingField onDevice, Func<IPendingField> restart) : IPendingField
    {
        public void Finish(Span<float> destination)
        {
            try
            {
                if (!owner._failed)
                {
                    onDevice.Finish(destination);
                    return;
                }
            }
            catch (Exception error) when (IsDeviceFault(error))
            {
                owner.Fail(error);
            }
            using var again = restart();
            again.Finish(destination);
        }

        public void Dispose() => Discard(onDevice);
    }
}
