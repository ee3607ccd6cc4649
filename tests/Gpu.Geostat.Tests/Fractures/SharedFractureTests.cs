using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Resampling;
using MathNet.Numerics;
using Window = Gpu.Geostat.Fractures.Window;

namespace Gpu.Geostat.Tests.Fractures;

/// <summary>The chance that one object meets several conditions.</summary>
[Parallelizable]
public class SharedFractureTests
{
    private const int Runs = 3000;

    /// <summary>The patterns are measured to about 1 % each, which moves a probability by less than this.</summary>
    private const double PatternError = 0.01;

    private static readonly Window Square = new(0, 0, 20, 20);

    /// <summary>
    /// Two stretches of length ε face each other at a distance d. For sticks of length l with the density f per radian
    /// along that line, m₁₂ = λ f ε² (l − d) / d as ε shrinks, and m₁ = λ ε l E|cos|.
    /// </summary>
    [Test]
    public void TwoCrossingsShareAFractureAsTheClosedFormSays(
        [Values(0.02, 1e-6)] double stretch,
        [Values(0, 3)] double kappa
    )
    {
        double Density(double radians) =>
            Math.Exp(kappa * Math.Cos(2 * radians)) / (Math.PI * SpecialFunctions.BesselI0(kappa));
        double meanCosine = Integrate.OnClosedInterval(t => Density(t) * Math.Cos(t), -Math.PI / 2, Math.PI / 2);
        double both = 0.02 * Density(0) * stretch * stretch * (10 - 2) / 2;
        double one = 0.02 * stretch * 10 * meanCosine;

        var model = new FractureModel(Invariant($"vonmises(mean=0, kappa={kappa})"), "10");
        Segment[] probes = [new(10, 9, 10 + stretch, 9), new(10, 11, 10 + stretch, 11)];
        int[][] patterns = Conditioned(model, 0.02, probes);
        Expect.Mean(
            patterns.Select(run => run.Contains(0b11) ? 1.0 : 0),
            ChanceOfSharing(both, one),
            bias: PatternError
        );
        Assert.That(model.TypedNotes, Is.Empty);
    }

    /// <summary>Discs of radius 1 that cover both points have their centers in a lens.</summary>
    [Test]
    public void TwoPointsShareARareDiscAsTheClosedFormSays()
    {
        const double Intensity = 1e-4;
        const double Distance = 1.99;
        double lens = 2 * Math.Acos(Distance / 2) - Distance / 2 * Math.Sqrt(4 - Distance * Distance);
        Condition[] conditions =
        [
            new(new Segment(9, 9, 9, 9), true),
            new(new Segment(9, 9 + Distance, 9, 9 + Distance), true),
        ];
        var model = new DiscModel("1");
        double IsShared(int run) =>
            model
                .Simulate(Square, PointProcess.Poisson(Intensity), seed: 1, run, conditions)
                .Any(disc =>
                    conditions.All(point => double.Hypot(disc.X - point.Probe.X0, disc.Y - point.Probe.Y0) <= 1)
                )
                ? 1
                : 0;
        Expect.Mean(
            Data.Many(Runs, IsShared),
            ChanceOfSharing(Intensity * lens, Intensity * Math.PI),
            bias: PatternError
        );
    }

    [Test]
    public void ThreeCrossingsMatchRejectionSampling([Values] bool isFromMap)
    {
        const double Intensity = 0.06;
        var model = new FractureModel("uniform", "lognormal(mu=1.5, sigma=0.5)", PairCopula.Parse("frank(theta=5)"));
        if (isFromMap)
            model = new FractureModel(Maps.Of(model, new Window(0, 0, 30, 30), p21: 1, realization: 0).WithSets(2));

        Segment[] probes = [new(9.5, 9, 10.3, 9), new(9.8, 10.5, 10.4, 10.6), new(10, 12, 10.9, 12)];
        int[][] rejected =
        [
            .. Unconditional(model, Intensity, probes)
                .Where(run => run.Aggregate(0, (met, pattern) => met | pattern) == 0b111)
                .Take(600),
        ];
        int[][] conditioned = Conditioned(model, Intensity, probes);
        for (int pattern = 1; pattern <= 0b111; pattern++)
        {
            double expected = conditioned.Share(run => run.Contains(pattern));
            Assert.That(
                rejected.Share(run => run.Contains(pattern)),
                Is.EqualTo(expected).Within(Expect.BinomialTolerance(expected, trials: 500)),
                $"pattern {pattern}"
            );
        }
    }

    /// <summary>
    /// The state's weight is summed over all 2⁷ states. Own grains are rare, so that a change of partners is hard, and
    /// the last probe has none.
    /// </summary>
    [Test]
    public void TheChainMatchesEnumeration()
    {
        (int[] Hits, double Expected)[] shared =
        [
            ([0, 2], 3e-7),
            ([1, 3], 2e-7),
            ([0, 3], 1e-7),
            ([1, 2], 2e-7),
            ([0, 2, 4], 1e-10),
            ([3, 4], 4e-7),
            ([1, 3, 4], 2e-10),
        ];
        double[] own = [1e-4, 2e-4, 1e-4, 3e-4, 0];
        double WeightOf(int state)
        {
            var present = shared.Where((_, pattern) => (state >> pattern & 1) == 1).ToArray();
            IEnumerable<int> left = Enumerable.Range(0, own.Length).Except(present.SelectMany(pattern => pattern.Hits));
            return present
                .Select(pattern => pattern.Expected)
                .Concat(left.Select(probe => own[probe]))
                .Aggregate(1.0, (a, b) => a * b);
        }

        SharingChain.Odds odds = OddsOf(
            [.. shared, .. own[..4].Select((expected, probe) => (new[] { probe }, expected))],
            probes: 5
        );
        var notes = new NoteList();
        int sweeps = ConditionedGrains.SweepsFor(odds, notes);
        HitPattern[][] runs = Data.Many(1500, run =>
        {
            var chain = new SharingChain(odds, new RandomStream((ulong)run));
            chain.Run(sweeps);
            return chain.Present.ToArray();
        });

        double[] weights = Data.Many(1 << shared.Length, WeightOf);
        foreach ((int pattern, HitPattern each) in odds.Shared.Index())
        {
            double exact = weights.Where((_, state) => (state >> pattern & 1) == 1).Sum() / weights.Sum();
            Assert.That(
                runs.Share(run => run.Contains(each)),
                Is.EqualTo(exact).Within(Expect.BinomialTolerance(exact, runs.Length))
            );
        }
        Assert.That(notes.ToArray(), Is.Empty);
    }

    /// <summary>
    /// With no grains of their own, four probes can change partners only through a very rare third grain.
    /// </summary>
    [Test]
    public void AChainThatCannotChangePartnersGetsAWarning()
    {
        var notes = new NoteList();
        ConditionedGrains.SweepsFor(
            OddsOf([([0, 2], 1e-9), ([1, 3], 1e-9), ([0, 3], 1e-9), ([1, 2], 1e-9)], probes: 4),
            notes
        );
        Expect.Warning(notes.ToArray(), "has not converged for 4");
    }

    /// <summary>One disc can cover any two of these points, and 900 have 400,000 pairs.</summary>
    [Test]
    public void TooManyPairsToMeasureGetAWarning()
    {
        const int Side = 30;
        Condition[] conditions = Data.Many(Side * Side, point =>
        {
            (int row, int column) = Math.DivRem(point, Side);
            return new Condition(new Segment(column, row, column, row), IsHit: true);
        });
        var notes = new NoteList();
        HitPatterns.Find(
            new BooleanModel(radiusAt: _ => 1000, notes),
            IntensityField.Constant(1e-6),
            conditions,
            notes
        );
        Expect.Warning(notes.ToArray(), "900 crossings have too many pairs");
    }

    /// <summary>With p = 1 − exp(−m₁₂), it is p / (p + (1 − p)(1 − exp(m₁₂ − m₁))²).</summary>
    private static double ChanceOfSharing(double both, double one)
    {
        double p = -SpecialFunctions.Expm1(-both);
        return p / (p + (1 - p) * Math.Pow(SpecialFunctions.Expm1(both - one), 2));
    }

    private static SharingChain.Odds OddsOf((int[] Hits, double Expected)[] patterns, int probes) =>
        new(
            Array.ConvertAll(patterns, pattern => new HitPattern(pattern.Hits, Grains: [], [pattern.Expected])),
            probes
        );

    /// <summary>For each fracture, a bit for each probe that it meets.</summary>
    private static int[] PatternsOf(IEnumerable<Segment> fractures, Segment[] probes) =>
        [.. fractures.Select(fracture => probes.Select((probe, bit) => fracture.Meets(probe, 0) ? 1 << bit : 0).Sum())];

    /// <summary>
    /// A network serves for several trials, at places so far apart that hardly a fracture reaches two.
    /// </summary>
    private static IEnumerable<int[]> Unconditional(FractureModel model, double intensity, Segment[] probes)
    {
        const int Places = 20;
        const double Spacing = 10;
        var window = new Window(8, 8, 8 + Places * Spacing, 13);
        for (int run = 0; ; run++)
        {
            List<Segment> fractures = model.Simulate(window, PointProcess.Poisson(intensity), seed: 2, run).Pieces;
            for (double shift = 0; shift < Places * Spacing; shift += Spacing)
            {
                Segment[] moved = Array.ConvertAll(probes, probe =>
                    probe with
                    {
                        X0 = probe.X0 + shift,
                        X1 = probe.X1 + shift,
                    }
                );
                yield return PatternsOf(
                    fractures.Where(fracture => moved.Any(probe => fracture.Meets(probe, 0))),
                    moved
                );
            }
        }
    }

    private static int[][] Conditioned(FractureModel model, double intensity, Segment[] probes)
    {
        Condition[] conditions = Array.ConvertAll(probes, probe => new Condition(probe, IsHit: true));
        int[][] patterns = Data.Many(Runs, run =>
            PatternsOf(model.Simulate(Square, PointProcess.Poisson(intensity), seed: 1, run, conditions).Pieces, probes)
        );
        Assert.That(
            patterns.Select(run => run.Aggregate(0, (met, pattern) => met | pattern)),
            Is.All.EqualTo((1 << probes.Length) - 1)
        );
        return patterns;
    }
}
