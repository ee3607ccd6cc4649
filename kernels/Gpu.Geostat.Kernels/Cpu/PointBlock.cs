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

    /// <summary>Without a query, the values and the classes are 0.</summary>
    public static Scratch<double> Pack(PointCloud points, int blocks, PairQuery? query = null)
    {
        var packed = new Scratch<double>(Length * blocks);

        for (int i = 0; i < Size * blocks; i++)
        {
            int point = Math.Min(i, points.Count - 1);
            double* slot = packed.Pointer + i / Size * Length + i % Size;
            slot[X] = points.X[point];
            slot[Y] = points.Y[point];
            slot[Z] = points.Z[point];
            slot[Value] = query?.Values[point] ?? 0;
            slot[Class] = query?.ClassOf(point) ?? 0;
        }
        return packed;
    }
}

/// <summary>The sector and the <see cref="PairTerms"/> of a vector of pairs.</summary>
internal static class PairLanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Square<TV>(TV a, TV b)
        where TV : unmanaged, ILanes<TV, double>
    {
        TV difference = b - a;
        return difference * difference;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Root<TV>(TV a, TV b)
        where TV : unmanaged, ILanes<TV, double> => TV.Sqrt(TV.Max(b - a, a - b));

    /// <summary>
    /// <see cref="Sector.Holds"/> for a vector of lags: the one bin where it does, and the other elsewhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV InSector<TV>(in Sector sector, TV dx, TV dy, TV dz, TV distance, TV inside, TV outside)
        where TV : unmanaged, ILanes<TV, double>
    {
        TV along = TV.MultiplyAdd(dx, TV.All(sector.X), TV.MultiplyAdd(dy, TV.All(sector.Y), dz * TV.All(sector.Z)));
        TV eitherWay = TV.Max(along, default(TV) - along);
        TV inCone = TV.IfAtLeast(eitherWay, distance * TV.All(sector.Cosine - Sector.Slack), inside, outside);
        TV squaredAcross = distance * distance * TV.All(1 - Sector.Slack) - along * along;
        return TV.IfAtLeast(TV.All(sector.Bandwidth * sector.Bandwidth), squaredAcross, inCone, outside);
    }
}
