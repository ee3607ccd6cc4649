using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Fields;

public class ConditionalFieldTests
{
    private static readonly SimulationOptions FewWaves = new() { Waves = WaveSampling.Stratified(2048) };

    [Category("Reference")]
    [TestCase("simple", SimulationMethod.Spectral)]
    [TestCase("ordinary", SimulationMethod.Spectral)]
    [TestCase("linear", SimulationMethod.Spectral)]
    [TestCase("ordinary", SimulationMethod.Cholesky)]
    public void TheEnsembleConvergesToGstatsKriging(string name, SimulationMethod method)
    {
        CsvRow[] rows = [.. Csv.Shared("expected/meuse-kriging.csv", name).Where((_, row) => row % 10 == 0)];
        Trend? trend = name switch
        {
            "simple" => Trend.Known(5.9),
            "linear" => Trend.Linear,
            _ => null,
        };
        var field = new RandomField(Data.MeuseModel, seed: 1, FewWaves with { Method = method });
        CheckMoments(
            field.ConditionOn(Data.Meuse, new KrigingOptions { Trend = trend }),
            rows.Points(),
            rows.Column("mean"),
            rows.Column("variance")
        );
    }

    [Test]
    public void WithMeasurementErrorTheEnsembleMatchesKrigingOnTheSamplesToo()
    {
        var options = new KrigingOptions { MeasurementError = 0.2 };
        PointSet points = Data.Meuse.Points.Select([0, 50, 100]);
        IReadOnlyList<Predictive> kriged = new Predictor(Data.MeuseModel, Data.Meuse, options).Predict(points);
        RandomField field = new RandomField(Data.MeuseModel, seed: 1, FewWaves).ConditionOn(Data.Meuse, options);
        CheckMoments(field, points, [.. kriged.Select(each => each.Mean)], [.. kriged.Select(each => each.Variance)]);
    }

    [Test]
    public void RealizationsApproachTheDataContinuously(
        [Values(null, 20)] int? neighbors,
        [Values("gaussian", "v(m=0.5, k=2)")] string copula,
        [Values(Backends.Portable, Backends.OpenCl)] string device
    )
    {
        FieldModel model = Data.Model("matern(range=30, nu=1.5)", "normal(mean=3, sd=1)", copula);
        SampleSet samples = Data.Observe(model, Data.Scattered(60, 100));
        RandomField field = new RandomField(model, seed: 9).ConditionOn(
            samples,
            new KrigingOptions { Neighbors = neighbors }
        );

        // On the samples themselves, values are simply copied.
        var beside = new PointSet([.. samples.Points.Axis(0).Select(x => x + 1e-5)], samples.Points.Axis(1));
        Assert.That(field.Evaluate(0, beside, Backends.Compute(device)), Is.EqualTo(samples.Values).Within(5e-3));
        Assert.That(field.Evaluate(0, samples.Points), Is.EqualTo(samples.Values).Within(1e-6));
    }

    [Test]
    public void AHundredThousandSamplesLeaveNoSeams()
    {
        FieldModel model = Data.Model("matern(range=20, nu=1.5)");
        SampleSet samples = Data.Observe(model, Data.Scattered(100_000, 1000));
        RandomField field = new RandomField(model, seed: 4).ConditionOn(samples);
        var line = new Grid([20000, 1], [0.002], [400, 500]);
        var tiled = new LayerArrays(line);
        field.Simulate(line, new Ensemble(1) { Realizations = tiled, MemoryBytes = 1 << 20 });

        // A jump shows in the second differences, which for this smooth model are otherwise as small as float32
        // rounding.
        double[] values = [.. tiled[0]];
        double[] secondDifferences = Data.Many(values.Length - 2, i => values[i] - 2 * values[i + 1] + values[i + 2]);
        Expect.AllBelow(secondDifferences.Select(Math.Abs), 1e-3);

        SampleSet two = samples.Select([5, 99_999]);
        Assert.That(field.Evaluate(0, two.Points), Is.EqualTo(two.Values).Within(1e-6));
    }

    [Test]
    public void AGaussianModelWithNoNuggetStaysBoundedAndSaysWhatItAdded()
    {
        RandomField field = new RandomField(CovarianceModel.Parse("gaussian(range=1500, sill=0.6)")).ConditionOn(
            Data.Meuse
        );
        Assert.That(field.Evaluate(0, Grid.Covering(Data.Meuse.Points, [100])), Is.All.InRange(0, 12));
        Assert.That(
            field.TypedNotes.Single(note => note.Kind == NoteKind.Stabilization).Statement,
            Does.Contain("to its diagonal")
        );
    }

    [Test]
    public void RealizationsKeepTheCopulasAsymmetry(
        [Values(SimulationMethod.Spectral, SimulationMethod.Sequential)] SimulationMethod method
    )
    {
        FieldModel model = Data.Model("exponential(range=12)", "uniform", "v(m=0)");
        var grid = new Grid(36, 36);
        PointSet everySeventh = Data.NodesOf(new Grid(6, 6, cell: 7));
        double AsymmetryOf(int seed)
        {
            SampleSet samples = Data.Observe(model, everySeventh, 100 + seed);
            float[] values = new RandomField(model, seed, new SimulationOptions { Method = method })
                .ConditionOn(samples)
                .Evaluate(0, grid);
            Assert.That(values[7 * 36 + 7], Is.EqualTo(samples.Values[7]).Within(1e-6), "the sample at (7, 7)");
            return Empirical.Asymmetry(values, grid);
        }

        Expect.Mean(Data.Many(30, AsymmetryOf), model.Copula.Asymmetry(model.Latent.Covariance(1)));
    }

    /// <summary>With so few samples and targets, the sequential method's neighborhood holds them all.</summary>
    [TestCase("known", SimulationMethod.Spectral, 0)]
    [TestCase("known", SimulationMethod.Sequential, 0)]
    [TestCase("linear", SimulationMethod.Spectral, 0)]
    [TestCase("linear", SimulationMethod.Cholesky, 30)]
    public void TheEnsembleConvergesToTheTextbookSystem(string mean, SimulationMethod method, double error)
    {
        Site[] sites = Survey.Sites[..12];
        Site[] targets = [new(15, 70), new(60, 30), new(180, -40)];
        TextbookKriging textbook = TextbookKriging.Usual with { MeasurementError = error };
        textbook =
            mean == "known"
                ? textbook with
                {
                    Trend = _ => [],
                    KnownMean = 35,
                }
                : textbook with
                {
                    Trend = site => [1, site.X, site.Y],
                };
        Kriged[] expected = Array.ConvertAll(targets, target => textbook.At(sites, target));

        var options = new KrigingOptions
        {
            Trend = mean == "known" ? Trend.Known(35) : Trend.Linear,
            MeasurementError = error,
        };
        var field = new RandomField(
            CovarianceModel.Parse(TextbookKriging.UsualModel),
            seed: 1,
            FewWaves with
            {
                Method = method,
            }
        );
        CheckMoments(
            field.ConditionOn(Survey.SamplesOf(sites), options),
            Survey.SamplesOf(targets).Points,
            [.. expected.Select(each => each.Mean)],
            [.. expected.Select(each => each.Variance)]
        );
    }

    /// <summary>With a sill of 4 and an error of 1, the sample weighs 4/5 at its own site, nugget included.</summary>
    [Test]
    public void AMeasurementsErrorIsFilteredOutAndItsNuggetIsKept()
    {
        var site = new PointSet([3], [4]);
        var options = new KrigingOptions { Trend = Trend.Known(0), MeasurementError = 1 };
        var field = new RandomField(
            CovarianceModel.Parse("nugget(sill=3) + exponential(sill=1, range=9)"),
            seed: 1,
            FewWaves
        );
        CheckMoments(field.ConditionOn(new SampleSet(site, [10]), options), site, means: [8], variances: [0.8]);
    }

    [Test]
    public void ASampleOnANodeOfAnyGridIsHonoredThroughTheNugget()
    {
        var grid = new Grid([6, 5], [2.5, 0.5], origin: [-100, 40]);
        var sample = new SampleSet(new PointSet([-100 + 3 * 2.5], [40 + 2 * 0.5]), [7]);
        var field = new RandomField(CovarianceModel.Parse("nugget + exponential(range=9)"));
        Assert.That(field.ConditionOn(sample).Evaluate(0, grid)[2 * 6 + 3], Is.EqualTo(7));
    }

    /// <summary>
    /// Given one sample, the target's Gaussian value is a mixture over the sample's two branches. Each weighs its normal
    /// density over the V's slope there, which is 1 on the lower arm and k on the upper.
    /// </summary>
    [Test]
    public void UnderALopsidedVEachBranchOfASampleHasItsWeight(
        [Values(SimulationMethod.Cholesky, SimulationMethod.Sequential)] SimulationMethod method
    )
    {
        const double Slope = 4;

        // At this rank neither branch is much the likelier.
        const double Rank = 0.4;
        double rho = Math.Exp(-0.25);
        FieldModel model = Data.Model("exponential(scale=4)", "uniform", Invariant($"v(m=0, k={Slope})"));
        Preimages sample = model.Copula.PreimagesOf(Textbook.PhiInverse(Rank));
        Preimages median = model.Copula.PreimagesOf(0);
        double BelowMedianGiven(double g)
        {
            var given = new Normal(rho * g, Math.Sqrt(1 - rho * rho));
            return given.CumulativeDistribution(median.Upper) - given.CumulativeDistribution(median.Lower);
        }

        double lower = Normal.PDF(0, 1, sample.Lower);
        double upper = Normal.PDF(0, 1, sample.Upper) / Slope;
        double expected =
            (lower * BelowMedianGiven(sample.Lower) + upper * BelowMedianGiven(sample.Upper)) / (lower + upper);

        const int Count = 3000;
        var target = new PointSet([1], [0]);
        var layers = new LayerArrays(target);
        new RandomField(model, seed: 1, new SimulationOptions { Method = method })
            .ConditionOn(new SampleSet(new PointSet([0], [0]), [Rank]))
            .Simulate(target, new Ensemble(Count) { Realizations = layers });
        Expect.Mean(Data.Many(Count, realization => layers[realization][0] <= 0.5 ? 1.0 : 0), expected);
    }

    /// <summary>Ordinary kriging is simple kriging about the estimated mean, which is how this method takes it.</summary>
    [Test]
    public void WithAnUnknownMeanSequentialRealizationsCenterOnOrdinaryKriging()
    {
        const int Count = 1000;
        Site[] sites = Survey.Sites[..12];
        var target = new PointSet([60], [30]);
        var layers = new LayerArrays(target);
        var sequential = new SimulationOptions { Method = SimulationMethod.Sequential };
        new RandomField(CovarianceModel.Parse(TextbookKriging.UsualModel), seed: 1, sequential)
            .ConditionOn(Survey.SamplesOf(sites))
            .Simulate(target, new Ensemble(Count) { Realizations = layers });
        Expect.Mean(
            Data.Many(Count, realization => layers[realization][0]),
            TextbookKriging.Usual.At(sites, new Site(60, 30)).Mean
        );
    }

    [Test]
    public void InNeighborhoodsSequentialRealizationsCenterOnTheSamplesMeanFarFromThem()
    {
        const int Count = 500;
        var far = new PointSet([5000], [5000]);
        var layers = new LayerArrays(far);
        var sequential = new SimulationOptions { Method = SimulationMethod.Sequential };
        new RandomField(CovarianceModel.Parse(TextbookKriging.UsualModel), seed: 1, sequential)
            .ConditionOn(Survey.SamplesOf(Survey.Sites), new KrigingOptions { Neighbors = 8 })
            .Simulate(far, new Ensemble(Count) { Realizations = layers });
        Expect.Mean(Data.Many(Count, realization => layers[realization][0]), Survey.Sites.Average(site => site.Value));
    }

    private static void CheckMoments(RandomField field, PointSet points, double[] means, double[] variances)
    {
        const int Count = 1000;
        var layers = new LayerArrays(points);
        field.Simulate(points, new Ensemble(Count) { Realizations = layers });
        for (int node = 0; node < points.Count; node++)
        {
            double[] values = Data.Many(Count, realization => layers[realization][node]);
            Expect.Mean(values, means[node], "mean");
            Expect.Mean(values.Select(value => Math.Pow(value - means[node], 2)), variances[node], "variance");
        }
    }
}
