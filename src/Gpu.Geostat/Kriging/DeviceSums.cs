using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Hierarchical sums of any size on a device. A device works in float32, and judges whether that is enough against the
/// field's standard deviation, so each sum is scaled to that size on its way there.
/// </summary>
internal sealed class DeviceSums
{
    private readonly TreeSum _scaled;

    /// <summary>By sum, what undoes its scaling.</summary>
    private readonly double[] _units;

    /// <param name="sum">The sums.</param>
    /// <param name="sizes">The size of each, in standard deviations.</param>
    public DeviceSums(TreeSum sum, double[] sizes)
    {
        // Powers of two scale without rounding.
        _units = Array.ConvertAll(sizes, size => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1);
        double[][] weights = Arrays.From(sizes.Length, index => Vectors.Scaled(sum.Weights[index], 1 / _units[index]));
        _scaled = sum with { Weights = weights };
    }

    /// <summary>Adds a multiple of each sum to its own array.</summary>
    public void AddTo(Processor processor, KernelRunner device, Nodes nodes, double factor, double[][] results)
    {
        var terms = new FieldTerms(Means: new double[_units.Length]) { Residual = _scaled };
        float[] values = device.Values(terms, nodes, processor.Cancellation);
        processor.For(_units.Length, index =>
            AddScaled(values.AsSpan(index * nodes.Count, nodes.Count), factor * _units[index], results[index])
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(ReadOnlySpan<float> values, double factor, double[] results)
    {
        for (int node = 0; node < values.Length; node++)
            results[node] += factor * values[node];
    }
}
