using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// A strip of 24 matrix rows stored column by column. That is the order in which a matrix product reads, so nothing is
/// packed; 24 is a whole number of three-vector groups at every SIMD width.
/// <code>| column 0: rows 0 ... 23 | column 1: rows 0 ... 23 | ...     entry (i, k) at k · 24 + i</code>
/// </summary>
internal static unsafe class Panel
{
    public const int Height = 24;

    /// <summary>A product's columns are computed this many at a time.</summary>
    public const int ColumnsPerStep = 4;

    /// <summary>Columns per pass, so that both operands stay in the first-level cache.</summary>
    private const int Depth = 64;

    /// <summary>Lays vectors of equal length out as the rows of consecutive panels, padded with zeros.</summary>
    public static Scratch<double> Pack(double[][] rows, int length)
    {
        var panels = new Scratch<double>(Multiples.RoundUp(rows.Length, Height) * length);
        Span<double> entries = panels.Span;
        entries.Clear();
        for (int row = 0; row < rows.Length; row++)
        {
            (int panel, int rowInPanel) = Math.DivRem(row, Height);
            for (int column = 0; column < length; column++)
                entries[(panel * length + column) * Height + rowInPanel] = rows[row][column];
        }
        return panels;
    }

    /// <summary>
    /// result[i, j] −= Σₖ a[i, k] · b[j, k], for the first <paramref name="columns"/> rows j of b, rounded up to
    /// <see cref="ColumnsPerStep"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractProduct<TV>(double* a, double* b, int depth, int columns, double* result)
        where TV : unmanaged, ILanes<TV, double>
    {
        for (nint k = 0; k < depth; k += Depth)
        {
            int passDepth = (int)Math.Min(Depth, depth - k);
            for (int j = 0; j < columns; j += ColumnsPerStep)
            {
                for (int i = 0; i < Height; i += ThreeVectors<TV>.Count)
                    ThreeByFour<TV>(a + k * Height + i, b + k * Height + j, passDepth, result + j * Height + i);
            }
        }
    }

    /// <summary>
    /// Replaces the square block x by x L⁻ᵀ, for a lower-triangular block L: column j is (xⱼ − Σ L[j, k] xₖ) / L[j, j].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DivideByTriangle<TV>(double* x, double* triangle)
        where TV : unmanaged, ILanes<TV, double>
    {
        for (int j = 0; j < Height; j++)
        {
            TV reciprocal = TV.All(1 / triangle[j * Height + j]);
            for (int i = 0; i < Height; i += ThreeVectors<TV>.Count)
            {
                double* column = x + j * Height + i;
                var rest = ThreeVectors<TV>.Load(column);
                for (int k = 0; k < j; k++)
                    rest = rest.Plus(ThreeVectors<TV>.Load(x + k * Height + i), TV.All(-triangle[k * Height + j]));
                rest.Times(reciprocal).Store(column);
            }
        }
    }

    /// <summary>result[i] = Σₖ panel[i, k] · vector[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<TV>(double* panel, double* vector, int depth, double* result)
        where TV : unmanaged, ILanes<TV, double>
    {
        for (int i = 0; i < Height; i += ThreeVectors<TV>.Count)
        {
            ThreeVectors<TV> sums = default;
            for (nint k = 0; k < depth; k++)
                sums = sums.Plus(ThreeVectors<TV>.Load(panel + k * Height + i), TV.All(vector[k]));
            sums.Store(result + i);
        }
    }

    /// <summary>
    /// Three vectors of rows by four columns. Twelve sums, three operands and a broadcast fill AVX2's sixteen registers
    /// exactly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ThreeByFour<TV>(double* a, double* b, int depth, double* result)
        where TV : unmanaged, ILanes<TV, double>
    {
        ThreeVectors<TV> first = default;
        ThreeVectors<TV> second = default;
        ThreeVectors<TV> third = default;
        ThreeVectors<TV> fourth = default;
        for (double* end = a + depth * Height; a < end; a += Height, b += Height)
        {
            var rows = ThreeVectors<TV>.Load(a);
            first = first.Plus(rows, TV.All(b[0]));
            second = second.Plus(rows, TV.All(b[1]));
            third = third.Plus(rows, TV.All(b[2]));
            fourth = fourth.Plus(rows, TV.All(b[3]));
        }
        first.SubtractFrom(result);
        second.SubtractFrom(result + Height);
        third.SubtractFrom(result + 2 * Height);
        fourth.SubtractFrom(result + 3 * Height);
    }
}
