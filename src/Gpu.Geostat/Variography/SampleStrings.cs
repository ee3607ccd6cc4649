using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Samples that lie in strings: down holes or wells, or along survey lines. They are far closer along a string than
/// across, so no one set of lags serves both, and a sample's nearest neighbors say little about the rest of the field.
/// </summary>
internal sealed class SampleStrings
{
    /// <summary>Enough neighbors to reach across a gap in a hole.</summary>
    private const int Neighbors = 8;

    /// <summary>
    /// Where two lines cross, some samples of each have no direction, and it takes more to pass those.
    /// </summary>
    private const int NeighborsAtCrossing = 24;

    /// <summary>
    /// Two directions count as one within 18°. Two neighbors are in line by chance for one sample in five.
    /// </summary>
    private const double InLine = 0.95;

    private const double LeastShareInStrings = 0.6;
    private const int FewestStrings = 3;
    private const int FewestMembers = 3;

    /// <summary>Strings lie at least this many steps apart. Rows that are closer are those of a grid.</summary>
    private const double LeastStepsApart = 3;

    /// <summary>A string is upright within 60° of the vertical.</summary>
    private const double Upright = 0.5;

    /// <summary>Shares and medians are taken from so many samples, spread evenly.</summary>
    private const int Probes = 400;

    private const int SamplesPerWorkItem = 2048;

    private readonly KdTree _tree;

    public SampleStrings(PointCloud points, KdTree tree, int[] stringOf)
    {
        _tree = tree;
        Of = stringOf;

        // From one end of a string, the distances order its samples. An end is the farthest from any of them.
        // Places settle which end, and the order of the strings, so that the order of the rows is of no account.
        (double, double, double) PlaceOf(int sample) => (points.Z[sample], points.X[sample], points.Y[sample]);
        int[] InOrder(IEnumerable<int> members)
        {
            int first = members.MinBy(PlaceOf);
            int end = members.MaxBy(sample => points.Between(sample, first).Length);
            int[] all = [.. members];
            return all.Pick(Ranking.Order(Array.ConvertAll(all, sample => points.Between(sample, end).Length)));
        }
        IEnumerable<int[]> strings = Enumerable
            .Range(0, points.Count)
            .GroupBy(sample => stringOf[sample])
            .Select(InOrder);
        Members = [.. strings.OrderBy(members => PlaceOf(members[0]))];

        Displacement[] spans =
        [
            .. Members.Where(members => members.Length > 1).Select(members => points.Between(members[^1], members[0])),
        ];
        Length = MedianOf(spans.Select(span => span.Length));
        AreUpright = 2 * spans.Count(span => Math.Abs(span.Z) > Upright * span.Length) > spans.Length;
        Step = MedianOf(
            Members.SelectMany(members => members.Zip(members.Skip(1), (a, b) => points.Between(a, b).Length))
        );

        IEnumerable<double> GapsAt(int sample) =>
            NearestInOthers(sample, wanted: 1).Select(other => points.Between(sample, other).Length);
        int[] alongStrings = [.. Members.SelectMany(members => members)];
        Spacing = MedianOf(Arrays.Thin(alongStrings, Probes).SelectMany(GapsAt));
    }

    /// <summary>Each sample's string, as a number that its other samples share.</summary>
    public int[] Of { get; }

    /// <summary>The samples of each string, from one end to the other. A sample that stands alone is one too.</summary>
    public int[][] Members { get; }

    /// <summary>The usual distance from a sample to the next of its string.</summary>
    public double Step { get; }

    /// <summary>The usual distance between a string's ends.</summary>
    public double Length { get; }

    /// <summary>The usual distance from a sample to the nearest other string.</summary>
    public double Spacing { get; }

    public bool AreUpright { get; }

    /// <summary>What they are called in a note.</summary>
    public string Plural => AreUpright ? "holes" : "lines";

    /// <summary>
    /// A metric in which the next hole is as near as a few steps down one, so that near samples are of several.
    /// </summary>
    public Metric EvenMetric =>
        AreUpright ? Metric.Identity with { ZZ = Math.Max(1, Spacing / (LeastStepsApart * Step)) } : Metric.Identity;

    /// <summary>
    /// The samples' own holes, or else the strings that they are seen to lie in; null if there are none.
    /// </summary>
    public static SampleStrings? Find(SampleSet samples, Processor processor)
    {
        PointCloud points = samples.Points.Cloud;
        if (samples.Points.Dimension < 2)
            return null;
        var tree = new KdTree(points, Metric.Identity);
        int[]? stringOf = samples.Holes ?? Trace(points, tree, processor);
        if (stringOf is null)
            return null;

        var strings = new SampleStrings(points, tree, stringOf);
        int[] sizes = [.. strings.Members.Select(members => members.Length).Where(size => size >= FewestMembers)];
        bool areMost = sizes.Length >= FewestStrings && sizes.Sum() >= LeastShareInStrings * samples.Count;
        bool areApart = strings.Spacing >= LeastStepsApart * strings.Step;
        bool areGiven = samples.Holes is not null && strings.Spacing > 0;
        return strings.Step > 0 && (areGiven || (areMost && areApart)) ? strings : null;
    }

    /// <summary>The nearest sample of each of the nearest other strings.</summary>
    public List<int> NearestInOthers(int sample, int wanted)
    {
        List<int> found = [];
        bool IsOfNewString(int other) => Of[other] != Of[sample] && !found.Exists(earlier => Of[earlier] == Of[other]);
        while (found.Count < wanted)
        {
            if (_tree.NearestIndices(_tree.Points[sample], wanted: 1, IsOfNewString) is not [var next])
                break;
            found.Add(next);
        }
        return found;
    }

    /// <summary>That of the lengths that are not 0, or else 0.</summary>
    private static double MedianOf(IEnumerable<double> lengths) =>
        Sorted.Quantile(Sorted.Copy(lengths.Where(length => length > 0).DefaultIfEmpty()), 0.5);

    private static bool AreParallel(Displacement a, Displacement b) =>
        Math.Abs(a.Dot(b)) >= InLine * a.Length * b.Length;

    /// <summary>
    /// A sample whose two nearest neighbors are in line with it has a direction. It joins the neighbors that lie that
    /// way and have that direction too.
    /// </summary>
    private static int[]? Trace(PointCloud points, KdTree tree, Processor processor)
    {
        int[] NeighborsOf(int sample) => tree.NearestIndices(tree.Points[sample], Neighbors + 1);

        Displacement? DirectionAt(int sample, int[] neighbors)
        {
            Displacement[] lags =
            [
                .. neighbors.Select(other => points.Between(other, sample)).Where(lag => lag.Length > 0).Take(2),
            ];
            return lags is [var nearest, var next] && AreParallel(nearest, next) ? next : null;
        }

        bool HasDirection(int sample) => DirectionAt(sample, NeighborsOf(sample)) is not null;
        int[] probes = Arrays.Thin(tree.SpatialOrder, Probes);
        if (probes.Average(sample => HasDirection(sample) ? 1 : 0) < LeastShareInStrings)
            return null;

        int[][] neighbors = processor.Map(points.Count, SamplesPerWorkItem, NeighborsOf);
        Displacement?[] directions = processor.Map(points.Count, SamplesPerWorkItem, sample =>
            DirectionAt(sample, neighbors[sample])
        );
        int[] parents = [.. Enumerable.Range(0, points.Count)];
        for (int sample = 0; sample < points.Count; sample++)
        {
            if (directions[sample] is not { } own)
                continue;
            bool isAtCrossing = Array.Exists(neighbors[sample], other => directions[other] is null);
            int[] reached = isAtCrossing
                ? tree.NearestIndices(tree.Points[sample], NeighborsAtCrossing + 1)
                : neighbors[sample];
            foreach (int other in reached)
            {
                // A lag of 0, to a duplicate, is parallel to everything.
                bool joins =
                    directions[other] is { } theirs
                    && AreParallel(own, theirs)
                    && AreParallel(own, points.Between(other, sample));
                if (joins)
                    parents[Forest.RootOf(parents, sample)] = Forest.RootOf(parents, other);
            }
        }
        return Arrays.From(points.Count, sample => Forest.RootOf(parents, sample));
    }
}
