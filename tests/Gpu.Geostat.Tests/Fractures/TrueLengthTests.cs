using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;
using MathNet.Numerics;
using Window = Gpu.Geostat.Fractures.Window;

namespace Gpu.Geostat.Tests.Fractures;

/// <summary>Maps are simulated from known laws, and what is estimated from them is compared with those.</summary>
[Parallelizable]
public class TrueLengthTests
{
    private const int MapCount = 16;

    [TestCase(0, 0, 200 * 40, 200)]
    [TestCase(90, 0, 200 * 40, 40)]
    [TestCase(0, 15, 200 * 25, 200)]
    [TestCase(0, 41, 0, 0)]
    public void ARectangleHasItsExposure(double azimuth, double minimum, double area, double width)
    {
        Exposure exposure = minimum == 0 ? Exposure.Of(Maps.Strip, azimuth) : Exposure.Of(Maps.Strip, azimuth, minimum);
        Assert.That(new[] { exposure.Area, exposure.Width }, Is.EqualTo(new[] { area, width }).Within(1e-6));
    }

    [Test]
    public void TheExposureIsTheNumberOfTracesOnAnyPolygon([Values(0, 12)] double minimum)
    {
        var sticks = new FractureModel("35", "30");
        double CountOf(int run) =>
            sticks.Simulate(Maps.Irregular, PointProcess.Poisson(0.02), seed: 1, run).Lengths.Count(x => x >= minimum);
        Exposure exposure = minimum == 0 ? Exposure.Of(Maps.Irregular, 35) : Exposure.Of(Maps.Irregular, 35, minimum);
        Expect.Mean(Data.Many(200, CountOf), 0.02 * exposure.To(30 - minimum));
    }

    [Test]
    public void TheMeanExcessIsTheIntegralOfTheShareAbove(
        [Values(
            Maps.Lognormal,
            "gamma(shape=2, scale=9)",
            "weibull(shape=0.8, scale=9)",
            "exponential(mean=9)",
            "powerlaw(exponent=4, min=5)",
            "powerlaw(exponent=2, min=5, max=80)"
        )]
            string text,
        [Values(0, 3, 40)] double x
    )
    {
        var law = Marginal.Parse(text);
        double[] breaks = [x, Math.Max(x, 5), 80, 1000, 100_000];
        double expected = breaks
            .Zip(breaks.Skip(1), (from, to) => Integrate.OnClosedInterval(l => 1 - law.Cdf(l), from, to))
            .Sum();
        Assert.That(LengthLaws.ExcessOver(law, x), Is.EqualTo(expected).Within(1e-5));
    }

    /// <summary>
    /// The mean length must come back within 5 %, and percolation within 0.1. The mean trace is compared with that of
    /// the same maps, which leaves little sampling error.
    /// </summary>
    [TestCase(Maps.Lognormal, nameof(Maps.Square), 0.25)]
    [TestCase("weibull(shape=0.8, scale=14)", nameof(Maps.Irregular), 0.22)]
    [TestCase("powerlaw(exponent=2.2, min=4, max=150)", nameof(Maps.Strip), 0.3)]
    [TestCase("30", nameof(Maps.Square), 0.2)]
    public void AMapGivenBackKeepsItsLengthsAndItsPercolation(string length, string windowName, double p21)
    {
        Window window = Maps.Named(windowName);
        var truth = new FractureModel("uniform", length);
        FractureNetwork[] maps = Data.Many(40, map => Maps.Of(truth, window, p21, map));
        FractureModel[] models = Array.ConvertAll(maps, map => new FractureModel(map));
        FractureNetwork[] again = Data.Many(400, run =>
            Maps.Of(models[run % 40], window, maps[run % 40].P21, run, seed: 2)
        );
        static double MeanTrace(FractureNetwork[] networks) => networks.Average(network => network.Lengths.Average());
        static double Percolation(FractureNetwork[] networks) =>
            networks
                .Select(network => new Connectivity(network, 0))
                .Average(links => (links.SpansX ? 0.5 : 0) + (links.SpansY ? 0.5 : 0));

        Assert.That(models.Average(model => model.MeanLength), Is.EqualTo(truth.MeanLength).Within(5).Percent);
        Assert.That(MeanTrace(again), Is.EqualTo(MeanTrace(maps)).Within(2).Percent);
        Assert.That(
            Percolation(again),
            Is.EqualTo(Percolation(Data.Many(400, run => Maps.Of(truth, window, p21, run)))).Within(0.1)
        );
    }

    [TestCase(Maps.Lognormal, 0)]
    [TestCase(Maps.Lognormal, 10)]
    [TestCase("weibull(shape=0.8, scale=14)", 0)]
    [TestCase("gamma(shape=3, scale=9)", 0)]
    [TestCase("exponential(mean=60)", 0)]
    [TestCase("powerlaw(exponent=2.6, min=6)", 0)]
    public void ALawIsRecoveredFromCutTraces(string text, double minimum)
    {
        var truth = Marginal.Parse(text);
        var model = new FractureModel("uniform", text);
        Marginal FitOne(int map)
        {
            var sample = new TraceSample(Maps.Of(model, Maps.Irregular, p21: 0.6, map).WithMinimumLength(minimum));
            return new LengthLaws(sample).Complete(MarginalSpec.Parse(truth.Name));
        }

        Marginal[] fits = Data.Many(MapCount, FitOne);
        foreach ((string key, double value) in truth.Parameters)
            Expect.Mean(fits.Select(fit => fit.Parameters[key]), value, key);
    }

    [Test]
    public void AicFindsTheLawBehindAMap(
        [Values(Maps.Lognormal, "weibull(shape=4, scale=30)", "powerlaw(exponent=2.5, min=6)")] string text
    )
    {
        FractureNetwork map = Maps.Of(new FractureModel("uniform", text), Maps.Square, p21: 2, realization: 0);
        Assert.That(new TrueFractures(map).CompareLaws()[0].Marginal.Name, Is.EqualTo(Marginal.Parse(text).Name));
    }

    /// <summary>
    /// An exponential law has no memory: from m on, its mean is m more, and its intensity e^(−m / mean) less.
    /// </summary>
    [Test]
    public void WithAMinimumLengthTheStatisticsAreThoseOfTheLongerFractures([Values(0, 8)] double minimum)
    {
        var truth = new FractureModel("vonmises(mean=20, kappa=2)", "exponential(mean=20)");
        FractureNetwork[] maps = Data.Many(MapCount, map =>
            Maps.Of(truth, Maps.Irregular, p21: 1, map).WithMinimumLength(minimum)
        );
        IEnumerable<double> Named(string name) => maps.Select(map => NetworkSummary.Of(map).Named(name));
        double intensity = Math.Exp(-minimum / 20) / 20;
        Expect.Mean(Named("corrected_p20"), intensity);
        Expect.Mean(Named("corrected_length_mean"), minimum + 20);
        Expect.Mean(Named("corrected_p21"), intensity * (minimum + 20));
        Expect.Mean(maps.Select(map => map.P21Beyond(known: null)), intensity * (minimum + 20));
        Expect.Mean(maps.Select(map => new FractureModel(map).MeanLength), minimum + 20);
    }

    /// <summary>The long fractures run across the strip, which both favors and cuts them most.</summary>
    [Test]
    public void TheDependenceOnAzimuthAndApertureIsThatOfTheWholeFractures()
    {
        var glued = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20));
        FractureModel truth = new FractureModel("uniform", Maps.Lognormal, glued).WithAperture(
            "lognormal(mu=0, sigma=0.5)",
            PairCopula.Parse("gaussian(rho=0.9)")
        );
        FractureNetwork[] maps = Data.Many(MapCount, map => Maps.Of(truth, Maps.Strip, p21: 0.8, map));
        var statistics = Array.ConvertAll(maps, map => new TrueFractures(map).Statistics);
        void Check(string name, double expected) =>
            Expect.Mean(statistics.Select(each => each.Named(name)), expected, name);

        (double[] u, double[] v) = glued.Sample(50_000);
        Check("corrected_length_median", Math.Exp(2.7));
        Check("corrected_length_q0.9", Math.Exp(2.7 + 0.7 * Textbook.PhiInverse(0.9)));
        Check("corrected_aperture_mean", Math.Exp(0.125));
        Check("corrected_aperture_length_spearman", 6 / Math.PI * Math.Asin(0.45));
        Check(
            "corrected_circular_linear_correlation",
            RankCorrelation.CircularLinear(Vectors.Scaled(u, 180), v, Periodicity.Axial)
        );

        // E a³ l = exp(2.7 + ½ Var(1.5 g₁ + 0.7 g₂)) decides the flow. Smoothing at degree n takes a few percent off
        // it.
        double Weighted(FractureNetwork network) =>
            network.Attributes[0].Zip(network.Lengths, (a, l) => a * a * a * l).Sum() / network.Lengths.Sum();
        double expected = Math.Exp((1.5 * 1.5 + 2 * 0.9 * 1.5 * 0.7) / 2);
        Expect.Mean(
            maps.Select(
                (map, run) => Weighted(Maps.Of(new FractureModel(map), new Window(0, 0, 300, 300), map.P21, run))
            ),
            expected
        );
    }

    [Test]
    public void TwoExactSetsComeBackWithNothingBetweenThem()
    {
        FractureNetwork SetOf(string azimuth, string length) =>
            Maps.Of(new FractureModel(azimuth, length), Maps.Square, p21: 0.3, 0);
        var map = new FractureNetwork(
            [.. Maps.TracesOf(SetOf("10", "30")), .. Maps.TracesOf(SetOf("100", "5"))],
            Maps.Square
        );
        var model = new FractureModel(map.WithSets());
        FractureNetwork network = Maps.Of(model, new Window(0, 0, 200, 200), map.P21, realization: 0);
        foreach (int trace in Arrays.IndicesWhere(network.Count, trace => network.CutEnds[trace] == 0))
        {
            double[] expected = network.Sets[trace] == 0 ? [10, 30] : [100, 5];
            Assert.That(new[] { network.Azimuths[trace], network.Lengths[trace] }, Is.EqualTo(expected).Within(1e-6));
        }
        Assert.That(network.Sets.Distinct(), Is.EquivalentTo(new[] { 0, 1 }));
    }

    [Test]
    public void OtherUnitsPlacesAndOrdersGiveTheSameEstimate()
    {
        FractureNetwork map = Maps.Of(new FractureModel("uniform", Maps.Lognormal), Maps.Square, p21: 0.3, 0);
        FractureTrace Moved(FractureTrace trace) =>
            new([.. trace.Vertices.Reverse().Select(at => (5e5 + at.X / 1000, 6e6 + at.Y / 1000))]);
        var moved = new FractureNetwork(
            Maps.TracesOf(map).Reverse().Select(Moved),
            new Window(5e5, 6e6, 5e5 + 0.1, 6e6 + 0.1)
        );
        Assert.That(
            1000 * new FractureModel(moved).MeanLength,
            Is.EqualTo(new FractureModel(map).MeanLength).Within(0.05).Percent
        );
    }

    [Test]
    public void AClippedMapIsCorrectedWithoutItsWindowAndWholeTracesAreNot()
    {
        FractureNetwork map = Maps.Of(new FractureModel("uniform", Maps.Lognormal), Maps.Square, p21: 0.3, 0);
        static double Corrected(FractureNetwork network) => NetworkSummary.Of(network).Named("corrected_length_mean");
        Assert.That(Corrected(new FractureNetwork(Maps.TracesOf(map))), Is.EqualTo(Corrected(map)).Within(1e-9));

        var inLargerWindow = new FractureNetwork(Maps.TracesOf(map), new Window(-1, -1, 101, 101));
        Assert.That(Corrected(inLargerWindow), Is.EqualTo(map.Lengths.Average()).Within(1e-9));
        Expect.Warning(inLargerWindow.TypedNotes, "lengths are not corrected");
    }

    /// <summary>Rounding to 0.1 leaves half of the ends on a slanted edge up to 0.07 short of it.</summary>
    [Test]
    public void EndsThatStopShortOfTheBoundaryCountAsCut()
    {
        var triangle = new Window([
            [(0, 0), (170, 23), (61, 140)],
        ]);
        FractureTrace Rounded(FractureTrace trace) =>
            new([.. trace.Vertices.Select(at => (Math.Round(at.X, 1), Math.Round(at.Y, 1)))]);
        double Ratio(int run)
        {
            FractureNetwork exact = Maps.Of(new FractureModel("uniform", Maps.Lognormal), triangle, p21: 0.4, run);
            var rounded = new FractureNetwork(Maps.TracesOf(exact).Select(Rounded), triangle);
            return new TraceSample(rounded).MeanLength / new TraceSample(exact).MeanLength;
        }

        // One end in 200 lies in that rim by chance, and is then taken as cut.
        Expect.Mean(Data.Many(MapCount, Ratio), 1, bias: 1.0 / 200);
    }

    [TestCase(Maps.Lognormal, 100, null)]
    [TestCase(Maps.Lognormal, 25, "too few whole ones")]
    [TestCase("100000", 100, "says nothing of the lengths")]
    [TestCase("powerlaw(exponent=2.1, min=1)", 100, "the law is extrapolated")]
    public void ATailThatTheMapCannotShowGetsAWarning(string length, double side, string? phrase)
    {
        var window = new Window(0, 0, side, side);
        var map = new FractureNetwork(
            Maps.TracesOf(Maps.Of(new FractureModel("uniform", length), window, p21: 0.5, 0)),
            window
        );
        Note[] notes = [.. map.TypedNotes, .. new FractureModel(map).TypedNotes];
        if (phrase is null)
            Assert.That(notes.Select(note => note.Severity), Is.Not.Empty.And.All.EqualTo(NoteSeverity.Information));
        else
            Expect.Warning(notes, phrase);
    }

    [Test]
    public void AWeightedQuantileFunctionKeepsTheMeanAndTheTies()
    {
        double[] values = [7, 1, 3, 3, 3, 20];
        double[] weights = [1, 2, 0.5, 3, 0.5, 3];
        var quantile = new WeightedQuantile(values, weights);
        double[] even = Data.Many(100_000, step => quantile.At((step + 0.5) / 100_000));
        Assert.That(even.Average(), Is.EqualTo(Descriptive.Mean(values, weights)).Within(1e-3));
        Assert.That(even.Share(value => value == 3), Is.EqualTo(0.4).Within(1e-4));
        Assert.That(even, Is.Ordered);
    }

    /// <summary>A set about north has traces at both ends of the range, and none between.</summary>
    [Test]
    public void SmoothedAzimuthsKeepASetsSpread()
    {
        double[] azimuths = new VonMises(0, 20, Periodicity.Axial).Sample(150);
        Func<double, double> quantile = SmoothedAzimuths.Of(azimuths, Arrays.Filled(150, 1.0));
        double[] even = Data.Many(20_000, step => quantile((step + 0.5) / 20_000));
        Assert.That(even, Has.None.InRange(35, 145));
        Assert.That(
            new CircularSummary(even, Periodicity.Axial).Sd,
            Is.EqualTo(new CircularSummary(azimuths, Periodicity.Axial).Sd).Within(3).Percent
        );
    }
}
