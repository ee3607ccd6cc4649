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

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) => processor.Wide
        ? new PairBinning<WideLanes<double>>(query).Run(processor with { Cancellation = cancellation })
        : new PairBinning<PortableLanes<double>>(query).Run(processor with { Cancellation = cancellation });

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) => BernsteinSum.Run(processor with { Cancellation = cancellation }, query);

    public void Dispose()
    {
    }
}
