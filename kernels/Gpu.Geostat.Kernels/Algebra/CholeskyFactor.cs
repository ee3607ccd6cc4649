using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// The lower triangle of a symmetric matrix, and after <see cref="Factor"/> its factor L. Each <see cref="Panel"/> of
/// rows ends with its block on the diagonal, and an identity block pads the last one:
/// <code>
/// panel 0   ◣
/// panel 1   ■ ◣
/// panel 2   ■ ■ ◣       each block is 24 × 24
/// </code>
/// </summary>
internal abstract unsafe class CholeskyFactor
{
    private protected const int Height = Panel.Height;
    private protected const int BlockEntries = Height * Height;

    private readonly double[][] _panels;

    private protected CholeskyFactor(int size)
    {
        const int AlignmentSlack = CacheLine.Bytes / sizeof(double);
        Size = size;
        _panels = new double[Multiples.Groups(size, Height)][];
        for (int panel = 0; panel < _panels.Length; panel++)
        {
            _panels[panel] = GC.AllocateUninitializedArray<double>(
                (panel + 1) * BlockEntries + AlignmentSlack,
                pinned: true
            );
        }
    }

    public int Size { get; }

    /// <summary>The size rounded up to whole panels.</summary>
    public int PaddedSize => _panels.Length * Height;

    /// <summary>ln det LLᵀ.</summary>
    public double LogDeterminant => Enumerable.Range(0, Size).Sum(i => 2 * Math.Log(this[i, i]));

    private protected int PanelCount => _panels.Length;

    public double this[int row, int column] => PanelAt(row / Height)[column * Height + row % Height];

    public static CholeskyFactor Create(Processor processor, int size) =>
        processor.Wide ? new PanelCholesky<WideLanes<double>>(size) : new PanelCholesky<PortableLanes<double>>(size);

    /// <summary>Half a square of doubles, with room for the blocks on the diagonal and the padding.</summary>
    public static double BytesFor(long size) => 0.5 * sizeof(double) * size * (size + 2 * Height);

    /// <summary>Sets the matrix to the covariances among sites, plus a value on the diagonal.</summary>
    public abstract void Fill(
        Processor processor,
        CovarianceTerm[] covariance,
        PointCloud sites,
        Func<int, double> diagonal
    );

    /// <summary>Sets the matrix from its entries at (row, column ≤ row).</summary>
    public void Fill(Processor processor, Func<int, int, double> entry)
    {
        void FillPanel(int panel)
        {
            double* entries = PanelAt(panel);
            for (int column = 0; column < EndOf(panel); column++)
            {
                for (int i = 0; i < Height; i++)
                {
                    int row = panel * Height + i;
                    entries[column * Height + i] = row < Size && column <= row ? entry(row, column) : 0;
                }
            }
            Pad(panel);
        }

        processor.For(PanelCount, FillPanel);
    }

    /// <summary>
    /// Factors in place. Returns false, leaving rubbish, if a pivot is not above the smallest allowed.
    /// </summary>
    public abstract bool Factor(Processor processor, double smallestPivot);

    /// <summary>Replaces each row c of a panel with <see cref="PaddedSize"/> columns by L⁻¹c.</summary>
    public abstract void Whiten(double* panel);

    /// <summary>L⁻¹b.</summary>
    public abstract double[] Whiten(ReadOnlySpan<double> vector);

    /// <summary>L⁻ᵀb.</summary>
    public abstract double[] BackSubstitute(ReadOnlySpan<double> vector);

    /// <summary>Lb.</summary>
    public abstract double[] Color(ReadOnlySpan<double> vector);

    /// <summary>(LLᵀ)⁻¹b.</summary>
    public double[] Solve(ReadOnlySpan<double> vector) => BackSubstitute(Whiten(vector));

    /// <summary>The arrays are pinned, so their addresses stay valid.</summary>
    public double* PanelAt(int panel)
    {
        ref double first = ref MemoryMarshal.GetArrayDataReference(_panels[panel]);
        return (double*)CacheLine.Align((nint)Unsafe.AsPointer(ref first));
    }

    /// <summary>The end of a panel's rows that are not padding, and so of its columns.</summary>
    private protected int EndOf(int panel) => Math.Min(Size, (panel + 1) * Height);

    /// <summary>Makes any rows and columns beyond the size those of the identity.</summary>
    private protected void Pad(int panel)
    {
        double* entries = PanelAt(panel);
        for (int row = Size; row < (panel + 1) * Height; row++)
        {
            int rowInPanel = row % Height;
            for (int column = 0; column < PaddedSize; column++)
                entries[column * Height + rowInPanel] = column == row ? 1 : 0;
            new Span<double>(entries + row * Height, rowInPanel).Clear();
        }
    }
}
