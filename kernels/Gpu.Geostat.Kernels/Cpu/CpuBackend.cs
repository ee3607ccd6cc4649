using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>The SIMD back end.</summary>
internal sealed class CpuBackend(Processor processor) : IComputeBackend
{
    public string Name => "cpu";

    /// <summary>1024² or 128³: large enough to outweigh spreading the waves, small enough for the last-level cache.</summary>
    public int TileNodes => 1 << 21;

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) =>
        new CpuField(processor with { Cancellation = cancellation }, terms, nodes);

    public void Dispose()
    {
    }
}
