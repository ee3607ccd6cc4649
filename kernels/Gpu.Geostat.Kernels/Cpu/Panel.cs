namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// A strip of 24 matrix rows stored column by column. That is the order in which a matrix product reads, so nothing is
/// packed; 24 is a whole number of three-vector groups at every SIMD width.
/// </summary>
internal static unsafe class Panel
{
    public const int Height = 24;

    /// <summary>Columns per pass, so that both operands stay in the first-level cache.</summary>
    private const int Depth = 64;

    /// <summary>Reads the coordinates of one panel of nodes: x, then y, then z.</summary>
    public static void ReadNodes(Contracts.Nodes nodes, int start, double* xyz) =>
        nodes.Read(start, new(xyz, Height), new(xyz + Height, Height), new(xyz + 2 * Height, Height));

    /// <summary>Lays vectors of equal length out as the rows of consecutive panels, padded with zeros.</summary>
    public static void Pack(double[][] rows, Span<double> panels)
    {
        panels.Clear();
        for (int r = 0; r < rows.Length; r++)
        {
            for (int k = 0; k < rows[r].Length; k++)
                panels[(r / Height * rows[r].Length + k) * Height + r % Height] = rows[r][k];
        }
    }

    /// <summary>result[i, j] −= Σₖ a[i, k] · b[j, k], for the first <paramref name="columns"/> rows j of b, rounded up to 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractProduct<TV>(double* a, double* b, int depth, int columns, double* result)
        where TV : unmanaged, ILanes<TV, double>
    {
        for (nint k = 0; k < depth; k += Depth)
        {
            for (int j = 0; j < columns; j += 4)
            {
                for (int i = 0; i < Height; i += 3 * TV.Count)
                    ThreeByFour<TV>(a + k * Height + i, b + k * Height + j, (int)Math.Min(Depth, depth - k), result + j * Height + i);
            }
        }
    }

    /// <summary>Replaces the square block x by x L⁻ᵀ, for a lower-triangular block L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DivideByTriangle<TV>(double* x, double* triangle)
        where TV : unmanaged, ILanes<TV, double>
    {
        for (int j = 0; j < Height; j++)
        {
            TV reciprocal = TV.All(1 / triangle[j * Height + j]);
            for (int i = 0; i < Height; i += 3 * TV.Count)
            {
                TV* column = (TV*)(x + j * Height + i);
                TV s0 = column[0], s1 = column[1], s2 = column[2];
                for (int k = 0; k < j; k++)
                {
                    TV factor = TV.All(-triangle[k * Height + j]);
                    TV* known = (TV*)(x + k * Height + i);
                    s0 = TV.MultiplyAdd(known[0], factor, s0);
                    s1 = TV.MultiplyAdd(known[1], factor, s1);
                    s2 = TV.MultiplyAdd(known[2], factor, s2);
                }
                column[0] = s0 * reciprocal;
                column[1] = s1 * reciprocal;
                column[2] = s2 * reciprocal;
            }
        }
    }

    /// <summary>result[i] = Σₖ panel[i, k] · vector[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<TV>(double* panel, double* vector, int depth, double* result)
        where TV : unmanaged, ILanes<TV, double>
    {
        for (int i = 0; i < Height; i += 3 * TV.Count)
        {
            TV s0 = default, s1 = default, s2 = default;
            for (nint k = 0; k < depth; k++)
            {
                TV factor = TV.All(vector[k]);
                TV* column = (TV*)(panel + k * Height + i);
                s0 = TV.MultiplyAdd(column[0], factor, s0);
                s1 = TV.MultiplyAdd(column[1], factor, s1);
                s2 = TV.MultiplyAdd(column[2], factor, s2);
            }
            TV* sums = (TV*)(result + i);
            sums[0] = s0;
            sums[1] = s1;
            sums[2] = s2;
        }
    }

    // Twelve sums, three operands and a broadcast fill AVX2's sixteen registers exactly.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ThreeByFour<TV>(double* a, double* b, int depth, double* result)
        where TV : unmanaged, ILanes<TV, double>
    {
        TV s00 = default, s10 = default, s20 = default, s01 = default, s11 = default, s21 = default;
        TV s02 = default, s12 = default, s22 = default, s03 = default, s13 = default, s23 = default;
        for (double* end = a + depth * Height; a < end; a += Height, b += Height)
        {
            TV a0 = TV.Load(a), a1 = TV.Load(a + TV.Count), a2 = TV.Load(a + 2 * TV.Count), factor = TV.All(b[0]);
            s00 = TV.MultiplyAdd(a0, factor, s00);
            s10 = TV.MultiplyAdd(a1, factor, s10);
            s20 = TV.MultiplyAdd(a2, factor, s20);
            factor = TV.All(b[1]);
            s01 = TV.MultiplyAdd(a0, factor, s01);
            s11 = TV.MultiplyAdd(a1, factor, s11);
            s21 = TV.MultiplyAdd(a2, factor, s21);
            factor = TV.All(b[2]);
            s02 = TV.MultiplyAdd(a0, factor, s02);
            s12 = TV.MultiplyAdd(a1, factor, s12);
            s22 = TV.MultiplyAdd(a2, factor, s22);
            factor = TV.All(b[3]);
            s03 = TV.MultiplyAdd(a0, factor, s03);
            s13 = TV.MultiplyAdd(a1, factor, s13);
            s23 = TV.MultiplyAdd(a2, factor, s23);
        }
        Subtract((TV*)result, s00, s10, s20);
        Subtract((TV*)(result + Height), s01, s11, s21);
        Subtract((TV*)(result + 2 * Height), s02, s12, s22);
        Subtract((TV*)(result + 3 * Height), s03, s13, s23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract<TV>(TV* column, TV first, TV second, TV third)
        where TV : unmanaged, ILanes<TV, double>
    {
        column[0] -= first;
        column[1] -= second;
        column[2] -= third;
    }
}
