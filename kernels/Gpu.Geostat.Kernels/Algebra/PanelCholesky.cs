using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// The arithmetic of <see cref="CholeskyFactor"/> at one vector width: left-looking, with the panels of a column in
/// parallel.
/// </summary>
internal sealed unsafe class PanelCholesky<TV>(int size) : CholeskyFactor(size)
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>With this many block columns per sweep, each panel is read from memory a quarter as often.</summary>
    private const int BlocksPerSweep = 4;

    public override void Fill(
        Processor processor,
        CovarianceTerm[] covariance,
        PointCloud sites,
        Func<int, double> diagonal
    )
    {
        void FillPanel(int panel)
        {
            using var lags = new Scratch<double>(Covariances<TV>.LagSpace);
            double* xyz = stackalloc double[3 * Height];
            double* entries = PanelAt(panel);
            sites.Read(panel * Height, Height, xyz);
            Covariances<TV>.FillPanel(covariance, xyz, sites, firstSite: 0, EndOf(panel), lags.Pointer, entries);
            for (int row = panel * Height; row < EndOf(panel); row++)
                entries[row * Height + row % Height] += diagonal(row);
            Pad(panel);
        }

        processor.For(PanelCount, FillPanel);
    }

    public override bool Factor(Processor processor, double smallestPivot)
    {
        for (int first = 0; first < PanelCount; first += BlocksPerSweep)
        {
            // The panels on the diagonal depend on each other. Those below depend only on them.
            int end = Math.Min(first + BlocksPerSweep, PanelCount);
            for (int panel = first; panel < end; panel++)
            {
                Eliminate(PanelAt(panel), first, panel);
                if (!FactorDiagonal(panel, smallestPivot))
                    return false;
            }
            processor.For(PanelCount - end, below => Eliminate(PanelAt(end + below), first, end));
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
                // What the earlier panels' unknowns add to these rows, and then forward substitution in the diagonal
                // block.
                double* entries = PanelAt(first / Height);
                Panel.Multiply<TV>(entries, x, first, known);
                int count = Math.Min(Height, Size - first);
                for (int j = 0; j < count; j++)
                {
                    double* column = entries + (first + j) * Height;
                    double value = (x[first + j] - known[j]) / column[j];
                    x[first + j] = value;
                    for (int i = j + 1; i < count; i++)
                        known[i] += column[i] * value;
                }
            }
        }
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] BackSubstitute(ReadOnlySpan<double> vector)
    {
        double[] result = vector.ToArray();

        // The unknowns of one panel, with zeros for those that are not yet solved.
        double* solved = stackalloc double[Height];
        for (int panel = PanelCount - 1; panel >= 0; panel--)
        {
            new Span<double>(solved, Height).Clear();
            double* entries = PanelAt(panel);
            for (int k = EndOf(panel) - 1; k >= 0; k--)
            {
                double* column = entries + k * Height;
                TV sum = default;
                for (int i = 0; i < Height; i += TV.Count)
                    sum = TV.MultiplyAdd(TV.Load(column + i), TV.Load(solved + i), sum);
                result[k] -= TV.Sum(sum);

                int rowInPanel = k - panel * Height;
                if (rowInPanel < 0)
                    continue;
                result[k] /= column[rowInPanel];
                solved[rowInPanel] = result[k];
            }
        }
        return result;
    }

    public override double[] Color(ReadOnlySpan<double> vector)
    {
        var result = new double[PaddedSize];
        fixed (double* source = vector)
        fixed (double* destination = result)
        {
            for (int panel = 0; panel < PanelCount; panel++)
                Panel.Multiply<TV>(PanelAt(panel), source, EndOf(panel), destination + panel * Height);
        }
        return result[..Size];
    }

    /// <summary>Forward substitution on some of a panel's blocks, whose earlier ones are done.</summary>
    private void Eliminate(double* panel, int firstBlock, int endBlock)
    {
        for (int block = firstBlock; block < endBlock; block++)
        {
            double* factorRows = PanelAt(block);
            int offset = block * BlockEntries;
            Panel.SubtractProduct<TV>(panel, factorRows, depth: block * Height, columns: Height, panel + offset);
            Panel.DivideByTriangle<TV>(panel + offset, factorRows + offset);
        }
    }

    /// <summary>The plain right-looking method on a panel's last block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorDiagonal(int panel, double smallestPivot)
    {
        double* entries = PanelAt(panel);
        double* block = entries + panel * BlockEntries;
        Panel.SubtractProduct<TV>(entries, entries, depth: panel * Height, columns: Height, block);
        for (int j = 0; j < Height; j++)
        {
            double* column = block + j * Height;
            bool isPadding = panel * Height + j >= Size;
            if (!isPadding && !(column[j] > smallestPivot))
                return false;

            double reciprocal = 1 / Math.Sqrt(column[j]);
            for (int i = 0; i < Height; i++)
                column[i] = i < j ? 0 : column[i] * reciprocal;
            for (int k = j + 1; k < Height; k++)
            {
                double* later = block + k * Height;
                TV factor = TV.All(-column[k]);
                for (int i = 0; i < Height; i += TV.Count)
                    TV.Store(later + i, TV.MultiplyAdd(TV.Load(column + i), factor, TV.Load(later + i)));
            }
        }
        return true;
    }
}
