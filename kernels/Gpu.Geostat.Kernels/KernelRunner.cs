using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Kernels;

/// <summary>
/// The way to a back end's kernels. Every call passes through here, so that a failing device can be replaced without
/// knowing the kernel.
/// </summary>
internal class KernelRunner(IComputeBackend backend) : IDisposable
{
    /// <summary>Itself, if its kernels run elsewhere than on the host's threads.</summary>
    public KernelRunner? IfOnDevice => Run(kernels => kernels.Name) == CpuBackend.Id ? null : this;

    /// <summary>Runs work that calls kernels. It must be safe to repeat.</summary>
    public virtual T Run<T>(Func<IComputeBackend, T> work) => work(backend);

    /// <summary><see cref="IComputeBackend.Start"/>, whose work goes on after the call.</summary>
    public virtual IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) =>
        backend.Start(terms, nodes, cancellation);

    /// <summary>Computes a batch at once, realization by realization.</summary>
    public float[] Values(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        float[] values = GC.AllocateUninitializedArray<float>(terms.Count * nodes.Count);
        using IPendingField pending = Start(terms, nodes, cancellation);
        pending.Finish(values);
        return values;
    }

    /// <summary>After a failed launch every call to a device fails, and a second error would hide the first.</summary>
    public virtual void Dispose() => DeviceFault.Discard(backend);
}
