using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Consecutive points as the pair kernels read them, one attribute after the other. The last point pads the last block.
/// <code>| 32 x | 32 y | 32 z | 32 values | 32 classes |</code>
/// </summary>
internal static unsafe class PointBlock
{
    public const int Size = 32;

    // Where each attribute starts, and the length of them all.
    public const int X = 0;
    public const int Y = Size;
    public const int Z = 2 * Size;
    public const int Value = 3 * Size;
    public const int Class = 4 * Size;
    public const int Length = 5 * Size;

    public static Scratch<double> Pack(PairQuery query, int blocks)
    {
        var packed = new Scratch<double>(Length * blocks);
        PointCloud points = query.Points;
        for (int i = 0; i < Size * blocks; i++)
        {
            int point = Math.Min(i, points.Count - 1);
            double* slot = packed.Pointer + i / Size * Length + i % Size;
            slot[X] = points.X[point];
            slot[Y] = points.Y[point];
            slot[Z] = points.Z[point];
            slot[Value] = query.Values[point];
            slot[Class] = query.ClassOf(point);
        }
        return packed;
    }
}

/// <summary>The <see cref="PairTerms"/> of a vector of pairs.</summary>
internal static class PairTermLanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV First<TV>(PairTerms terms, TV a, TV b)
        where TV : unmanaged, ILanes<TV, double>
    {
        TV difference = b - a;
        return terms == PairTerms.RankMoments ? b * a : difference * difference;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Second<TV>(PairTerms terms, TV a, TV b)
        where TV : unmanaged, ILanes<TV, double>
    {
        TV sum = b + a;
        return terms == PairTerms.RankMoments ? sum * sum * sum : TV.Sqrt(TV.Max(b - a, a - b));
    }
}
