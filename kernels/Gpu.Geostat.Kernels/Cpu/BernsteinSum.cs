using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>Evaluates a <see cref="BernsteinQuery"/> in float64. An axis's band is kept while its coordinate stays the same, as along a lattice.</summary>
internal static class BernsteinSum
{
    public static double[] Run(Processor processor, BernsteinQuery query)
    {
        var results = new double[query.Count];
        processor.ForBlocks(results.Length, 256, (start, count) => Evaluate(query, start, results.AsSpan(start, count)));
        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Evaluate(BernsteinQuery query, int start, Span<double> results)
    {
        var (degrees, cells, masses) = query.Tensor;
        int axes = degrees.Length;
        double[][] bands = Array.ConvertAll(degrees, degree => new double[BinomialBand.Longest(degree) + 2]);
        var state = new (double At, int First, int Length)[axes];
        for (int point = 0; point < results.Length; point++)
        {
            for (int axis = 0; axis < axes; axis++)
            {
                double u = query.Coordinates[axis][query.IndexOf(start + point, axis)];
                if (point > 0 && state[axis].At == u)
                    continue;
                // The band sits between its values below and above, so that a clamped index needs no branch.
                int length = BinomialBand.Factors(degrees[axis], u, query.Differentiated[axis], bands[axis].AsSpan(1), out int first).Length;
                (bands[axis][0], bands[axis][length + 1], state[axis]) = (query.Differentiated[axis] ? 0 : 1, 0, (u, first, length));
            }

            double sum = 0;
            int end = query.Tensor.Starts[Math.Min(degrees[0], state[0].First + state[0].Length)];
            for (int entry = query.Differentiated[0] ? query.Tensor.Starts[state[0].First] : 0; entry < end; entry++)
            {
                double product = masses[entry];
                for (int axis = 0; axis < axes; axis++)
                {
                    int offset = cells[entry * axes + axis] - state[axis].First + 1, excess = offset - state[axis].Length - 1;
                    product *= bands[axis][(offset - (excess & ~(excess >> 31))) & ~(offset >> 31)];
                }
                sum += product;
            }
            results[point] = sum;
        }
    }
}
