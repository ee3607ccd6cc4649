using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Evaluates a <see cref="BernsteinQuery"/> in float64. An axis's band is kept while its coordinate stays the same, as
/// along a lattice.
/// </summary>
internal static class BernsteinSum
{
    private const int PointsPerWorkItem = 256;

    public static double[] Run(Processor processor, BernsteinQuery query)
    {
        var results = new double[query.Count];
        processor.ForBlocks(results.Length, PointsPerWorkItem, (start, count) =>
            Evaluate(query, start, results.AsSpan(start, count))
        );
        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Evaluate(BernsteinQuery query, int start, Span<double> results)
    {
        BernsteinTensor tensor = query.Tensor;
        int axes = tensor.Axes;
        Band[] bands =
        [
            .. tensor.Degrees.Zip(query.Differentiated, (degree, isDensity) => new Band(degree, isDensity)),
        ];
        using var work = new Scratch<double>(tensor.Masses.Length);
        for (int point = 0; point < results.Length; point++)
        {
            for (int axis = 0; axis < axes; axis++)
                bands[axis].MoveTo(query.CoordinateOf(start + point, axis));

            // Entries ascend along the first axis, whose factors are 0 above its band, and for a density below it too.
            Band leading = bands[0];
            int begin = query.Differentiated[0] ? tensor.Starts[leading.FirstCell] : 0;
            int end = tensor.Starts[Math.Min(tensor.Degrees[0], leading.FirstCell + leading.Length)];
            Span<double> products = work.Span[..(end - begin)];
            tensor.Masses.AsSpan(begin..end).CopyTo(products);

            double sum = 0;
            for (int axis = 0; axis < axes && begin < end; axis++)
                sum = bands[axis].Scale(products, ref tensor.Cells[begin * axes + axis], stride: axes);
            results[point] = sum;
        }
    }

    /// <summary>
    /// One axis's factors at one coordinate. They stand between those of all lower and all higher cells, so that a
    /// clamped index needs no branch:
    /// <code>| below: 0 for a density, else 1 | Length factors from FirstCell on | above: 0 |</code>
    /// </summary>
    private sealed class Band(int degree, bool isDensity)
    {
        private readonly double[] _factors = new double[BinomialBand.Longest(degree) + 2];
        private double _coordinate = double.NaN;

        public int FirstCell { get; private set; }

        public int Length { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void MoveTo(double u)
        {
            if (u == _coordinate)
                return;
            _coordinate = u;
            Length = BinomialBand.Factors(degree, u, isDensity, _factors.AsSpan(1), out int first).Length;
            FirstCell = first;
            _factors[0] = isDensity ? 0 : 1;
            _factors[Length + 1] = 0;
        }

        /// <summary>Multiplies each entry's product by the factor of its cell, and returns their sum.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Scale(Span<double> products, ref int firstEntryCell, nint stride)
        {
            double[] factors = _factors;
            int cellBelow = FirstCell - 1;
            int indexAbove = Length + 1;
            double sum = 0;
            nint at = 0;
            foreach (ref double product in products)
            {
                int index = Unsafe.Add(ref firstEntryCell, at) - cellBelow;
                product *= factors[ClampWithoutBranch(index, indexAbove)];
                sum += product;
                at += stride;
            }
            return sum;
        }

        /// <summary>
        /// Clamps to [0, last]. A shift by 31 is all ones for a negative number; inside a loop the compiler would
        /// branch, and mispredict.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int ClampWithoutBranch(int index, int last)
        {
            int excess = index - last;
            int atMostLast = index - (excess & ~(excess >> 31));
            return atMostLast & ~(index >> 31);
        }
    }
}
