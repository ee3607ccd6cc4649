using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>What the bands of one axis have in common.</summary>
internal sealed class BernsteinAxis
{
    public BernsteinAxis(int degree, bool isDensity)
    {
        Degree = degree;
        IsDensity = isDensity;
        Trials = isDensity ? degree - 1 : degree;
        Ratios = new double[Trials + 1];
        for (int successes = 0; successes < Trials; successes++)
            Ratios[successes] = (successes + 1.0) / (Trials - successes);
    }

    public int Degree { get; }

    public bool IsDensity { get; }

    public int Trials { get; }

    /// <summary>The mass of i successes over that of i + 1, at even odds. So the bands need no division.</summary>
    public double[] Ratios { get; }
}

/// <summary>
/// One axis's factors for a group of points, one point in each lane of two vectors. The Beta(i + 1, k − i) density is k
/// times the binomial mass of i in k − 1 trials, and its distribution function is P(more than i in k trials).
/// </summary>
/// <remarks>
/// Each cell has a row of two vectors. The rows of the cells that any point needs stand between one for all lower cells
/// and one for all higher ones, so that a clamped index needs no branch:
/// <code>| below: 0 for a density, else 1 | First ... Last | above: 0 |</code>
/// A lane is exactly 0 or 1 outside its own band, so a point's result does not depend on the others in its group.
/// </remarks>
internal unsafe struct BernsteinBands<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>Two recurrences side by side hide each other's latency.</summary>
    public const int Vectors = 2;

    /// <summary>
    /// The odds against stay below this. At u = 0 a band has 15 cells, whose masses then span 1e280, within float64.
    /// </summary>
    private const double MostOdds = 1e20;

    /// <summary>The row of cell 0, which may lie before the memory.</summary>
    public TV* Rows;
    public int First;
    public int Last;

    public static int Points => Vectors * TV.Count;

    /// <summary>The memory that any group needs, in numbers.</summary>
    public static int SizeFor(BernsteinAxis axis) => (axis.Trials + 3) * Points;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(BernsteinAxis axis, double* coordinates, double* memory)
    {
        double* firsts = stackalloc double[Points];
        double* lasts = stackalloc double[Points];
        double* odds = stackalloc double[Points];
        double lowest = axis.Trials;
        double highest = 0;
        for (int lane = 0; lane < Points; lane++)
        {
            double u = coordinates[lane];
            int mode = BinomialBand.Mode(axis.Trials, u);
            int halfWidth = BinomialBand.HalfWidth(axis.Trials, u);
            firsts[lane] = double.MaxNative(0, mode - halfWidth);
            lasts[lane] = u == 0 ? 0 : double.MinNative(axis.Trials, mode + halfWidth);
            odds[lane] = double.MinNative(MostOdds, (1 - u) / u);
            lowest = double.MinNative(lowest, firsts[lane]);
            highest = double.MaxNative(highest, lasts[lane]);
        }

        First = (int)lowest;
        Last = (int)highest;
        Rows = (TV*)memory - Vectors * (First - 1);
        var a = new Recurrence(TV.Load(firsts), TV.Load(lasts), TV.Load(odds));
        var b = new Recurrence(TV.Load(firsts + TV.Count), TV.Load(lasts + TV.Count), TV.Load(odds + TV.Count));
        (TV totalA, TV totalB) = Descend(axis, a, b);
        Normalize(axis, totalA, totalB);
    }

    /// <summary>
    /// The row of any cell. A shift by 63 is all ones for a negative number, which spares two branches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TV* RowOf(nint cell)
    {
        long beyond = cell - (Last + 1L);
        long before = cell - (First - 1L);
        return Rows + Vectors * (cell - (beyond & ~(beyond >> 63)) - (before & (before >> 63)));
    }

    /// <summary>
    /// Stores the masses, or for a distribution function the sums above, up to a factor in each lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly (TV, TV) Descend(BernsteinAxis axis, Recurrence a, Recurrence b)
    {
        bool isDensity = axis.IsDensity;
        double[] ratios = axis.Ratios;
        TV* row = Rows + Vectors * Last;
        TV one = TV.All(1);
        TV cells = TV.All(Last);
        TV massA = default;
        TV massB = default;
        TV aboveA = default;
        TV aboveB = default;
        for (int cell = Last; cell >= First; cell--)
        {
            TV ratio = TV.All(ratios[cell]);
            massA = a.Next(massA, cells, ratio, one);
            massB = b.Next(massB, cells, ratio, one);
            row[0] = isDensity ? massA : aboveA;
            row[1] = isDensity ? massB : aboveB;
            aboveA += massA;
            aboveB += massB;
            cells -= one;
            row -= Vectors;
        }
        row[0] = isDensity ? default : aboveA;
        row[1] = isDensity ? default : aboveB;
        return (aboveA, aboveB);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Normalize(BernsteinAxis axis, TV totalA, TV totalB)
    {
        TV scale = TV.All(axis.IsDensity ? axis.Degree : 1);
        TV factorA = scale / totalA;
        TV factorB = scale / totalB;
        TV* above = Rows + Vectors * (Last + 1);
        for (TV* row = Rows + Vectors * (First - 1); row < above; row += Vectors)
        {
            row[0] *= factorA;
            row[1] *= factorB;
        }
        above[0] = default;
        above[1] = default;
    }

    /// <summary>Each lane's mass starts as 1 at its own last cell, and stops after its first.</summary>
    private readonly struct Recurrence(TV first, TV last, TV oddsAgainst)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TV Next(TV massAbove, TV cell, TV ratio, TV one)
        {
            TV factor = TV.IfAtLeast(cell, first, ratio * oddsAgainst, default);
            return TV.MultiplyAdd(massAbove, factor, TV.WhereEqual(cell, last, one));
        }
    }
}
