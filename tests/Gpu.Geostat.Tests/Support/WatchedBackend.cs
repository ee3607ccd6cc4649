using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Tests.Support;

/// <summary>A back end that keeps what it was asked, so that a test can tell that a device did the work.</summary>
internal sealed class WatchedBackend(IComputeBackend inner) : IComputeBackend
{
    public string Name => inner.Name;

    public List<(FieldTerms Terms, Nodes Nodes)> Started { get; } = [];

    public int Summaries { get; private set; }

    public Capacity PlanRun() => inner.PlanRun();

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        Started.Add((terms, nodes));
        return inner.Start(terms, nodes, cancellation);
    }

    public NodeStatistics Summarize(SummaryQuery query, CancellationToken cancellation)
    {
        Summaries++;
        return inner.Summarize(query, cancellation);
    }

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) => inner.SumPairs(query, cancellation);

    public PairSums[] SumPairProducts(PairProducts query, CancellationToken cancellation) =>
        inner.SumPairProducts(query, cancellation);

    public int[] CountPairEnds(PairEnds ends, CancellationToken cancellation) =>
        inner.CountPairEnds(ends, cancellation);

    public PairSums[] SumRankedPairs(RankedPairs query, CancellationToken cancellation) =>
        inner.SumRankedPairs(query, cancellation);

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) =>
        inner.EvaluateBernstein(query, cancellation);

    /// <summary>The device is shared with other tests.</summary>
    public void Dispose() { }
}
