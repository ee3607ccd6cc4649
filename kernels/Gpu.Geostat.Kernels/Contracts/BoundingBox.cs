namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The smallest box along the axes that holds some points.</summary>
internal readonly record struct BoundingBox(
    double LowX,
    double HighX,
    double LowY,
    double HighY,
    double LowZ,
    double HighZ
)
{
    private const double Far = 1e300;

    /// <summary>The box of no points. It is infinitely far from any other, and adds nothing to it.</summary>
    public static BoundingBox Empty => new(Far, -Far, Far, -Far, Far, -Far);

    /// <summary>Half of each side.</summary>
    public Displacement Halves
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Half(0), Half(1), Half(2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BoundingBox Of(double x, double y, double z) => new(x, x, y, y, z, z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Middle(int axis) =>
        axis switch
        {
            0 => (LowX + HighX) / 2,
            1 => (LowY + HighY) / 2,
            _ => (LowZ + HighZ) / 2,
        };

    /// <summary>Half of the side along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Half(int axis) =>
        axis switch
        {
            0 => (HighX - LowX) / 2,
            1 => (HighY - LowY) / 2,
            _ => (HighZ - LowZ) / 2,
        };

    public BoundingBox With(in BoundingBox other) =>
        new()
        {
            LowX = Math.Min(LowX, other.LowX),
            HighX = Math.Max(HighX, other.HighX),
            LowY = Math.Min(LowY, other.LowY),
            HighY = Math.Max(HighY, other.HighY),
            LowZ = Math.Min(LowZ, other.LowZ),
            HighZ = Math.Max(HighZ, other.HighZ),
        };

    /// <summary>The squared distance between the nearest points of two boxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredGap(in BoundingBox other)
    {
        double alongX = SquareOfLarger(LowX - other.HighX, other.LowX - HighX);
        double alongY = SquareOfLarger(LowY - other.HighY, other.LowY - HighY);
        double alongZ = SquareOfLarger(LowZ - other.HighZ, other.LowZ - HighZ);
        return alongX + alongY + alongZ;
    }

    /// <summary>The squared distance between the farthest points of two boxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredSpan(in BoundingBox other)
    {
        double alongX = SquareOfLarger(HighX - other.LowX, other.HighX - LowX);
        double alongY = SquareOfLarger(HighY - other.LowY, other.HighY - LowY);
        double alongZ = SquareOfLarger(HighZ - other.LowZ, other.HighZ - LowZ);
        return alongX + alongY + alongZ;
    }

    /// <summary>The squared distance from a point to the farthest corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredReach(double x, double y, double z)
    {
        double alongX = SquareOfLarger(x - LowX, HighX - x);
        double alongY = SquareOfLarger(y - LowY, HighY - y);
        double alongZ = SquareOfLarger(z - LowZ, HighZ - z);
        return alongX + alongY + alongZ;
    }

    /// <summary>It is 0 if both are negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquareOfLarger(double a, double b)
    {
        double larger = double.MaxNative(0, double.MaxNative(a, b));
        return larger * larger;
    }
}
