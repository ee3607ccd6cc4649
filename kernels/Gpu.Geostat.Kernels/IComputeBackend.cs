using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels;

/// <summary>
/// The kernels. Every back end gives the same numbers, to the accuracy that the contract tests state.
/// </summary>
internal interface IComputeBackend : IDisposable
{
    string Name { get; }

    /// <summary>Looks at the memory that is free now, before a run.</summary>
    Capacity PlanRun();

    /// <summary>Starts a batch of realizations. At most two may be pending, and they finish in order.</summary>
    IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation);

    /// <summary>The statistics of all realizations in some batches. No batch may be pending.</summary>
    NodeStatistics Summarize(SummaryQuery query, CancellationToken cancellation);

    /// <summary>Pair binning, or a pair histogram if the query has classes.</summary>
    PairSums[] SumPairs(PairQuery query, CancellationToken cancellation);

    /// <summary>The sums for the direct and cross variograms of several variables, in one pass.</summary>
    PairSums[] SumPairProducts(PairProducts query, CancellationToken cancellation);

    /// <summary>By slot, how many of a bin's pairs a point is in.</summary>
    int[] CountPairEnds(PairEnds ends, CancellationToken cancellation);

    /// <summary>A pair falls in the same bin here as in <see cref="CountPairEnds"/> on the same back end.</summary>
    PairSums[] SumRankedPairs(RankedPairs query, CancellationToken cancellation);

    double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation);
}
