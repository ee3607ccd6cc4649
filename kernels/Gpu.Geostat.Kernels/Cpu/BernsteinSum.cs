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
        using var work = new Scratch<double>(masses.Length);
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
            int begin = query.Differentiated[0] ? query.Tensor.Starts[state[0].First] : 0;
            var products = work.Span[..(end - begin)];
            masses.AsSpan(begin..end).CopyTo(products);
            for (int axis = 0; axis < axes && begin < end; axis++)
                sum = Scale(products, ref cells[begin * axes + axis], axes, bands[axis], state[axis].First - 1, state[axis].Length + 1);
            results[point] = sum;
        }
    }

    /// <summary>Multiplies each entry by its factor along one axis, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Scale(Span<double> products, ref int cell, nint stride, double[] band, int before, int last)
    {
        double sum = 0;
        nint at = 0;
        foreach (ref double product in products)
        {
            int offset = Unsafe.Add(ref cell, at) - before, excess = offset - last;
            sum += product *= band[(offset - (excess & ~(excess >> 31))) & ~(offset >> 31)];
            at += stride;
        }

        return sum;
    }
}
