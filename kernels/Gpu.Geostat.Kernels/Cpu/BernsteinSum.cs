using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Evaluates a <see cref="BernsteinQuery"/> in float64, one point in each SIMD lane. Points are taken in an order that
/// keeps neighbors together, so a group's bands nearly coincide, and each entry of the table is read once for all.
/// </summary>
internal sealed unsafe class BernsteinSum<TV>(BernsteinQuery query)
    where TV : unmanaged, ILanes<TV, double>
{
    private const int PointsPerWorkItem = 512;

    /// <summary>Points are ordered by squares that hold about this many, at most so many squares a side.</summary>
    private const int PointsPerSquare = 16;
    private const int MostSquaresPerSide = 256;

    /// <summary>
    /// Where the first axis has at least this many entries a cell on average, two axes are summed cell by cell. That
    /// was measured to make the kernel 6 % slower at one entry a cell, and to save 18 % of a whole vine at twenty.
    /// </summary>
    private const int EntriesOfFullCell = 4;

    private readonly BernsteinAxis[] _axes =
    [
        .. query.Tensor.Degrees.Select((degree, axis) => new BernsteinAxis(degree, query.Differentiated[axis])),
    ];

    private static int Points => BernsteinBands<TV>.Points;

    public double[] Run(Processor processor)
    {
        var results = new double[query.Count];
        int[] order = NeighborsTogether(results.Length);
        processor.ForBlocks(results.Length, PointsPerWorkItem, (start, count) =>
            Evaluate(order.AsSpan(start, count), results)
        );
        return results;
    }

    /// <summary>
    /// The points by squares of the first two axes. The order runs up one column of squares and down the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NeighborsTogether(int count)
    {
        int side = Math.Clamp((int)Math.Sqrt(count / PointsPerSquare), 1, MostSquaresPerSide);
        int secondAxis = Math.Min(1, _axes.Length - 1);
        var squares = new int[count];
        for (int point = 0; point < count; point++)
        {
            int column = Math.Min(side - 1, (int)(query.CoordinateOf(point, 0) * side));
            int row = Math.Min(side - 1, (int)(query.CoordinateOf(point, secondAxis) * side));
            int alongColumn = int.IsEvenInteger(column) ? row : side - 1 - row;
            squares[point] = column * side + alongColumn;
        }
        return CountingSort.OrderOf(squares, CountingSort.StartsOf(squares, side * side));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<int> points, double[] results)
    {
        using var memory = new Scratch<double>(_axes.Sum(BernsteinBands<TV>.SizeFor));
        BernsteinBands<TV>* bands = stackalloc BernsteinBands<TV>[_axes.Length];
        double* lanes = stackalloc double[Points];
        for (int first = 0; first < points.Length; first += Points)
        {
            // A last, short group repeats its last point.
            ReadOnlySpan<int> group = points[first..Math.Min(points.Length, first + Points)];
            double* free = memory.Pointer;
            for (int axis = 0; axis < _axes.Length; axis++)
            {
                for (int lane = 0; lane < Points; lane++)
                    lanes[lane] = query.CoordinateOf(group[Math.Min(lane, group.Length - 1)], axis);
                bands[axis].Fill(_axes[axis], lanes, free);
                free += BernsteinBands<TV>.SizeFor(_axes[axis]);
            }

            Sum(bands, lanes);
            for (int lane = 0; lane < group.Length; lane++)
                results[group[lane]] = lanes[lane];
        }
    }

    /// <summary>
    /// Entries ascend along the first axis, whose factors are 0 above its band, and for a density below it too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(BernsteinBands<TV>* bands, double* sums)
    {
        BernsteinTensor tensor = query.Tensor;
        int begin = _axes[0].IsDensity ? tensor.Starts[bands[0].First] : 0;
        int end = tensor.Starts[Math.Min(_axes[0].Degree, bands[0].Last + 1)];
        bool hasFullCells = tensor.Masses.Length >= EntriesOfFullCell * _axes[0].Degree;
        fixed (int* starts = tensor.Starts)
        fixed (int* cells = tensor.Cells)
        fixed (double* masses = tensor.Masses)
        {
            if (_axes is not [{ IsDensity: true }, _])
                SumAny(bands, cells + _axes.Length * begin, masses + begin, masses + end, sums);
            else if (hasFullCells)
                SumPairByCell(bands[0], bands[1], starts, cells, masses, sums);
            else
                SumPair(bands[0].Rows, bands[1], cells + 2 * begin, masses + begin, masses + end, sums);
        }
    }

    /// <summary>
    /// Σ mass · f(i) · g(j) over the entries, for the factors f and g of two axes. The first is a density, so the
    /// caller passes only the entries within its band. Each entry has its two cells side by side:
    /// <code>cells: | i j | i j | ...</code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumPair(
        TV* leading,
        BernsteinBands<TV> second,
        int* cells,
        double* masses,
        double* end,
        double* sums
    )
    {
        TV sumA = default;
        TV sumB = default;
        for (; masses < end; masses++, cells += 2)
        {
            TV mass = TV.All(*masses);
            TV* ofFirst = leading + BernsteinBands<TV>.Vectors * cells[0];
            TV* ofSecond = second.RowOf(cells[1]);
            sumA = TV.MultiplyAdd(mass * ofFirst[0], ofSecond[0], sumA);
            sumB = TV.MultiplyAdd(mass * ofFirst[1], ofSecond[1], sumB);
        }
        TV.Store(sums, sumA);
        TV.Store(sums + TV.Count, sumB);
    }

    /// <summary>
    /// The sum of <see cref="SumPair"/> as Σᵢ f(i) · Σ mass · g(j), which saves a product for each entry. The inner
    /// sum is over the entries of cell i, from starts[i] up to starts[i + 1].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumPairByCell(
        BernsteinBands<TV> first,
        BernsteinBands<TV> second,
        int* starts,
        int* cells,
        double* masses,
        double* sums
    )
    {
        TV sumA = default;
        TV sumB = default;
        nint entry = starts[first.First];
        for (int cell = first.First; cell <= first.Last; cell++)
        {
            TV ofCellA = default;
            TV ofCellB = default;
            for (nint end = starts[cell + 1]; entry < end; entry++)
            {
                TV mass = TV.All(masses[entry]);
                TV* ofSecond = second.RowOf(cells[2 * entry + 1]);
                ofCellA = TV.MultiplyAdd(mass, ofSecond[0], ofCellA);
                ofCellB = TV.MultiplyAdd(mass, ofSecond[1], ofCellB);
            }

            TV* ofFirst = first.Rows + BernsteinBands<TV>.Vectors * cell;
            sumA = TV.MultiplyAdd(ofFirst[0], ofCellA, sumA);
            sumB = TV.MultiplyAdd(ofFirst[1], ofCellB, sumB);
        }
        TV.Store(sums, sumA);
        TV.Store(sums + TV.Count, sumB);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumAny(BernsteinBands<TV>* bands, int* cells, double* masses, double* end, double* sums)
    {
        int axes = _axes.Length;
        TV sumA = default;
        TV sumB = default;
        for (; masses < end; masses++, cells += axes)
        {
            TV productA = TV.All(*masses);
            TV productB = productA;
            for (int axis = 0; axis < axes; axis++)
            {
                TV* row = bands[axis].RowOf(cells[axis]);
                productA *= row[0];
                productB *= row[1];
            }
            sumA += productA;
            sumB += productB;
        }
        TV.Store(sums, sumA);
        TV.Store(sums + TV.Count, sumB);
    }
}
