using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>What a <see cref="TreeProduct"/> computes, on a device and to the digits of float32.</summary>
/// <param name="device">The device.</param>
/// <param name="trees">The sites.</param>
/// <param name="diagonal">Each site's further variance.</param>
/// <param name="sd">The field's standard deviation.</param>
internal sealed class DeviceProduct(KernelRunner device, SiteTrees trees, double[] diagonal, double sd)
{
    /// <summary>
    /// A product is said to be this many times its largest term. No device then hands it back to the host for fear of
    /// rounding, which the solve mends in its own way.
    /// </summary>
    private const double TermsPerSum = 64;

    private readonly SourceMemory _memory = new();
    private readonly int[] _inOrder = [.. Enumerable.Range(0, diagonal.Length)];

    public void Multiply(Processor processor, ColumnBlock vectors, ColumnBlock result)
    {
        double[][] columns = Arrays.Zeros(vectors.Width, vectors.Rows);
        vectors.CopyTo(columns, _inOrder);
        double[] sizes = processor.Map(columns.Length, block: 1, column => SizeOf(columns[column]));
        var sums = new DeviceSums(new TreeSum(trees, columns) { Memory = _memory }, sizes);

        // The sums have their own copies, so the columns can become the products.
        processor.For(columns.Length, column => MultiplyByDiagonal(columns[column]));
        sums.AddTo(processor, device, trees.Sites, factor: 1, columns);
        result.Fill(columns, _inOrder);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SizeOf(double[] column)
    {
        double largest = 0;
        foreach (double entry in column)
            largest = double.MaxNative(largest, Math.Abs(entry));
        return TermsPerSum * largest * sd;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyByDiagonal(double[] column)
    {
        for (int site = 0; site < column.Length; site++)
            column[site] *= diagonal[site];
    }
}
