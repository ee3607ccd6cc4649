namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// The ends of the pairs in a run of lag bins, which is not a map. Each point has a slot for each of those bins, so a
/// caller bounds the memory by the length of the run:
/// <code>| point 0: first bin, next bin, ... | point 1: first bin, next bin, ... | ...</code>
/// </summary>
internal sealed record PairEnds(PointCloud Points, LagClasses Lags, int FirstBin, int Bins)
{
    public int Slots => Points.Count * Bins;
}

/// <summary>
/// Sums over the pairs i &lt; j of a run of bins, where a point has another rank in each bin. For the centered ranks a
/// and b, the two terms are ab and (a + b)³. Each bin splits into <c>ClassCount²</c> cells by (class of i, class of j).
/// </summary>
/// <param name="Ends">The pairs.</param>
/// <param name="Ranks">By slot, the rank less ½.</param>
/// <param name="Classes">By slot, the rank's class.</param>
/// <param name="ClassCount">The number of classes.</param>
internal sealed record RankedPairs(PairEnds Ends, double[] Ranks, int[] Classes, int ClassCount)
{
    public int Cells => Ends.Bins * ClassCount * ClassCount;
}
