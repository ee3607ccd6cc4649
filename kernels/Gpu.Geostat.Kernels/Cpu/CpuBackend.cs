using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>The SIMD back end.</summary>
internal sealed class CpuBackend(Processor processor) : IComputeBackend
{
    public const string Id = "cpu";

    /// <summary>
    /// 1024² or 128³: large enough to outweigh spreading the waves, small enough for the last-level cache.
    /// </summary>
    private const int TileNodes = 1 << 21;

    public string Name => Id;

    /// <summary>A batch goes straight into the caller's memory, so the caller alone bounds it.</summary>
    public Capacity PlanRun() => new(TileNodes, BatchBytes: long.MaxValue);

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) =>
        new CpuField(With(cancellation), terms, nodes);

    public NodeStatistics Summarize(SummaryQuery query, CancellationToken cancellation) =>
        NodeStatistics.OnHost(query, terms => Start(terms, query.Nodes, cancellation));

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation)
    {
        if (processor.Wide)
            return new PairBinning<WideLanes<double>>(query).Run(With(cancellation));
        return new PairBinning<PortableLanes<double>>(query).Run(With(cancellation));
    }

    public PairSums[] SumPairProducts(PairProducts query, CancellationToken cancellation)
    {
        if (processor.Wide)
            return ProductBinning.Run<WideLanes<double>>(query, With(cancellation));
        return ProductBinning.Run<PortableLanes<double>>(query, With(cancellation));
    }

    public int[] CountPairEnds(PairEnds ends, CancellationToken cancellation)
    {
        if (processor.Wide)
            return new PairRanking<WideLanes<double>>(ends).Count(With(cancellation));
        return new PairRanking<PortableLanes<double>>(ends).Count(With(cancellation));
    }

    public PairSums[] SumRankedPairs(RankedPairs query, CancellationToken cancellation)
    {
        if (processor.Wide)
            return new PairRanking<WideLanes<double>>(query.Ends).Sum(With(cancellation), query);
        return new PairRanking<PortableLanes<double>>(query.Ends).Sum(With(cancellation), query);
    }

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation)
    {
        if (processor.Wide)
            return new BernsteinSum<WideLanes<double>>(query).Run(With(cancellation));
        return new BernsteinSum<PortableLanes<double>>(query).Run(With(cancellation));
    }

    public void Dispose() { }

    private Processor With(CancellationToken cancellation) => processor with { Cancellation = cancellation };
}
