namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>For each column of a <see cref="ColumnBlock"/>, the sum of its squares and the largest of them.</summary>
internal sealed class ColumnSizes(int width)
{
    public double[] Squares { get; } = new double[width];

    public double[] LargestSquare { get; } = new double[width];

    /// <summary>Counts one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> row)
    {
        for (int column = 0; column < row.Length; column++)
        {
            double square = row[column] * row[column];
            Squares[column] += square;
            LargestSquare[column] = double.MaxNative(LargestSquare[column], square);
        }
    }

    public void Add(ColumnSizes other)
    {
        for (int column = 0; column < width; column++)
        {
            Squares[column] += other.Squares[column];
            LargestSquare[column] = Math.Max(LargestSquare[column], other.LargestSquare[column]);
        }
    }
}
