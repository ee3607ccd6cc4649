using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>A CUDA or OpenCL device that has been found but not opened.</summary>
internal sealed record DeviceCandidate(DeviceInfo Info, bool IsGpu, Func<IComputeBackend> Create)
{
    public bool IsCuda => Info.Id.StartsWith("cuda", StringComparison.Ordinal);

    /// <summary>Opens the device, and throws unless it gives the CPU's answers on small cases of the kernels.</summary>
    public IComputeBackend OpenTested()
    {
        if (Info.Problem is not null)
            throw new NotSupportedException(Info.Problem);
        var backend = Create();
        try
        {
            using var cpu = new CpuBackend(Processor.Default);
            foreach (var workload in Workload.SelfTest())
            {
                double error = Workload.Error(workload.Run(backend), workload.Run(cpu));
                if (!(error <= 1e-3))
                    throw new InvalidOperationException(FormattableString.Invariant($"it failed its self-test: {workload.Kernel} is off by {error:G2}"));
            }
            return backend;
        }
        catch
        {
            GuardedBackend.Discard(backend);
            throw;
        }
    }
}
