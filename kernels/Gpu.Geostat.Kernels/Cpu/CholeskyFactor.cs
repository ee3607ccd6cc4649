using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>The lower triangle of a symmetric matrix in <see cref="Panel"/>s, and after <see cref="Factor"/> its factor L. An identity block pads the last panel.</summary>
internal abstract unsafe class CholeskyFactor
{
    private protected const int Height = Panel.Height;

    private readonly double[][] _panels;

    private protected CholeskyFactor(int size)
    {
        Size = size;
        _panels = new double[(size + Height - 1) / Height][];
        for (int p = 0; p < _panels.Length; p++)
            _panels[p] = GC.AllocateUninitializedArray<double>((p + 1) * Height * Height + 8, pinned: true);
    }

    public int Size { get; }

    /// <summary>The size rounded up to whole panels.</summary>
    public int PaddedSize => _panels.Length * Height;

    public double LogDeterminant => Enumerable.Range(0, Size).Sum(i => 2 * Math.Log(this[i, i]));

    private protected int PanelCount => _panels.Length;

    public double this[int row, int column] => Rows(row / Height)[column * Height + row % Height];

    public static CholeskyFactor Create(Processor processor, int size) =>
        processor.Wide ? new CholeskyFactor<WideLanes<double>>(size) : new CholeskyFactor<PortableLanes<double>>(size);

    public static double BytesFor(long size) => 4.0 * size * (size + 2 * Height);

    /// <summary>Sets the matrix to the covariances among sites, plus a value on the diagonal.</summary>
    public abstract void Fill(Processor processor, CovarianceTerm[] covariance, PointCloud sites, Func<int, double> diagonal);

    /// <summary>Sets the matrix from its entries at (row, column ≤ row).</summary>
    public void Fill(Processor processor, Func<int, int, double> entry) => processor.For(PanelCount, p =>
    {
        double* rows = Rows(p);
        for (int column = 0; column < Math.Min(Size, (p + 1) * Height); column++)
        {
            for (int i = 0, row = p * Height; i < Height; i++, row++)
                rows[column * Height + i] = row < Size && column <= row ? entry(row, column) : 0;
        }
        Pad(p);
    });

    /// <summary>Factors in place. Returns false, leaving rubbish, if a pivot is not above the smallest allowed.</summary>
    public abstract bool Factor(Processor processor, double smallestPivot);

    /// <summary>Replaces each row c of a panel with <see cref="PaddedSize"/> columns by L⁻¹c.</summary>
    public abstract void Whiten(double* panel);

    /// <summary>L⁻¹b.</summary>
    public abstract double[] Whiten(ReadOnlySpan<double> vector);

    /// <summary>L⁻ᵀb.</summary>
    public abstract double[] BackSubstitute(ReadOnlySpan<double> vector);

    /// <summary>Lb.</summary>
    public abstract double[] Color(ReadOnlySpan<double> vector);

    public double[] Solve(ReadOnlySpan<double> vector) => BackSubstitute(Whiten(vector));

    private protected double* Rows(int panel) =>
        (double*)(((nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_panels[panel])) + 63) & ~63);

    private protected void Pad(int panel)
    {
        for (int row = Size; row < (panel + 1) * Height; row++)
        {
            for (int column = 0; column < PaddedSize; column++)
                Rows(panel)[column * Height + row % Height] = column == row ? 1 : 0;
            new Span<double>(Rows(panel) + row * Height, row % Height).Clear();
        }
    }
}

/// <summary>The arithmetic of <see cref="CholeskyFactor"/> at one vector width: left-looking, with the panels of a column in parallel.</summary>
internal sealed unsafe class CholeskyFactor<TV>(int size) : CholeskyFactor(size)
    where TV : unmanaged, ILanes<TV, double>
{
    public override void Fill(Processor processor, CovarianceTerm[] covariance, PointCloud sites, Func<int, double> diagonal) => processor.For(PanelCount, p =>
    {
        using var lags = new Scratch<double>(4 * Covariances<TV>.Block);
        double* xyz = stackalloc double[3 * Height];
        Panel.ReadNodes(sites, p * Height, xyz);
        int end = Math.Min(Size, (p + 1) * Height);
        Covariances<TV>.FillPanel(covariance, xyz, sites, 0, end, lags.Pointer, Rows(p));
        for (int row = p * Height; row < end; row++)
            Rows(p)[row * Height + row % Height] += diagonal(row);
        Pad(p);
    });

    public override bool Factor(Processor processor, double smallestPivot)
    {
        // Four block columns per sweep: each panel is then read from memory a quarter as often.
        for (int first = 0; first < PanelCount; first += 4)
        {
            int end = Math.Min(first + 4, PanelCount);
            for (int p = first; p < end; p++)
            {
                Eliminate(Rows(p), first, p);
                if (!FactorDiagonal(p, smallestPivot))
                    return false;
            }
            processor.For(PanelCount - end, i => Eliminate(Rows(end + i), first, end));
        }
        return true;
    }

    public override void Whiten(double* panel) => Eliminate(panel, 0, PanelCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Whiten(ReadOnlySpan<double> vector)
    {
        double[] result = vector.ToArray();
        double* known = stackalloc double[Height];
        fixed (double* x = result)
        {
            for (int first = 0; first < Size; first += Height)
            {
                double* rows = Rows(first / Height), block = rows + first * Height;
                Panel.Multiply<TV>(rows, x, first, known);
                int count = Math.Min(Height, Size - first);
                for (int j = 0; j < count; j++)
                {
                    double value = x[first + j] = (x[first + j] - known[j]) / block[j * Height + j];
                    for (int i = j + 1; i < count; i++)
                        known[i] += block[j * Height + i] * value;
                }
            }
        }
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] BackSubstitute(ReadOnlySpan<double> vector)
    {
        double[] result = vector.ToArray();
        double* solved = stackalloc double[Height];
        for (int p = PanelCount - 1; p >= 0; p--)
        {
            new Span<double>(solved, Height).Clear();
            double* rows = Rows(p);
            for (int k = Math.Min(Size, (p + 1) * Height) - 1; k >= 0; k--)
            {
                TV sum = default;
                for (int i = 0; i < Height; i += TV.Count)
                    sum = TV.MultiplyAdd(TV.Load(rows + k * Height + i), TV.Load(solved + i), sum);
                result[k] -= TV.Sum(sum);
                if (k >= p * Height)
                    solved[k - p * Height] = result[k] /= rows[k * Height + k - p * Height];
            }
        }
        return result;
    }

    public override double[] Color(ReadOnlySpan<double> vector)
    {
        var result = new double[PaddedSize];
        fixed (double* x = vector, y = result)
        {
            for (int p = 0; p < PanelCount; p++)
                Panel.Multiply<TV>(Rows(p), x, Math.Min(Size, (p + 1) * Height), y + p * Height);
        }
        return result[..Size];
    }

    private void Eliminate(double* panel, int firstBlock, int endBlock)
    {
        for (int q = firstBlock; q < endBlock; q++)
        {
            int offset = q * Height * Height;
            Panel.SubtractProduct<TV>(panel, Rows(q), q * Height, Height, panel + offset);
            Panel.DivideByTriangle<TV>(panel + offset, Rows(q) + offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorDiagonal(int p, double smallestPivot)
    {
        double* block = Rows(p) + p * Height * Height;
        Panel.SubtractProduct<TV>(Rows(p), Rows(p), p * Height, Height, block);
        for (int j = 0; j < Height; j++)
        {
            double* column = block + j * Height;
            if (p * Height + j < Size && !(column[j] > smallestPivot))
                return false;
            double reciprocal = 1 / Math.Sqrt(column[j]);
            for (int i = 0; i < Height; i++)
                column[i] = i < j ? 0 : column[i] * reciprocal;
            for (int k = j + 1; k < Height; k++)
            {
                for (int i = 0; i < Height; i += TV.Count)
                    TV.Store(block + k * Height + i, TV.MultiplyAdd(TV.Load(column + i), TV.All(-column[k]), TV.Load(block + k * Height + i)));
            }
        }
        return true;
    }
}
