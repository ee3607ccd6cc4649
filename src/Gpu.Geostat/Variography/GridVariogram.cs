using System.Numerics;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Variography;

/// <summary>On a grid all pairs with one offset share a lag class, so each offset is a plain SIMD pass over shifted rows.</summary>
internal static class GridVariogram
{
    /// <summary>Beyond this many pairs, each class takes an even selection of its offsets.</summary>
    private const double MostPairs = 1e10;

    public static LagClasses ClassesOf(Grid grid, LagOptions options) =>
        options.Resolve(Math.Sqrt(grid.Shape.Zip(grid.Cell, (n, cell) => Math.Pow((n - 1) * cell, 2)).Sum()), grid.Cell.Min());

    public static Variogram Compute(Grid grid, IReadOnlyList<double[]> realizations, LagOptions options, IReadOnlyList<Estimator> estimators, Processor processor)
    {
        if (estimators.Any(e => e is Estimator.Cdf or Estimator.Pdf))
            throw new InvalidInputException("The cdf and pdf estimators undo clustered sampling, which a grid does not have. Use classical or cressie.");
        var (classes, notes, members) = (ClassesOf(grid, options), new NoteList(), new List<PairSums[]>());
        var sums = Sum(grid, realizations, classes, estimators.Contains(Estimator.Cressie), processor, notes, members);
        return new([.. estimators.SelectMany(e => Variogram.CurvesOf(e, options, classes, sums))], grid.Dimension, 0, notes)
        {
            Members = [.. members.Select(member => Variogram.CurvesOf(estimators[0], options, classes, member).First())],
        };
    }

    public static PairSums[] Sum(Grid grid, IReadOnlyList<double[]> realizations, LagClasses classes, bool roots, Processor processor, NoteList notes, List<PairSums[]>? members)
    {
        var offsets = Offsets(grid, classes, MostPairs / grid.Count / Math.Max(1, realizations.Count), notes);
        var total = new PairSums[classes.ZeroBin + 1];
        foreach (double[] values in realizations)
        {
            if (values.Length != grid.Count)
                throw InvalidInputException.Because($"A realization has {values.Length} values, but the grid has {grid.Count} nodes.");
            var (parts, own) = (new PairSums[offsets.Count], new PairSums[total.Length]);
            processor.For(offsets.Count, i => parts[i] = SumOffset(grid.Whole, values, offsets[i], roots));
            foreach (var (offset, part) in offsets.Zip(parts))
                (own[offset.Bin], total[offset.Bin]) = (own[offset.Bin] + part, total[offset.Bin] + part);
            if (members?.Count < 100)
                members.Add(own);
        }
        if (total.All(s => s.Count == 0))
            throw InvalidInputException.Because($"No pair of nodes lies within the cutoff, {classes.Cutoff:G6}, and the given directions: the smallest spacing is {grid.Cell.Min()}. Raise the cutoff.");
        return total.Any(s => s.First > 0) ? total : throw new InvalidInputException("The grid's values are constant. A variogram needs values that vary.");
    }

    private static List<Offset> Offsets(Grid grid, LagClasses classes, double affordable, NoteList notes)
    {
        double Cell(int axis) => axis < grid.Dimension ? grid.Cell[axis] : 1;
        int Most(int axis) => axis < grid.Dimension ? (int)Math.Min(grid.Shape[axis] - 1, classes.Reach / Cell(axis)) : 0;
        IEnumerable<Offset> All()
        {
            for (int z = 0; z <= Most(2); z++)
            {
                for (int y = z == 0 ? 0 : -Most(1); y <= Most(1); y++)
                {
                    for (int x = z == 0 && y == 0 ? 1 : -Most(0); x <= Most(0); x++)
                    {
                        double dx = x * Cell(0), dy = y * Cell(1), dz = z * Cell(2);
                        for (int sector = 0; sector < classes.Sectors.Length; sector++)
                        {
                            if (classes.BinOf(dx, dy, dz, sector) is >= 0 and var bin)
                                yield return new(x, y, z, Math.Sqrt(dx * dx + dy * dy + dz * dz), bin);
                        }
                    }
                }
            }
        }

        var sizes = All().CountBy(offset => offset.Bin).ToDictionary();
        if (sizes.Values.Sum(size => (double)size) <= affordable)
            return [.. All()];
        int quota = Math.Max(classes.IsMap ? 1 : 8, (int)(affordable / sizes.Count));
        if (sizes.Values.Any(size => size > quota))
            notes.Add($"The grid is large, so each lag class uses at most {quota} evenly chosen offsets; the pair counts are those used.");
        var seen = new long[classes.ZeroBin + 1];
        return [.. All().Where(offset => (++seen[offset.Bin] * quota + sizes[offset.Bin] / 2) % sizes[offset.Bin] < quota)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PairSums SumOffset(Tile whole, double[] values, Offset offset, bool roots)
    {
        Vector<double> counts = default, squares = default, rootSums = default;
        int length = whole.Nx - Math.Abs(offset.X), shift = (offset.Z * whole.Ny + offset.Y) * whole.Nx + offset.X;
        var tail = new PairSums();
        for (int z = 0; z < whole.Nz - offset.Z; z++)
        {
            for (int y = Math.Max(0, -offset.Y); y < whole.Ny - Math.Max(0, offset.Y); y++)
            {
                int node = (z * whole.Ny + y) * whole.Nx + Math.Max(0, -offset.X), end = node + length;
                for (; node + Vector<double>.Count <= end; node += Vector<double>.Count)
                {
                    var difference = new Vector<double>(values, node + shift) - new Vector<double>(values, node);
                    var known = Vector.Equals<double>(difference, difference);
                    difference &= known;
                    counts += Vector<double>.One & known;
                    squares += difference * difference;
                    if (roots)
                        rootSums += Vector.SquareRoot(Vector.Abs(difference));
                }
                for (; node < end; node++)
                {
                    if (Math.Abs(values[node + shift] - values[node]) is >= 0 and var gap)
                        tail += new PairSums(1, 0, gap * gap, Math.Sqrt(gap));
                }
            }
        }
        var sums = tail + new PairSums(Vector.Sum(counts), 0, Vector.Sum(squares), Vector.Sum(rootSums));
        return sums with { Distance = sums.Count * offset.Distance };
    }

    private readonly record struct Offset(int X, int Y, int Z, double Distance, int Bin);
}
