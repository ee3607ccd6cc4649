using System.Numerics;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Pair sums on a grid. All pairs with one offset share a lag class, so each offset is a plain SIMD pass over shifted
/// rows.
/// </summary>
internal sealed class GridVariogram
{
    /// <summary>
    /// Some seconds of work. Beyond this many pairs, each class takes an even selection of its offsets.
    /// </summary>
    private const double MostPairs = 1e10;

    /// <summary>A figure cannot show more single realizations.</summary>
    public const int MostMembers = 100;

    /// <summary>
    /// Sums all realizations, which are read one at a time. <paramref name="withRoots"/> adds Cressie's √|a − b|.
    /// </summary>
    public GridVariogram(
        Grid grid,
        IReadOnlyList<double[]> realizations,
        LagClasses classes,
        bool withRoots,
        Processor processor
    )
    {
        double affordableOffsets = MostPairs / grid.Count / Math.Max(1, realizations.Count);
        List<GridOffset> offsets = GridOffset.Choose(grid, classes, affordableOffsets, Notes);
        Total = new PairSums[classes.Bins];
        foreach (double[] values in realizations)
        {
            RequireOneEach(values, grid);
            Variance += VarianceOf(values) / realizations.Count;

            PairSums[] ofOffsets = processor.Map(offsets.Count, block: 1, i =>
                SumOffset(grid.Whole, values, offsets[i], withRoots)
            );
            var member = new PairSums[classes.Bins];
            foreach ((GridOffset offset, PairSums sums) in offsets.Zip(ofOffsets))
            {
                member[offset.Bin] += sums;
                Total[offset.Bin] += sums;
            }
            if (!classes.IsMap && Members.Count < MostMembers)
                Members.Add(member);
        }

        if (Total.All(sums => sums.Count == 0))
        {
            throw InvalidInputException.Because(
                $"No pair of nodes lies within the cutoff, {classes.Cutoff:G6}, and the given directions: "
                    + $"the smallest spacing is {grid.Cell.Min()}. Raise the cutoff."
            );
        }

        if (!Total.Any(sums => sums.First > 0))
            throw new InvalidInputException("The grid's values are constant. A variogram needs values that vary.");
    }

    /// <summary>The sums per bin, over all realizations.</summary>
    public PairSums[] Total { get; }

    /// <summary>Those of each of the first realizations.</summary>
    public List<PairSums[]> Members { get; } = [];

    public NoteList Notes { get; } = new();

    /// <summary>The mean of the realizations' own variances.</summary>
    public double Variance { get; }

    /// <summary>The variance of the nodes that have a value; 0 if there are fewer than two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double VarianceOf(double[] values)
    {
        // Sums of differences from one of the values keep their digits under a large mean.
        double shift = Array.Find(values, value => !double.IsNaN(value));
        long count = 0;
        double sum = 0;
        double squares = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                continue;
            count++;
            sum += value - shift;
            squares += (value - shift) * (value - shift);
        }
        return count < 2 ? 0 : (squares - sum * sum / count) / (count - 1);
    }

    public static void RequireOneEach(double[] values, Locations nodes)
    {
        if (values.Length != nodes.Count)
        {
            throw InvalidInputException.Because(
                $"A realization has {values.Length} values, but the grid has {nodes.Count} nodes."
            );
        }
    }

    public static LagClasses ClassesOf(Grid grid, LagOptions options)
    {
        double squaredDiagonal = grid.Shape.Zip(grid.Cell, (nodes, cell) => Math.Pow((nodes - 1) * cell, 2)).Sum();
        return options.Resolve(Math.Sqrt(squaredDiagonal), step: grid.Cell.Min());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PairSums SumOffset(Tile whole, double[] values, GridOffset offset, bool withRoots)
    {
        // A node is paired with the one that lies this much later in memory, if that is still inside the grid.
        int shift = (offset.Z * whole.Ny + offset.Y) * whole.Nx + offset.X;
        int firstColumn = Math.Max(0, -offset.X);
        int columns = whole.Nx - Math.Abs(offset.X);
        int firstRow = Math.Max(0, -offset.Y);
        int endRow = whole.Ny - Math.Max(0, offset.Y);

        Vector<double> counts = default;
        Vector<double> squares = default;
        Vector<double> roots = default;
        PairSums ofRowEnds = default;
        for (int level = 0; level < whole.Nz - offset.Z; level++)
        {
            for (int row = firstRow; row < endRow; row++)
            {
                int node = (level * whole.Ny + row) * whole.Nx + firstColumn;
                int end = node + columns;
                for (; node + Vector<double>.Count <= end; node += Vector<double>.Count)
                {
                    // NaN does not equal itself, so this mask clears the pairs with a missing value.
                    Vector<double> difference =
                        new Vector<double>(values, node + shift) - new Vector<double>(values, node);
                    Vector<double> isKnown = Vector.Equals<double>(difference, difference);
                    difference &= isKnown;
                    counts += Vector<double>.One & isKnown;
                    squares += difference * difference;
                    if (withRoots)
                        roots += Vector.SquareRoot(Vector.Abs(difference));
                }
                for (; node < end; node++)
                {
                    double gap = Math.Abs(values[node + shift] - values[node]);
                    if (!double.IsNaN(gap))
                        ofRowEnds += new PairSums(Count: 1, Distance: 0, gap * gap, Math.Sqrt(gap));
                }
            }
        }

        PairSums sums =
            ofRowEnds + new PairSums(Vector.Sum(counts), Distance: 0, Vector.Sum(squares), Vector.Sum(roots));
        return sums with { Distance = sums.Count * offset.Distance };
    }
}
