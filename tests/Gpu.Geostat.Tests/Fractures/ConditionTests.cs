using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class ConditionTests
{
    private const int Runs = 600;

    private static readonly Window Square = new(0, 0, 4, 4);
    private static readonly PointProcess Centers = PointProcess.Poisson(0.3);
    private static readonly DiscModel Discs = new("gamma(shape=20, scale=0.05)");
    private static readonly FractureModel Sticks = new("uniform", "gamma(shape=20, scale=0.1)");

    [Test]
    public void ConditionalRunsMatchRejectionSampling([Values] bool discs)
    {
        // Discs can cover points, while sticks need stretches to cross.
        double half = discs ? 0 : 0.5;
        var left = new Segment(1.5, 2 - half, 1.5, 2 + half);
        var right = new Segment(2.3, 2 - half, 2.3, 2 + half);
        var free = new Segment(2, 3, 2 + half, 3);
        Condition[] conditions = [new(left, true), new(right, true), new(free, false)];
        bool Honors(Grain[] grains) =>
            Crossing(grains, left) > 0 && Crossing(grains, right) > 0 && Crossing(grains, free) == 0;

        IEnumerable<Grain[]> unconditional = Enumerable
            .Range(1000, 1 << 20)
            .Select(run => Simulate(discs, run, conditions: null));
        Grain[][] accepted = [.. unconditional.Where(Honors).Take(Runs)];
        Grain[][] chained = Data.Many(Runs, run => Simulate(discs, run, conditions));
        Assert.That(chained.All(Honors), Is.True);

        void Compare(Func<Grain[], double> statistic) =>
            Expect.Mean(chained.Zip(accepted, (a, b) => statistic(a) - statistic(b)), 0);
        Compare(grains => Crossing(grains, left));
        Compare(grains => Crossing(grains, left, right));
        Compare(grains => grains.Length);
    }

    [Test]
    public void ImpossibleConditionsEndWithAMessage()
    {
        Condition[] coveredPointOnFreeStretch =
        [
            new(new Segment(5, 5, 5, 5), true),
            new(new Segment(4, 5, 6, 5), false),
        ];
        var model = new DiscModel("1");
        Expect.Refused(
            () =>
                model.Simulate(
                    new Window(0, 0, 10, 10),
                    PointProcess.Poisson(1),
                    conditions: coveredPointOnFreeStretch
                ),
            "cannot be met"
        );
    }

    /// <summary>
    /// Sticks of length 3 at 70° to the probe meet it from a parallelogram of centers, and discs of radius 1.5 from a
    /// rectangle with round ends. Their number is Poisson, given that it is not 0, and their centers are uniform there.
    /// </summary>
    [Test]
    public void OneSlantedProbeIsHitByAPoissonNumberOfGrainsAllAroundIt([Values] bool discs)
    {
        const double Intensity = 0.25;
        const double ProbeLength = 2;
        var probe = Segment.Centered(13, 24, azimuth: 40, ProbeLength);
        var window = new Window(8, 19, 18, 29);
        var centers = PointProcess.Poisson(Intensity);
        Condition[] conditions = [new(probe, true)];
        var ofDiscs = new DiscModel("1.5");
        var ofSticks = new FractureModel("110", "3");
        (double X, double Y)[] CentersOfHits(int run)
        {
            if (discs)
            {
                var all = ofDiscs.Simulate(window, centers, seed: 1, run, conditions);
                IEnumerable<(double X, double Y)> places = all.Select(disc => (disc.X, disc.Y));
                return [.. places.Where(place => probe.SquaredGap(place.X, place.Y) <= 1.5 * 1.5)];
            }

            List<Segment> sticks = ofSticks.Simulate(window, centers, seed: 1, run, conditions).Pieces;
            return [.. sticks.Where(stick => stick.Meets(probe, within: 0)).Select(stick => stick.At(0.5))];
        }

        double area = discs ? 3 * ProbeLength + Math.PI * 1.5 * 1.5 : 3 * ProbeLength * double.SinPi(70 / 180.0);
        double unconditionalMean = Intensity * area;
        (double X, double Y)[][] runs = Data.Many(Runs, CentersOfHits);
        Expect.Mean(runs.Select(hits => (double)hits.Length), unconditionalMean / (1 - Math.Exp(-unconditionalMean)));
        Expect.Mean(runs.SelectMany(hits => hits).Select(center => center.X), 13);
        Expect.Mean(runs.SelectMany(hits => hits).Select(center => center.Y), 24);
    }

    [Test]
    public void AProbeThatEndsOutsideTheWindowIsRefused()
    {
        Condition[] conditions = [new(new Segment(1, 1, 5, 1), true)];
        Expect.Refused(() => Sticks.Simulate(Square, Centers, conditions: conditions), "does not lie within");
    }

    /// <summary>How many grains hit all of the probes.</summary>
    private static int Crossing(Grain[] grains, params Segment[] probes) =>
        grains.Count(grain => probes.All(probe => grain.Hits(probe)));

    private static Grain[] Simulate(bool discs, int run, Condition[]? conditions)
    {
        if (discs)
        {
            return
            [
                .. Discs
                    .Simulate(Square, Centers, seed: 1, run, conditions)
                    .Select(disc => Grain.Disc(disc.Radius).MovedTo(disc.X, disc.Y)),
            ];
        }

        return
        [
            .. Sticks
                .Simulate(Square, Centers, seed: 1, run, conditions)
                .Pieces.Select(piece => new Grain(piece, Radius: 0, Attributes: [])),
        ];
    }
}
