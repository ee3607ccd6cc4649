namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The lags within a cone about a unit vector, and within a distance of its axis.</summary>
internal readonly record struct Sector(double X, double Y, double Z, double Cosine, double Bandwidth)
{
    /// <summary>Lags exactly on the cone or on a class boundary must not depend on rounding, so limits are widened by this.</summary>
    public const double Slack = 1e-9;

    public static Sector All => new(1, 0, 0, -1, double.PositiveInfinity);

    public bool Holds(double dx, double dy, double dz, double distance) =>
        Math.Abs(dx * X + dy * Y + dz * Z) is var along && along >= distance * (Cosine - Slack) && distance * distance * (1 - Slack) - along * along <= Bandwidth * Bandwidth;
}

/// <summary>
/// Which bins a pair falls in. Bin s · Count + i is lag class (i Width, (i + 1) Width] of sector s. A map instead has
/// square cells of the lag's x and y, from −Count to Count. The last bin holds the pairs at distance zero.
/// </summary>
internal sealed record LagClasses(double Width, double Cutoff, Sector[] Sectors, bool IsMap = false)
{
    public int Count => (int)Math.Ceiling(Cutoff / Width - Sector.Slack);

    public int Side => 2 * Count + 1;

    public int ZeroBin => IsMap ? Side * Side : Sectors.Length * Count;

    public double Reach => Cutoff + Sector.Slack * Width;

    /// <summary>The bin of a lag in one sector, or −1. This is the definition; the kernels vectorize it.</summary>
    public int BinOf(double dx, double dy, double dz, int sector)
    {
        double distance = Math.Sqrt(dx * dx + dy * dy + dz * dz), lag = Math.Ceiling(distance / Width - Sector.Slack);
        return lag <= 0 ? (sector == 0 ? ZeroBin : -1)
            : distance > Reach || !Sectors[sector].Holds(dx, dy, dz, distance) ? -1
            : IsMap ? (int)(Math.Round(dx / Width) + Count + Side * (Math.Round(dy / Width) + Count))
            : sector * Count + (int)Math.Min(lag, Count) - 1;
    }
}

/// <summary>The two terms that are summed over pairs of values a and b.</summary>
internal enum PairTerms
{
    /// <summary>(a − b)², and nothing.</summary>
    Squares,

    /// <summary>(a − b)² and √|a − b|.</summary>
    SquaresAndRoots,

    /// <summary>ab and (a + b)³, for centered ranks.</summary>
    RankMoments,
}

internal record struct PairSums(double Count, double Distance, double First, double Second)
{
    public static PairSums operator +(PairSums a, PairSums b) => new(a.Count + b.Count, a.Distance + b.Distance, a.First + b.First, a.Second + b.Second);
}

/// <summary>
/// Sums over all pairs i &lt; j, with the lag running from i to j. With classes it is a histogram: each bin splits into
/// <c>ClassCount²</c> cells by (class of i, class of j). Any order of points is right; a spatial one is fast.
/// </summary>
internal sealed record PairQuery(PointCloud Points, double[] Values, LagClasses Lags, PairTerms Terms, int[]? Classes = null, int ClassCount = 1)
{
    public int CellsPerBin => ClassCount * ClassCount;

    public int Cells => (Lags.ZeroBin + 1) * CellsPerBin;
}
