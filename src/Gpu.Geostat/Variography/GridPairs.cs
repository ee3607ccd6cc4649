using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Variography;

/// <summary>The pair sums of realizations on a grid.</summary>
/// <param name="Classes">The lag classes.</param>
/// <param name="Total">The sums per bin, over all realizations.</param>
/// <param name="Members">Those of each of the first realizations.</param>
/// <param name="Notes">What was decided on the way.</param>
internal sealed record GridPairs(LagClasses Classes, PairSums[] Total, List<PairSums[]> Members, NoteList Notes)
{
    /// <summary>A million cells.</summary>
    private const int MostMapLagsEachWay = 500;

    /// <summary>A realization's pairs of so many scattered nodes take a tenth of a second.</summary>
    private const int MostScatteredNodes = 20_000;

    /// <summary>The mean of the realizations' own variances.</summary>
    public double Variance { get; private init; }

    public static GridPairs Sum(
        Grid grid,
        IReadOnlyList<double[]> realizations,
        LagOptions lags,
        bool withRoots,
        bool isMap,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        if (lags.WithinHoles)
            throw new InvalidInputException("A grid has no holes. Give a direction instead, such as a dip of 90°.");

        var notes = new NoteList();
        Locations nodes = Projection.For(grid, needsDirections: isMap || lags.Directions.Count > 0, notes)?.Apply(grid)
            ?? grid;
        if (nodes is not Grid lattice)
            return OfScattered(nodes, realizations, lags, withRoots, isMap, backend, notes, cancellation);

        LagClasses classes = GridVariogram.ClassesOf(lattice, lags) with { IsMap = isMap };
        if (isMap && classes.Count > MostMapLagsEachWay)
        {
            throw InvalidInputException.Because(
                $"A map can have at most {MostMapLagsEachWay} lags each way. Use wider lags or a shorter cutoff."
            );
        }
        var sums = new GridVariogram(
            lattice,
            realizations,
            classes,
            withRoots,
            ComputeBackend.ProcessorOf(backend, cancellation)
        );
        notes.Add(sums.Notes.ToArray());
        return new GridPairs(classes, sums.Total, sums.Members, notes) { Variance = sums.Variance };
    }

    /// <summary>For a grid in degrees whose nodes are no lattice in metres.</summary>
    private static GridPairs OfScattered(
        Locations nodes,
        IReadOnlyList<double[]> realizations,
        LagOptions lags,
        bool withRoots,
        bool isMap,
        ComputeBackend? backend,
        NoteList notes,
        CancellationToken cancellation
    )
    {
        double[] first = realizations[0];
        GridVariogram.RequireOneEach(first, nodes);
        int[] chosen = Arrays.IndicesWhere(first.Length, node => !double.IsNaN(first[node]));
        if (chosen.Length > MostScatteredNodes)
        {
            notes.Inform(
                NoteKind.Subsample,
                $"In metres the nodes are no grid, so a random {MostScatteredNodes} of them are paired."
            );
            chosen = chosen.Pick(Streams.Open(seed: 0, Purpose.Folds).Permutation(chosen.Length)[..MostScatteredNodes]);
        }

        var points = new PointSet(
            Arrays.From(nodes.Dimension, axis => Array.ConvertAll(chosen, node => nodes.Coordinate(node, axis)))
        );
        var pairs = new PairSet(
            new SampleSet(points, first.Pick(chosen)),
            lags,
            "A variogram",
            backend,
            cancellation,
            isMap
        );
        var total = new PairSums[pairs.Lags.Bins];
        List<PairSums[]> members = [];
        double variance = 0;
        foreach (double[] values in realizations)
        {
            GridVariogram.RequireOneEach(values, nodes);
            variance += GridVariogram.VarianceOf(values) / realizations.Count;
            PairSums[] member = pairs.Sum(
                Require.AllFinite(values.Pick(chosen), "A node that has a value in the first realization"),
                withRoots ? PairTerms.SquaresAndRoots : PairTerms.Squares
            );
            total = [.. total.Zip(member, (sum, own) => sum + own)];
            if (members.Count < GridVariogram.MostMembers)
                members.Add(member);
        }
        return new GridPairs(pairs.Lags, total, members, notes) { Variance = variance };
    }
}
