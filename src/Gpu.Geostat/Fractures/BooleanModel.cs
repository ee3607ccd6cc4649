using System.Globalization;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Fractures;

/// <summary>An observation that every realization must agree with.</summary>
/// <param name="Probe">A stretch of a borehole or scan line; for discs it may be a single point.</param>
/// <param name="IsHit">Whether some object meets it. If not, none does.</param>
public readonly record struct Condition(Segment Probe, bool IsHit);

/// <summary>A segment widened by a radius: a fracture if the radius is 0, and a disc if the length is.</summary>
internal readonly record struct Grain(Segment Axis, double Radius, double[] Attributes)
{
    public bool Hits(in Segment probe) => Axis.Meets(probe, Radius);

    public Grain At(double x, double y) => this with { Axis = new(Axis.X0 + x, Axis.Y0 + y, Axis.X1 + x, Axis.Y1 + y) };
}

/// <summary>Independent grains at the points of a process.</summary>
/// <param name="DrawShapes">A number of grains centered on the origin, for a key, with the ranks of their sizes in an interval.</param>
/// <param name="ReachAt">How far from their centers the grains up to a rank of size can extend.</param>
/// <param name="AreDiscs">Discs, or else segments.</param>
internal sealed record BooleanModel(Func<int, ulong, (double Low, double High), Grain[]> DrawShapes, Func<double, double> ReachAt, bool AreDiscs)
{
    public double Reach { get; } = ReachAt(1);

    /// <summary>The borders of size classes. Each class needs only its own margin, so a few huge grains do not widen it for all.</summary>
    public double[] SizeRanks { get; init; } = [0, 0.9, 0.99, 0.999, 0.9999, 0.99999, 1];
    /// <summary>A size as a number or as marginal text. Sizes are capped at their 99.9999th percentile, which bounds the margin to simulate.</summary>
    public static Func<double, double> Sizes(string text, string name)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double size))
        {
            Require.Positive(size, $"The {name}");
            return _ => size;
        }
        var marginal = Marginal.Parse(text);
        return marginal.Quantile(1e-6) > 0
            ? u => marginal.Quantile(Math.Clamp(u, 1e-6, 1 - 1e-6))
            : throw new InvalidInputException($"The {name} must be positive, and {marginal} is not always. Choose a marginal such as lognormal or gamma.");
    }

    /// <summary>Grains made one by one, each from the rank of its size.</summary>
    public static BooleanModel Parametric(Func<double, RandomStream, Grain> draw, Func<double, double> reachAt, bool areDiscs) => new(
        (count, key, ranks) =>
        {
            var random = new RandomStream(key);
            return [.. Enumerable.Range(0, count).Select(_ => draw(double.Lerp(ranks.Low, ranks.High, random.NextDouble()), random))];
        },
        reachAt,
        areDiscs);

    /// <summary>The grains that reach the window. Centers fall in a margin around it too, or its edges would thin out.</summary>
    public IEnumerable<Grain> Simulate(Window window, PointProcess process, IReadOnlyList<Condition> conditions, long seed, int realization)
    {
        if (conditions.Count > 0 && process.Intensity is null)
            throw new InvalidInputException("Conditions need a Poisson process, with a constant intensity or a raster. Drop the count, the clusters or the Cox field.");
        if (conditions.FirstOrDefault(c => !window.Contains(c.Probe.X0, c.Probe.Y0) || !window.Contains(c.Probe.X1, c.Probe.Y1)) is var stray && stray != default)
            throw InvalidInputException.Because($"The condition at ({stray.Probe.X0}, {stray.Probe.Y0}) does not lie within the window. Enlarge the window, or drop it.");
        var box = new Box(window.West, window.South, window.East - window.West, window.North - window.South);
        var free = Scatter(box, process, Streams.Key(seed, Purpose.Fractures, realization)).Where(grain => Reaches(window, grain));

        // A Poisson process splits into independent parts: the grains that meet no probe, and those that the chain draws.
        return conditions.Count == 0 ? free.Take(process.FixedCount ?? int.MaxValue)
            : new BirthAndDeath(this, process.Intensity!.Value, conditions, Streams.Key(seed, Purpose.Conditioning, realization)).Run().Concat(free.Where(grain => !conditions.Any(c => grain.Hits(c.Probe))));
    }

    /// <summary>An endless supply, drawn in growing batches.</summary>
    public IEnumerable<Grain> Shapes(ulong key, double lowRank = 0, double highRank = 1)
    {
        for (int batch = 0; ; batch++)
        {
            foreach (var shape in DrawShapes(64 << Math.Min(batch, 10), RandomStream.Key((long)key, batch), (lowRank, highRank)))
                yield return shape;
        }
    }

    private IEnumerable<Grain> Scatter(Box box, PointProcess process, ulong key)
    {
        var random = new RandomStream(key);
        if (process.Dependent is { } centers)
            return centers(box.Grown(Reach), random).Zip(Shapes(RandomStream.Key((long)key)), (center, shape) => shape.At(center.X, center.Y));

        var classes = SizeRanks.Zip(SizeRanks[1..]).Select((ranks, c) => (
            Box: box.Grown(ReachAt(ranks.Second)), Share: ranks.Second - ranks.First, Shapes: Shapes(RandomStream.Key((long)key, c), ranks.First, ranks.Second).GetEnumerator())).ToArray();
        double area = 0;
        double[] below = Array.ConvertAll(classes, c => area += c.Share * c.Box.Area);
        var (at, peak) = process.Intensity ?? ((_, _) => 1, 1);
        return
            from _ in process.FixedCount is null ? PointProcess.Times(peak * area, random) : Enumerable.Range(0, int.MaxValue)
            let own = classes[Sample.CountUpTo(below, area * random.NextDouble())]
            let center = own.Box.Draw(random)
            where at(center.X, center.Y) is var here && (here == peak || random.NextDouble() * peak < here) && own.Shapes.MoveNext()
            select own.Shapes.Current.At(center.X, center.Y);
    }

    private static bool Reaches(Window window, in Grain grain)
    {
        if (window.Contains(grain.Axis.X0, grain.Axis.Y0))
            return true;
        foreach (var edge in window.Edges)
        {
            if (grain.Hits(edge))
                return true;
        }

        return false;
    }
}
