using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>A CUDA or OpenCL device that has been found but not opened.</summary>
/// <param name="Info">Its description.</param>
/// <param name="IsGpu">Whether an automatic choice may take it.</param>
/// <param name="Create">Opens it, with the threads that prepare its work.</param>
internal sealed record DeviceCandidate(DeviceInfo Info, bool IsGpu, Func<Processor, IComputeBackend> Create)
{
    /// <summary>The worst error that the accuracy contract allows. A broken driver is off by far more.</summary>
    private const double SelfTestTolerance = 1e-3;

    public bool IsCuda => Info.Id.StartsWith("cuda", StringComparison.Ordinal);

    /// <summary>Whether nothing is known against it before it is opened.</summary>
    public bool IsUsable => Info.Problem is null;

    /// <summary>Opens the device, and throws unless it gives the CPU's answers on small cases of the kernels.</summary>
    public IComputeBackend OpenTested(Processor host)
    {
        if (!IsUsable)
            throw new NotSupportedException(Info.Problem);
        IComputeBackend backend = Create(host);
        try
        {
            SelfTest(backend);
            return backend;
        }
        catch
        {
            DeviceFault.Discard(backend);
            throw;
        }
    }

    /// <summary>Its description, with any problem that opening it shows.</summary>
    public DeviceInfo InfoAfterTest()
    {
        try
        {
            OpenTested(Processor.Default).Dispose();
            return Info;
        }
        catch (Exception error) when (DeviceFault.Is(error))
        {
            return Info with { Problem = DeviceFault.Reason(error) };
        }
    }

    private static void SelfTest(IComputeBackend backend)
    {
        using var cpu = new CpuBackend(Processor.Default);
        foreach (Workload workload in Workload.SelfTest())
        {
            double error = Workload.Error(workload.Run(backend), workload.Run(cpu));
            if (!(error <= SelfTestTolerance))
            {
                throw new InvalidOperationException(
                    Invariant($"it failed its self-test: {workload.Kernel} is off by {error:G2}")
                );
            }
        }
    }
}
