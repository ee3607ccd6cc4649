using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Fields;

/// <summary>What the documentation of fields, predictors and sinks promises.</summary>
public class ContractTests
{
    private const long LeastMemory = 1 << 20;

    private static readonly CovarianceModel Model = CovarianceModel.Parse(TextbookKriging.UsualModel);
    private static readonly SampleSet Samples = Survey.SamplesOf(Survey.Sites);
    private static readonly SampleSet First = Survey.SamplesOf(Survey.Sites[..15]);
    private static readonly SampleSet Rest = Survey.SamplesOf(Survey.Sites[15..]);
    private static readonly Grid ManyTiles = new(300, 200);

    [Test]
    public void ConditioningTwiceIsConditioningOnBoth()
    {
        var options = new KrigingOptions { Trend = Trend.Known(20), Neighbors = 10 };
        RandomField twice = new RandomField(Model).ConditionOn(First, options).ConditionOn(Rest);
        var grid = new Grid(9, 9, cell: 10);
        Assert.That(twice.EvaluateFloat64(0, Samples.Points), Is.EqualTo(Samples.Values));
        Assert.That(
            twice.Evaluate(0, grid),
            Is.EqualTo(new RandomField(Model).ConditionOn(Samples, options).Evaluate(0, grid))
        );
    }

    [Test]
    public void SamplesThatCannotJoinTheEarlierOnesAreRefused()
    {
        RandomField field = new RandomField(Model).ConditionOn(First);
        Expect.Refused(() => field.ConditionOn(Rest, new KrigingOptions { MeasurementError = 1 }), "share one");
        Expect.Refused(
            () => field.ConditionOn(Data.Observe("nugget", Data.Scattered(3, 9, dimension: 3))),
            "these have 3"
        );
    }

    [Test]
    public void ASlowSinkOfRealizationsGetsOneCallAtATime()
    {
        var sink = new WatchfulSink();
        new RandomField(Model).Simulate(
            ManyTiles,
            new Ensemble(2)
            {
                Realizations = sink,
                Summary = sink,
                MemoryBytes = LeastMemory,
            }
        );
        Assert.That((sink.Overlaps, sink.Values), Is.EqualTo((0, 4 * ManyTiles.Count)));
    }

    [Test]
    public void ASlowSinkOfPredictionsGetsOneCallAtATime()
    {
        var sink = new WatchfulSink();
        new Predictor(Model, Samples).Predict(ManyTiles, sink, memoryBytes: LeastMemory);
        Assert.That((sink.Overlaps, sink.Values), Is.EqualTo((0, 2 * ManyTiles.Count)));
    }

    [Test]
    public void ASinkThatDoesNotAskForFloat64GetsItsRealizationsInFloat32WithAWarning()
    {
        var sink = new WatchfulSink();
        var field = new RandomField(Model, seed: 0, new SimulationOptions { Mean = 1e9 });
        field.Simulate(new Grid(3, 3), new Ensemble(1) { Realizations = sink });
        Assert.That(sink.Float64Layers, Is.Zero);
        Assert.That(field.TypedNotes.Single().Remedy!.Kind, Is.EqualTo(RemedyKind.UseFloat64));
    }

    [Test]
    public void ALargeMeanIsAddedInFloat64(
        [Values] SimulationMethod method,
        [Values(null, "normal(mean=1e12, sd=1)")] string? marginal
    )
    {
        const string Unit = TextbookKriging.StandardModel;
        var grid = new Grid(12, 9, cell: 5);
        var options = new SimulationOptions { Method = method };
        var large = new RandomField(
            Data.Model(Unit, marginal),
            seed: 1,
            options with
            {
                Mean = marginal is null ? 1e12 : 0,
            }
        );
        float[] aboutZero = new RandomField(Data.Model(Unit), seed: 1, options).Evaluate(0, grid);

        // Float64 has steps of 1.2e-4 there.
        Assert.That(large.EvaluateFloat64(0, grid).Select(value => value - 1e12), Is.EqualTo(aboutZero).Within(2e-4));
        Assert.That(large.TypedNotes, Is.Empty);
        Assert.That(large.Evaluate(0, grid), Is.All.EqualTo(1e12f));
        Assert.That(large.TypedNotes.Single().Kind, Is.EqualTo(NoteKind.Precision));
    }

    [Test]
    public void ASummaryKeepsALargeMeanApartToo()
    {
        LayerArrays Summary(double mean)
        {
            var layers = new LayerArrays(First.Points);
            var statistics = new SummaryStatistics { Quantiles = [0.3], Thresholds = [mean + 2] };
            var field = new RandomField(Model, seed: 1, new SimulationOptions { Mean = mean });
            field.Simulate(First.Points, new Ensemble(20) { Summary = layers, Statistics = statistics });
            return layers;
        }

        LayerArrays large = Summary(1e9);
        LayerArrays small = Summary(0);
        double[] offsets = [1e9, 0, 1e9, 0];
        foreach ((int layer, double offset) in offsets.Index())
            Assert.That(large[layer].Select(value => value - offset), Is.EqualTo(small[layer]).Within(1e-6));
    }

    [Test]
    public void ATrendTooSteepForFloat32IsWarnedOf()
    {
        var steep = new SampleSet(Samples.Points, [.. Survey.Sites.Select(site => 1e5 * site.X + site.Value)]);
        RandomField field = new RandomField(Model).ConditionOn(steep, new KrigingOptions { Trend = Trend.Linear });
        Assert.That(field.Notes, Has.One.StartsWith("Warning: the samples spread over"));
    }

    [Test]
    public void OptionsCheckThemselves()
    {
        Expect.Refused(() => new KrigingOptions { Neighbors = 0 }, "neighbors is 0");
        Expect.Refused(() => new KrigingOptions { Radius = double.NaN }, "radius is NaN");
        Expect.Refused(() => new KrigingOptions { PerOctant = -1 }, "per octant is -1");
        Expect.Refused(() => new KrigingOptions { MeasurementError = -1 }, "cannot be negative");
        Expect.Refused(() => new KrigingOptions { Block = [1, 0] }, "block size is 0");
        Expect.Refused(() => new SimulationOptions { Method = (SimulationMethod)7 }, "Spectral, Cholesky, Sequential");
        Expect.Refused(
            () => new Predictor(Data.Model("nugget"), Samples, method: (PredictionMethod)7),
            "predictor is 7"
        );
    }

    [Test]
    public void OptionsKeepTheirOwnCopiesOfLists()
    {
        double[] numbers = [0.5];
        var kriging = new KrigingOptions { Block = numbers };
        var statistics = new SummaryStatistics { Quantiles = numbers, Thresholds = numbers };
        numbers[0] = 9;
        Assert.That(kriging.Block.Concat(statistics.Quantiles).Concat(statistics.Thresholds), Is.All.EqualTo(0.5));
    }

    [Test]
    public void EveryPredictorWarnsOfTargetsWithNoNeighborsAndChecksItsArguments([Values] PredictionMethod method)
    {
        var options = new KrigingOptions { Radius = 5, Neighbors = 5000 };
        var predictor = new Predictor(
            Data.Model(TextbookKriging.StandardModel, "lognormal(mu=3, sigma=0.5)"),
            Samples,
            options,
            method
        );
        Predictive far = predictor.Predict(new PointSet([900], [900]))[0];
        Assert.That(far.Quantile(0.5), Is.EqualTo(Math.Exp(3)).Within(1e-9));
        Assert.That(predictor.Notes, Has.One.Contain("no samples within the search radius"));
        Expect.Refused(() => far.Quantile(1.5), "probability is 1.5");
        Expect.Refused(() => far.Cdf(double.NaN), "NaN");
    }

    [Test]
    public void AValidationPassesOnTheWarningsOfItsFolds()
    {
        var predictor = new Predictor(Model, Samples, new KrigingOptions { Radius = 1 });
        Assert.That(
            Validation.KFold(predictor, folds: 4).Notes,
            Has.One.Contain("no samples within the search radius")
        );
    }

    [Test]
    public void ASillThatWasLeftAtOneIsPointedOut()
    {
        var zinc = new SampleSet(Data.Meuse.Points, [.. Data.Meuse.Values.Select(Math.Exp)]);
        string expected = Invariant($"variance is {zinc.Values.PopulationVariance():N0} times the model's sill");
        Assert.That(
            new Predictor(CovarianceModel.Parse("spherical(range=900)"), zinc).Notes,
            Has.One.Contain(expected)
        );
    }

    [Test]
    public void ASampleThatTheMarginalCannotGiveIsWarnedOf()
    {
        var samples = new SampleSet(new PointSet([0, 50], [0, 0]), [11, 90]);
        Assert.That(
            new Predictor(Data.Model("spherical(range=9)", "normal(mean=10, sd=2)"), samples).Notes,
            Has.One.Match("^Warning: 1 sample.* 90 lies 40.0 standard deviations out")
        );
    }

    [TestCase("lognormal", true)]
    [TestCase("empirical", false)]
    public void ScoresAtADetectionLimitAreWarnedOfUnlessTheModelPredictsIt(string marginal, bool isWarned)
    {
        var censored = new SampleSet(Samples.Points, [.. Samples.Values.Select(value => Math.Max(value, 22))]);
        var predictor = new Predictor(new FieldModel(Model, Marginal.Fit(marginal, censored.Values)), censored);
        Assert.That(
            Validation
                .KFold(predictor, folds: 2)
                .Notes.Any(note => note.Contains("scored as exactly 22", StringComparison.Ordinal)),
            Is.EqualTo(isWarned)
        );
    }

    [Test]
    public void AnOptionForSamplesIsWarnedOfWithoutThem() =>
        Assert.That(
            RandomField
                .Create(Data.Model("nugget"), samples: null, new KrigingOptions { MeasurementError = 1 })
                .TypedNotes.Single()
                .Kind,
            Is.EqualTo(NoteKind.UnusedOption)
        );

    /// <summary>Writes slowly, and counts the calls that come while another runs.</summary>
    private sealed class WatchfulSink : ILayerSink
    {
        private int _running;
        private int _overlaps;

        public int Overlaps => _overlaps;

        public long Values { get; private set; }

        public int Float64Layers { get; private set; }

        public bool Wants(Tile tile, int layer)
        {
            Call(values: 0);
            return true;
        }

        public void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Call(values.Length);

        public void Write(Tile tile, int layer, ReadOnlySpan<double> values)
        {
            Float64Layers++;
            Call(values.Length);
        }

        private void Call(int values)
        {
            if (Interlocked.Increment(ref _running) > 1)
                Interlocked.Increment(ref _overlaps);
            Thread.Sleep(values > 0 ? 10 : 0);
            Values += values;
            Interlocked.Decrement(ref _running);
        }
    }
}
