using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// The product of a strip, which is one vector of rows, with a matrix whose columns come in fours:
/// <code>result[column][lane] += Σₖ strip[k][lane] · matrix[k][column]</code>
/// A column's sum runs in the same order whatever stands beside it, so its bits do not depend on its batch.
/// </summary>
internal static unsafe class StripProduct<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Four = ColumnBlock.Step;

    /// <param name="strip">A vector for each k.</param>
    /// <param name="matrix">A row for each k.</param>
    /// <param name="depth">The number of k.</param>
    /// <param name="columns">The length of the matrix's rows.</param>
    /// <param name="result">The first column's vector.</param>
    /// <param name="stride">From one column of the result to the next. If it is short, later columns overlap.</param>
    /// <param name="replaces">Whether the result is written, and not added to.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        TV* strip,
        double* matrix,
        int depth,
        int columns,
        double* result,
        nint stride,
        bool replaces
    )
    {
        TV* end = strip + depth;
        int column = 0;

        // Twelve sums and their operands fit in sixteen registers, and hide the latency of each sum.
        for (; column + 3 * Four <= columns; column += 3 * Four)
        {
            FourSums first = default;
            FourSums second = default;
            FourSums third = default;
            double* row = matrix + column;
            for (TV* factor = strip; factor < end; factor++, row += columns)
            {
                TV shared = *factor;
                first = first.Plus(shared, row);
                second = second.Plus(shared, row + Four);
                third = third.Plus(shared, row + 2 * Four);
            }
            first.Deliver(result + column * stride, stride, replaces);
            second.Deliver(result + (column + Four) * stride, stride, replaces);
            third.Deliver(result + (column + 2 * Four) * stride, stride, replaces);
        }

        for (; column < columns; column += Four)
        {
            FourSums sums = default;
            double* row = matrix + column;
            for (TV* factor = strip; factor < end; factor++, row += columns)
                sums = sums.Plus(*factor, row);
            sums.Deliver(result + column * stride, stride, replaces);
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct FourSums(TV a, TV b, TV c, TV d)
    {
        private readonly TV _a = a;
        private readonly TV _b = b;
        private readonly TV _c = c;
        private readonly TV _d = d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public FourSums Plus(TV factor, double* row) =>
            new(
                TV.MultiplyAdd(factor, TV.All(row[0]), _a),
                TV.MultiplyAdd(factor, TV.All(row[1]), _b),
                TV.MultiplyAdd(factor, TV.All(row[2]), _c),
                TV.MultiplyAdd(factor, TV.All(row[3]), _d)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Deliver(double* result, nint stride, bool replaces)
        {
            if (replaces)
            {
                TV.Store(result, _a);
                TV.Store(result + stride, _b);
                TV.Store(result + 2 * stride, _c);
                TV.Store(result + 3 * stride, _d);
                return;
            }
            TV.Store(result, TV.Load(result) + _a);
            TV.Store(result + stride, TV.Load(result + stride) + _b);
            TV.Store(result + 2 * stride, TV.Load(result + 2 * stride) + _c);
            TV.Store(result + 3 * stride, TV.Load(result + 3 * stride) + _d);
        }
    }
}
