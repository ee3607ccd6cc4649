using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels;

/// <summary>
/// The way to a back end's kernels. Every call passes through here, so that a failing device can be replaced without
/// knowing the kernel.
/// </summary>
internal class KernelRunner(IComputeBackend backend) : IDisposable
{
    /// <summary>Runs work that calls kernels. It must be safe to repeat.</summary>
    public virtual T Run<T>(Func<IComputeBackend, T> work) => work(backend);

    /// <summary><see cref="IComputeBackend.Start"/>, whose work goes on after the call.</summary>
    public virtual IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) =>
        backend.Start(terms, nodes, cancellation);

    public virtual void Dispose() => backend.Dispose();
}
