namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The lags within a cone about a unit vector or its opposite, and within a distance of its axis.</summary>
internal readonly record struct Sector(double X, double Y, double Z, double Cosine, double Bandwidth)
{
    /// <summary>
    /// Lags exactly on the cone or on a class boundary must not depend on rounding, so limits are widened by this.
    /// </summary>
    public const double Slack = 1e-9;

    public static Sector All => new(X: 1, Y: 0, Z: 0, Cosine: -1, Bandwidth: double.PositiveInfinity);

    public bool Holds(double dx, double dy, double dz, double distance)
    {
        double along = Math.Abs(dx * X + dy * Y + dz * Z);
        double squaredAcross = distance * distance * (1 - Slack) - along * along;
        return along >= distance * (Cosine - Slack) && squaredAcross <= Bandwidth * Bandwidth;
    }
}

/// <summary>
/// Which bins a pair falls in. Class i of a sector holds the lags in (i Width, (i + 1) Width]. A map instead has square
/// cells of the lag's x and y, from −Count to Count, with x fastest.
/// <code>
/// | classes of sector 0 | classes of sector 1 | ... | distance zero |
/// | Side × Side cells of a map                      | distance zero |
/// </code>
/// </summary>
internal sealed record LagClasses(double Width, double Cutoff, Sector[] Sectors, bool IsMap = false)
{
    /// <summary>The number of classes in a sector.</summary>
    public int Count => (int)Math.Ceiling(Cutoff / Width - Sector.Slack);

    /// <summary>The number of cells along a side of a map.</summary>
    public int Side => 2 * Count + 1;

    /// <summary>The bin of the pairs at distance zero, which is the last.</summary>
    public int ZeroBin => IsMap ? Side * Side : Sectors.Length * Count;

    /// <summary>Whether all directions share one row of classes.</summary>
    public bool IsPlain => !IsMap && Sectors is [{ Cosine: -1, Bandwidth: double.PositiveInfinity }];

    public int Bins => ZeroBin + 1;

    /// <summary>The cutoff with its slack.</summary>
    public double Reach => Cutoff + Sector.Slack * Width;

    public IEnumerable<int> BinsOf(int sector) => Enumerable.Range(sector * Count, Count);

    /// <summary>The bin of a lag in one sector, or −1. This is the definition; the kernels vectorize it.</summary>
    public int BinOf(double dx, double dy, double dz, int sector)
    {
        double distance = Math.Sqrt(dx * dx + dy * dy + dz * dz);
        double classFromOne = Math.Ceiling(distance / Width - Sector.Slack);

        // A pair at distance zero has no direction, and counts only once.
        if (classFromOne <= 0)
            return sector == 0 ? ZeroBin : -1;
        if (distance > Reach || !Sectors[sector].Holds(dx, dy, dz, distance))
            return -1;
        if (!IsMap)
            return sector * Count + (int)Math.Min(classFromOne, Count) - 1;

        double column = Math.Round(dx / Width) + Count;
        double row = Math.Round(dy / Width) + Count;
        return (int)(column + Side * row);
    }
}
