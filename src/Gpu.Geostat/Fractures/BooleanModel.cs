using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fractures;

/// <summary>Independent grains at the points of a process.</summary>
/// <param name="DrawShapes">
/// A number of grains centered on the origin, for a key, with the ranks of their sizes in an interval.
/// </param>
/// <param name="ReachAt">How far from their centers the grains up to a rank of size can extend.</param>
/// <param name="AreDiscs">Discs, or else segments.</param>
internal sealed record BooleanModel(
    Func<int, ulong, Interval, Grain[]> DrawShapes,
    Func<double, double> ReachAt,
    bool AreDiscs
)
{
    /// <summary>
    /// Shapes are drawn in batches that double up to 65,536. Each has its own random stream, so the sizes are part of
    /// every result.
    /// </summary>
    private const int FirstBatch = 64;
    private const int MostDoublings = 10;

    /// <summary>How far the largest grains can extend.</summary>
    public double Reach { get; } = ReachAt(1);

    /// <summary>
    /// The borders of size classes. Each class needs only its own margin, so a few huge grains do not widen it for all.
    /// </summary>
    private double[] SizeRanks { get; init; } = [0, 0.9, 0.99, 0.999, 0.9999, 0.99999, 1];

    /// <summary>Grains made one by one, each from the rank of its size.</summary>
    public static BooleanModel Parametric(
        Func<double, RandomStream, Grain> draw,
        Func<double, double> reachAt,
        bool areDiscs
    )
    {
        Grain[] DrawShapes(int count, ulong key, Interval ranks)
        {
            var random = new RandomStream(key);
            return Arrays.From(count, _ => draw(double.Lerp(ranks.Low, ranks.High, random.NextDouble()), random));
        }

        return new BooleanModel(DrawShapes, reachAt, areDiscs);
    }

    /// <summary>The same for grains whose size no rank bounds.</summary>
    public BooleanModel WithOneSizeClass() => this with { SizeRanks = [0, 1] };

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
        ulong chainKey = Streams.Key(seed, Purpose.Conditioning, realization);
        List<Grain> onProbes = BirthAndDeath.Run(this, process.Intensity!, conditions, chainKey);
        return onProbes.Concat(unconditional.Where(grain => !conditions.Any(condition => grain.Hits(condition.Probe))));
    }

    /// <summary>An endless supply of grains centered on the origin, of all sizes or of those with some ranks.</summary>
    public IEnumerable<Grain> Shapes(ulong key, Interval? ranks = null)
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
        var random = new RandomStream(key);
        if (process.DrawDependent is { } drawCenters)
        {
            IEnumerable<Grain> shapes = Shapes(RandomStream.Key((long)key));
            return drawCenters(bounds.Grown(Reach), random)
                .Zip(shapes, (center, shape) => shape.MovedTo(center.X, center.Y));
        }

        SizeClass ClassOf(int index)
        {
            var ranks = new Interval(SizeRanks[index], SizeRanks[index + 1]);
            IEnumerable<Grain> shapes = Shapes(RandomStream.Key((long)key, index), ranks);
            return new SizeClass(bounds.Grown(ReachAt(ranks.High)), ranks.High - ranks.Low, shapes.GetEnumerator());
        }

        SizeClass[] classes = Arrays.From(SizeRanks.Length - 1, ClassOf);
        double[] areasUpTo = Vectors.RunningSums(classes.Select(sizeClass => sizeClass.Share * sizeClass.Centers.Area));

        // For a fixed count the supply is endless, and the caller stops it.
        IntensityField intensity = process.Intensity ?? IntensityField.Constant(1);
        int centers = process.FixedCount is null
            ? PointProcess.DrawCount(intensity.Peak * areasUpTo[^1], random)
            : int.MaxValue;
        return ScatterIndependent(centers, classes, areasUpTo, intensity, random);
    }

    /// <summary>Where the centers of a class can fall, its share of all grains, and its supply of them.</summary>
    private sealed record SizeClass(Box Centers, double Share, IEnumerator<Grain> Shapes);
}
