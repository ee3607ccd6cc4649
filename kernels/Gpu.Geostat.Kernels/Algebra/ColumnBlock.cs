using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// Several vectors of one length side by side, so that one load fetches an entry of four of them. Columns of zeros pad
/// the last four.
/// <code>| row 0: columns 0 ... Width − 1 | row 1 | ...</code>
/// </summary>
internal sealed class ColumnBlock
{
    public const int Step = 4;

    private const int RowsPerWorkItem = 8192;

    public ColumnBlock(int rows, int columns)
    {
        Rows = rows;
        Width = WidthFor(columns);
        Entries = new double[checked(rows * Width)];
    }

    public int Rows { get; }

    /// <summary>The number of columns, with the padding.</summary>
    public int Width { get; }

    public double[] Entries { get; }

    public static int WidthFor(int columns) => Multiples.RoundUp(columns, Step);

    /// <summary>Entry (row, column) is entry order[row] of that vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<double[]> vectors, int[] order)
    {
        for (int row = 0; row < order.Length; row++)
        {
            Span<double> entries = Row(row);
            for (int column = 0; column < vectors.Length; column++)
                entries[column] = vectors[column][order[row]];
            entries[vectors.Length..].Clear();
        }
    }

    /// <summary>The reverse of <see cref="Fill"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(ReadOnlySpan<double[]> vectors, int[] order)
    {
        for (int row = 0; row < order.Length; row++)
        {
            Span<double> entries = Row(row);
            for (int column = 0; column < vectors.Length; column++)
                vectors[column][order[row]] = entries[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => Entries.AsSpan(row * Width, Width);

    /// <summary>Replaces each column by a multiple of itself plus a multiple of another block's.</summary>
    public void Combine(Processor processor, double[] ownFactors, ColumnBlock other, double[] otherFactors)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void CombineRows(int start, int count)
        {
            for (int row = start; row < start + count; row++)
            {
                for (int column = 0; column < Width; column += Step)
                {
                    Vector256<double> own = FourAt(row, column) * Vector256.Create(ownFactors, column);
                    Vector256<double> added = other.FourAt(row, column) * Vector256.Create(otherFactors, column);
                    (own + added).CopyTo(Entries, row * Width + column);
                }
            }
        }

        processor.ForBlocks(Rows, RowsPerWorkItem, CombineRows);
    }

    /// <summary>
    /// Each column's dot product with another block's. The work items' sums are added in their order.
    /// </summary>
    public double[] Dot(Processor processor, ColumnBlock other)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        double[] OfWorkItem(int item)
        {
            var sums = new double[Width];
            for (int row = item * RowsPerWorkItem; row < Math.Min(Rows, (item + 1) * RowsPerWorkItem); row++)
            {
                for (int column = 0; column < Width; column += Step)
                {
                    (Vector256.Create(sums, column) + FourAt(row, column) * other.FourAt(row, column)).CopyTo(
                        sums,
                        column
                    );
                }
            }
            return sums;
        }

        var total = new double[Width];
        foreach (double[] sums in processor.Map(Multiples.Groups(Rows, RowsPerWorkItem), block: 1, OfWorkItem))
        {
            for (int column = 0; column < Width; column++)
                total[column] += sums[column];
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> FourAt(int row, int column) => Vector256.Create(Entries, row * Width + column);
}
