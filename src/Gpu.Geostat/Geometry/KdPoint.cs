using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// A point in the space of a <see cref="KdTree"/>, where the metric is plain Euclidean, with its index.
/// </summary>
internal readonly record struct KdPoint(double X, double Y, double Z, int Index)
{
    public double this[int axis]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            axis switch
            {
                0 => X,
                1 => Y,
                _ => Z,
            };
    }

    public KdPoint Moved(int axis, double step) =>
        axis switch
        {
            0 => this with { X = X + step },
            1 => this with { Y = Y + step },
            _ => this with { Z = Z + step },
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(in KdPoint other)
    {
        double dx = X - other.X;
        double dy = Y - other.Y;
        double dz = Z - other.Z;
        return dx * dx + dy * dy + dz * dz;
    }
}

/// <summary>
/// A neighbor as one sortable number:
/// <code>
/// bits 63 ................... 32 | 31 ............. 0
///      squared distance, float32 | the point's index
/// </code>
/// Positive floats order as their bits do. Rounding to float32 lets ties survive a shift of all coordinates, and they
/// go to the lower index.
/// </summary>
internal static class Hit
{
    /// <summary>
    /// A squared distance times this is beyond all that round to the same float32, whose step is 1.2e-7.
    /// </summary>
    public const double RoundingMargin = 1 + 2e-7;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Between(in KdPoint target, in KdPoint neighbor) =>
        Pack(DistanceBits(target, neighbor), neighbor.Index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DistanceBits(in KdPoint target, in KdPoint neighbor) =>
        BitConverter.SingleToInt32Bits(Precision.Narrow(target.SquaredDistance(neighbor)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pack(int distanceBits, int index) => ((ulong)(uint)distanceBits << 32) | (uint)index;

    public static int Index(ulong hit) => (int)hit;

    public static double SquaredDistance(ulong hit) => BitConverter.UInt32BitsToSingle((uint)(hit >> 32));

    public static int[] Indices(ReadOnlySpan<ulong> hits)
    {
        var indices = new int[hits.Length];
        for (int i = 0; i < hits.Length; i++)
            indices[i] = Index(hits[i]);
        return indices;
    }
}
