using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>A point of a pair query. Its position is in lag widths, and its value lies within ±½.</summary>
internal struct PairPoint
{
    public SplitPoint Position;
    public float Value;
    public int Class;
}

/// <summary>A <see cref="Sector"/> in float32, with its bandwidth in lag widths.</summary>
internal struct DeviceSector
{
    public float X;
    public float Y;
    public float Z;
    public float Cosine;
    public float SquaredBandwidth;
}

/// <summary>The first points of two blocks, whose pairs one group sums.</summary>
internal struct BlockPair
{
    public int Own;
    public int Other;
}

/// <summary>
/// What the pair kernels share. Terms are added as 64-bit fixed-point numbers: integer atomics commute, so the result
/// does not depend on the order of threads. A cell has four slots:
/// <code>| count | distance / Lags | first term | second term |</code>
/// </summary>
internal struct PairInput
{
    /// <summary>A thread takes one point of its own block, and pairs it with each of the other block.</summary>
    public const int Block = KernelAttribute.GroupSize;
    public const int SlotsPerCell = 4;

    /// <summary>A term of 1 is this many units, so 2²⁸ pairs fit in a sum.</summary>
    public const float Unit = 1L << 34;

    /// <summary>The slack of <see cref="Sector"/> for float32: distances shrink by some of its roundings.</summary>
    private const float Shrink = 1 - 3e-7f;

    /// <summary>The number of points.</summary>
    public int Count;

    // The LagClasses, with the cutoff in lag widths, and the PairTerms. A kernel takes no bool and no enum.
    public int Lags;
    public int SectorCount;
    public int IsMap;
    public int ZeroBin;
    public float Reach;
    public int Terms;

    /// <summary>As <see cref="LagClasses.BinOf"/>.</summary>
    public readonly int BinOf(DeviceLag lag, float distance, int index, DeviceSector sector)
    {
        if (distance == 0)
            return index == 0 ? ZeroBin : -1;

        float along = Math.Abs(lag.X * sector.X + lag.Y * sector.Y + lag.Z * sector.Z);
        float shrunk = distance * Shrink;
        float squaredAcross = shrunk * shrunk - along * along;
        if (shrunk > Reach || along < shrunk * sector.Cosine || squaredAcross > sector.SquaredBandwidth)
            return -1;
        if (IsMap == 0)
            return index * Lags + Math.Min((int)shrunk, Lags - 1);

        int column = (int)(lag.X + (Lags + 0.5f));
        int row = (int)(lag.Y + (Lags + 0.5f));
        return column + (2 * Lags + 1) * row;
    }

    /// <summary>Adds the pair of the values a and b to a cell.</summary>
    public readonly void Add(ArrayView<long> sums, int cell, float distance, float a, float b)
    {
        AddFirstTerm(sums, cell, distance, (a - b) * (a - b));
        if (Terms != (int)PairTerms.Squares)
            AddSecondTerm(sums, cell, MathF.Sqrt(Math.Abs(a - b)));
    }

    /// <summary>Adds a pair's count and distance too.</summary>
    public readonly void AddFirstTerm(ArrayView<long> sums, int cell, float distance, float term)
    {
        int slot = SlotsPerCell * cell;
        Atomic.Add(ref sums[slot], 1L);
        Atomic.Add(ref sums[slot + 1], ToFixed(distance / Lags));
        Atomic.Add(ref sums[slot + 2], ToFixed(term));
    }

    public static void AddSecondTerm(ArrayView<long> sums, int cell, float term) =>
        Atomic.Add(ref sums[SlotsPerCell * cell + 3], ToFixed(term));

    /// <summary>Rounds to the nearest unit; the cast alone would round toward 0, and bias the sums.</summary>
    private static long ToFixed(float term) => (long)(term * Unit + (term < 0 ? -0.5f : 0.5f));
}
