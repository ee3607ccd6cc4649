using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// Draws grains that meet one probe, or two at once, however short the probes are. The sum of their weights estimates
/// how many such grains there are at one center per unit area. Some may miss, and the caller drops those.
/// </summary>
internal static class ProbeGrains
{
    /// <summary>Each size class gets draws in proportion to how much its grains meet.</summary>
    public static List<WeightedGrain> Around(BooleanModel model, Segment probe, int count, ulong key)
    {
        var random = new RandomStream(key);
        return
        [
            .. ShapesOfAllSizes(model, count, key)
                .Select(shape =>
                    model.AreDiscs ? DiscAt(shape, probe, probe, random) : SegmentAt(shape, probe, random)
                ),
        ];
    }

    /// <summary>Segments are drawn only with the azimuths that lead from the one probe to the other.</summary>
    public static List<WeightedGrain> Through(BooleanModel model, Segment first, Segment second, int count, ulong key)
    {
        var random = new RandomStream(key);
        if (model.AreDiscs)
            return [.. ShapesOfAllSizes(model, count, key).Select(shape => DiscAt(shape, first, second, random))];

        (FractureLaw Law, Interval Ranks)[] parts =
        [
            .. from law in model.Laws
            from azimuths in AzimuthsBetween(first, second)
            select (law, new Interval(law.RankOfAzimuth(azimuths.Low), law.RankOfAzimuth(azimuths.High))),
        ];
        double[] shares = Array.ConvertAll(parts, part => part.Law.Share * (part.Ranks.High - part.Ranks.Low));
        List<WeightedGrain> grains = [];
        foreach (int index in Arrays.IndicesWhere(parts.Length, index => shares[index] > 0))
        {
            (FractureLaw law, Interval ranks) = parts[index];
            int draws = (int)Math.Ceiling(count * shares[index] / shares.Sum());
            double RankOf(int draw) => double.Lerp(ranks.Low, ranks.High, (draw + random.NextDouble()) / draws);
            foreach (WeightedGrain shape in law.DrawAt(Arrays.From(draws, RankOf), RandomStream.Key((long)key, index)))
            {
                WeightedGrain ofPart = shape with { Weight = shape.Weight * shares[index] / draws };
                grains.Add(SegmentThrough(ofPart, first, second, random));
            }
        }
        return grains;
    }

    private static IEnumerable<WeightedGrain> ShapesOfAllSizes(BooleanModel model, int count, ulong key)
    {
        Interval[] classes = BooleanModel.SizeClasses;
        double Importance(Interval ranks) =>
            (ranks.High - ranks.Low) * Math.Pow(model.ReachAt(ranks.Middle), model.AreDiscs ? 2 : 1);
        double total = classes.Sum(Importance);
        foreach ((int index, Interval ranks) in classes.Index())
        {
            int draws = (int)Math.Ceiling(count * Importance(ranks) / total);
            foreach (Grain shape in model.DrawShapes(draws, RandomStream.Key((long)key, index), ranks))
                yield return new WeightedGrain(shape, (ranks.High - ranks.Low) / draws);
        }
    }

    /// <summary>
    /// The azimuths from points of the one probe to points of the other: two ranges if they pass north.
    /// </summary>
    private static Interval[] AzimuthsBetween(Segment first, Segment second)
    {
        if (first.Meets(second, within: 0))
            return [new Interval(0, 180)];

        // The extreme directions join two ends, and lie within a half turn either way of that between the middles.
        var middles = Segment.Between(first.At(0.5), second.At(0.5));
        double TurnTo(Segment join)
        {
            double clockwise = middles.Dy * join.Dx - middles.Dx * join.Dy;
            return 180 * double.Atan2Pi(clockwise, middles.Dx * join.Dx + middles.Dy * join.Dy);
        }
        double[] ends = [0, 1];
        double[] turns = [.. from a in ends from b in ends select TurnTo(Segment.Between(first.At(a), second.At(b)))];

        double low = Circular.Angles.Wrap(middles.Azimuth + turns.Min(), 180);
        double high = low + turns.Max() - turns.Min();
        return high <= 180 ? [new Interval(low, high)] : [new Interval(low, 180), new Interval(0, high - 180)];
    }

    /// <summary>The center is a point of the parallelogram that the two segments span.</summary>
    private static WeightedGrain SegmentAt(WeightedGrain shape, Segment probe, RandomStream random)
    {
        Segment axis = shape.Grain.Axis;
        (double x, double y) = probe.At(random.NextDouble());
        (double dx, double dy) = axis.At(random.NextDouble());
        double area = Math.Abs(probe.Dx * axis.Dy - probe.Dy * axis.Dx);
        return new WeightedGrain(shape.Grain.MovedTo(x + dx, y + dy), shape.Weight * area);
    }

    /// <summary>
    /// Picks one of the parallel lines that cross both probes, and then a place along it that reaches both.
    /// </summary>
    private static WeightedGrain SegmentThrough(WeightedGrain shape, Segment first, Segment second, RandomStream random)
    {
        // In this frame x runs along the fracture, and y across it.
        double azimuth = shape.Grain.Axis.Azimuth;
        Segment a = first.InFrame(first.At(0), azimuth);
        Segment b = second.InFrame(first.At(0), azimuth);
        Box both = Box.Around([a]).Within(Box.Around([b]));
        if (!(both.Height > 0))
            return shape with { Weight = 0 };

        double y = both.South + both.Height * random.NextDouble();
        double room = Math.Max(0, shape.Grain.Axis.Length - Math.Abs(a.XAt(y) - b.XAt(y)));
        double x = (a.XAt(y) + b.XAt(y)) / 2 + room * (random.NextDouble() - 0.5);
        return Placed(shape, (x, y), first.At(0), azimuth, area: both.Height * room);
    }

    /// <summary>The center is a point of the boxes around both probes, along the line between them.</summary>
    private static WeightedGrain DiscAt(WeightedGrain shape, Segment first, Segment second, RandomStream random)
    {
        double azimuth = Segment.Between(first.At(0.5), second.At(0.5)).Azimuth;
        Box CentersFor(Segment probe) => Box.Around([probe.InFrame(first.At(0), azimuth)]).Grown(shape.Grain.Radius);
        Box both = CentersFor(first).Within(CentersFor(second));
        return Placed(shape, both.Draw(random), first.At(0), azimuth, both.Area);
    }

    /// <summary>The shape at a center in the frame of <see cref="Segment.InFrame"/>, drawn from some area.</summary>
    private static WeightedGrain Placed(
        WeightedGrain shape,
        (double X, double Y) center,
        (double X, double Y) origin,
        double azimuth,
        double area
    )
    {
        (double east, double north) = double.SinCosPi(azimuth / 180);
        double x = origin.X + center.X * east - center.Y * north;
        double y = origin.Y + center.X * north + center.Y * east;
        return new WeightedGrain(shape.Grain.MovedTo(x, y), shape.Weight * area);
    }
}
