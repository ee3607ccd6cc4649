using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fractures;

/// <summary>Independent grains at the points of a process: discs, or fractures of one or more sets.</summary>
internal sealed class BooleanModel
{
    /// <summary>
    /// Shapes are drawn in batches that double up to 65,536. Each has its own random stream, so the sizes are part of
    /// every result.
    /// </summary>
    private const int FirstBatch = 64;
    private const int MostDoublings = 10;

    /// <summary>
    /// Clusters and Cox fields reach this many diagonals beyond the window. The few grains that arrive from farther
    /// away are placed independently, or a heavy tail would need a pattern of millions of windows.
    /// </summary>
    private const int MostDiagonalsOfPattern = 3;

    /// <summary>The stream of those grains. Batches and size classes have the numbers from 0.</summary>
    private const int FarAwayStream = -1;

    private static readonly double[] SizeRanks = [0, 0.9, 0.99, 0.999, 0.9999, 0.99999, 1];

    /// <summary>The radius at a rank; null for fractures.</summary>
    private readonly Func<double, double>? _radiusAt;
    private readonly NoteList _notes;

    /// <summary>The set-up for the last conditions, which serves all their realizations.</summary>
    private ConditionedGrains? _conditioned;

    public BooleanModel(FractureLaw[] laws, NoteList notes)
    {
        Laws = laws;
        _notes = notes;
    }

    public BooleanModel(Func<double, double> radiusAt, NoteList notes)
        : this(laws: [], notes) => _radiusAt = radiusAt;

    /// <summary>
    /// Intervals of the ranks of sizes. Each class needs only its own margin, so a few huge grains do not widen it for
    /// all.
    /// </summary>
    public static Interval[] SizeClasses { get; } =
        Arrays.From(SizeRanks.Length - 1, index => new Interval(SizeRanks[index], SizeRanks[index + 1]));

    /// <summary>One for each set of fractures; none for discs.</summary>
    public FractureLaw[] Laws { get; }

    public bool AreDiscs => _radiusAt is not null;

    /// <summary>How far from their centers the grains up to a rank of size can extend.</summary>
    public double ReachAt(double rank) => _radiusAt?.Invoke(rank) ?? Laws.Max(law => law.LengthAt(rank)) / 2;

    /// <summary>
    /// Grains centered on the origin, with the ranks of their sizes, each within its set, in an interval.
    /// </summary>
    public Grain[] DrawShapes(int count, ulong key, Interval ranks)
    {
        var random = new RandomStream(key);
        if (_radiusAt is not null)
        {
            return Arrays.From(count, _ =>
                Grain.Disc(_radiusAt(double.Lerp(ranks.Low, ranks.High, random.NextDouble())))
            );
        }
        if (Laws is [var only])
            return only.Draw(count, key, ranks);

        double[] sharesUpTo = Vectors.RunningSums(Laws.Select(law => law.Share));
        int[] picked = Arrays.From(count, _ => random.PickByWeight(sharesUpTo));
        Queue<Grain> DrawOf(int law) =>
            new(Laws[law].Draw(picked.Count(each => each == law), RandomStream.Key((long)key, law), ranks));
        Queue<Grain>[] drawn = Arrays.From(Laws.Length, DrawOf);
        return Array.ConvertAll(picked, law => drawn[law].Dequeue());
    }

    /// <summary>
    /// The grains that reach the window. Centers fall in a margin around it too, or its edges would thin out.
    /// </summary>
    public IEnumerable<Grain> Simulate(
        Window window,
        PointProcess process,
        IReadOnlyList<Condition> conditions,
        long seed,
        int realization
    )
    {
        if (conditions.Count > 0 && process.Intensity is null)
        {
            throw new InvalidInputException(
                "Conditions need a Poisson process, with a constant intensity or a raster. "
                    + "Drop the count, the clusters or the Cox field."
            );
        }

        foreach (Condition condition in conditions)
        {
            Segment probe = condition.Probe;
            bool isInside = window.Contains(probe.X0, probe.Y0) && window.Contains(probe.X1, probe.Y1);
            if (!isInside && condition != default)
            {
                throw InvalidInputException.Because(
                    $"The condition at ({probe.X0}, {probe.Y0}) does not lie within the window. "
                        + $"Enlarge the window, or drop it."
                );
            }
        }

        ulong key = Streams.Key(seed, Purpose.Fractures, realization);
        IEnumerable<Grain> unconditional = Scatter(window.Bounds, process, key).Where(grain => grain.Reaches(window));
        if (conditions.Count == 0)
            return unconditional.Take(process.FixedCount ?? int.MaxValue);

        // A Poisson process splits into independent parts: the grains that meet some probe, and those that meet none.
        ConditionedGrains conditioned = SetUpFor(process.Intensity!, conditions);
        List<Grain> onProbes = conditioned.Draw(Streams.Key(seed, Purpose.Conditioning, realization));
        Segment[] probes = [.. conditions.Select(condition => condition.Probe)];
        return onProbes.Concat(unconditional.Where(grain => !grain.HitsAny(probes)));
    }

    /// <summary>Threads may share a model, so the field is read once.</summary>
    private ConditionedGrains SetUpFor(IntensityField intensity, IReadOnlyList<Condition> conditions)
    {
        if (_conditioned is { } last && last.IsFor(intensity, conditions))
            return last;
        var fresh = new ConditionedGrains(this, intensity, conditions, _notes);
        _conditioned = fresh;
        return fresh;
    }

    /// <summary>An endless supply of grains centered on the origin, of all sizes or of those with some ranks.</summary>
    private IEnumerable<Grain> Shapes(ulong key, Interval? ranks = null)
    {
        for (int batch = 0; ; batch++)
        {
            int count = FirstBatch << Math.Min(batch, MostDoublings);
            foreach (Grain shape in DrawShapes(count, RandomStream.Key((long)key, batch), ranks ?? new Interval(0, 1)))
                yield return shape;
        }
    }

    /// <summary>
    /// Picks each center's size class by its share of the area, and thins the centers to the intensity where they fall.
    /// </summary>
    private static IEnumerable<Grain> ScatterIndependent(
        int centers,
        SizeClass[] classes,
        double[] areasUpTo,
        IntensityField intensity,
        RandomStream random
    )
    {
        for (int i = 0; i < centers; i++)
        {
            SizeClass sizeClass = classes[random.PickByWeight(areasUpTo)];
            (double x, double y) = sizeClass.Centers.Draw(random);
            double here = intensity.At(x, y);
            if (here == intensity.Peak || random.NextDouble() * intensity.Peak < here)
                yield return sizeClass.Shapes.Next().MovedTo(x, y);
        }
    }

    private IEnumerable<Grain> Scatter(Box bounds, PointProcess process, ulong key)
    {
        // For a fixed count the supply is endless, and the caller stops it.
        if (process.DrawDependent is not { } drawCenters)
        {
            return ScatterByClass(
                bounds,
                process.Intensity ?? IntensityField.Constant(1),
                process.FixedCount is not null,
                key
            );
        }

        double margin = Math.Min(ReachAt(1), MostDiagonalsOfPattern * bounds.Diagonal);
        Box near = bounds.Grown(margin);
        IEnumerable<Grain> shapes = Shapes(RandomStream.Key((long)key));
        IEnumerable<Grain> ofPattern = drawCenters(near, new RandomStream(key))
            .Zip(shapes, (center, shape) => shape.MovedTo(center.X, center.Y));
        if (margin == ReachAt(1))
            return ofPattern;

        double mean = process.MeanOfDependent;
        var farAway = new IntensityField((x, y) => near.SidesAt(x, y) == Sides.None ? 0 : mean, Peak: mean);
        ulong farKey = RandomStream.Key((long)key, FarAwayStream);
        return ofPattern.Concat(ScatterByClass(bounds, farAway, isEndless: false, farKey));
    }

    private IEnumerable<Grain> ScatterByClass(Box bounds, IntensityField intensity, bool isEndless, ulong key)
    {
        var random = new RandomStream(key);
        SizeClass ClassOf(int index)
        {
            Interval ranks = SizeClasses[index];
            IEnumerable<Grain> shapes = Shapes(RandomStream.Key((long)key, index), ranks);
            return new SizeClass(bounds.Grown(ReachAt(ranks.High)), ranks.High - ranks.Low, shapes.GetEnumerator());
        }

        SizeClass[] classes = Arrays.From(SizeClasses.Length, ClassOf);
        double[] areasUpTo = Vectors.RunningSums(classes.Select(sizeClass => sizeClass.Share * sizeClass.Centers.Area));
        int centers = isEndless ? int.MaxValue : PointProcess.DrawCount(intensity.Peak * areasUpTo[^1], random);
        return ScatterIndependent(centers, classes, areasUpTo, intensity, random);
    }

    /// <summary>Where the centers of a class can fall, its share of all grains, and its supply of them.</summary>
    private sealed record SizeClass(Box Centers, double Share, IEnumerator<Grain> Shapes);
}
