namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The two terms that are summed over pairs of values a and b.</summary>
internal enum PairTerms
{
    /// <summary>(a − b)², and nothing.</summary>
    Squares,

    /// <summary>(a − b)² and √|a − b|.</summary>
    SquaresAndRoots,
}

/// <summary>
/// The number of some pairs, and the sums of their distances and of their two <see cref="PairTerms"/>.
/// </summary>
internal record struct PairSums(double Count, double Distance, double First, double Second)
{
    public static PairSums operator +(PairSums a, PairSums b) =>
        new(a.Count + b.Count, a.Distance + b.Distance, a.First + b.First, a.Second + b.Second);

    /// <summary>Adds up some parts' cells, in the order of the parts.</summary>
    public static PairSums[] Total(PairSums[][] parts, int cells)
    {
        var total = new PairSums[cells];
        foreach (PairSums[] part in parts)
        {
            for (int cell = 0; cell < cells; cell++)
                total[cell] += part[cell];
        }
        return total;
    }
}

/// <summary>
/// Sums over all pairs i &lt; j, with the lag running from i to j. With classes it is a histogram: each bin splits into
/// <c>ClassCount²</c> cells by (class of i, class of j). Any order of points is right; a spatial one is fast.
/// </summary>
internal sealed record PairQuery(
    PointCloud Points,
    double[] Values,
    LagClasses Lags,
    PairTerms Terms,
    int[]? Classes = null,
    int ClassCount = 1
)
{
    public int CellsPerBin => ClassCount * ClassCount;

    public int Cells => Lags.Bins * CellsPerBin;

    public int ClassOf(int point) => Classes?[point] ?? 0;
}
