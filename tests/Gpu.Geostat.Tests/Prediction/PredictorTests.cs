using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Prediction;

public class PredictorTests
{
    [Test]
    public void EveryMethodIsUnbiasedAndBeatsTheMarginal(
        [Values] PredictionMethod method,
        [Values("gaussian", "v(m=0.5)")] string copula
    )
    {
        FieldModel model = Data.Model("exponential(range=60)", "normal(mean=0, sd=1)", copula);
        Validation Validate(int seed)
        {
            SampleSet known = Data.Observe(model, Data.Scattered(80, 100, seed), seed);
            SampleSet withheld = Data.Observe(model, Data.Scattered(40, 100, 50 + seed), seed);
            return Validation.Against(new Predictor(model, known, options: null, method), withheld);
        }

        Validation[] runs = Data.Many(10, Validate);
        IEnumerable<double> Scores(string name) => runs.Select(run => run.Scores.Named(name));
        Expect.Mean(Scores("mean_error"), 0);
        Assert.That(
            Scores("crps").Average(),
            Is.Not.NaN.And.LessThan(1 / Math.Sqrt(Math.PI)),
            "the score of the marginal alone"
        );
        if (method == PredictionMethod.PlugIn)
            Expect.Mean(Scores("coverage_90"), 0.9);
    }

    /// <summary>From one sample, simple kriging gives its value times the correlation.</summary>
    [Test]
    public void EachOfManyPointsGetsItsOwnPrediction()
    {
        FieldModel model = Data.Model("exponential(scale=40)", "normal(mean=0, sd=1)");
        var sample = new SampleSet(new PointSet([0.0], [0.0]), [2.0]);
        PointSet targets = Data.Scattered(count: 70_000, side: 100);
        IReadOnlyList<Predictive> predictions = new Predictor(model, sample).Predict(targets);

        double Expected(double x, double y) => 2 * Math.Exp(-double.Hypot(x, y) / 40);
        IEnumerable<double> expected = targets.Axis(0).Zip(targets.Axis(1), Expected);
        Expect.AllBelow(predictions.Zip(expected, (got, right) => Math.Abs(got.Mean - right)), 1e-9);
    }

    [Category("Reference")]
    [TestCase("joker", 16.5)]
    [TestCase("dayx", 9.2)]
    public void TheDefaultsScoreWellOnSic2004(string column, double mostError)
    {
        SampleSet Read(string part)
        {
            CsvRow[] rows = Csv.Shared($"data/sic2004-{part}.csv");
            return new SampleSet(rows.Points(), rows.Column(column));
        }

        SampleSet observed = Read("observed");
        FieldModel model = ModelFit.Complete(observed, new FitOptions { Marginal = "empirical" }).Model;
        var validation = Validation.Against(new Predictor(model, observed), Read("withheld"));
        Assert.That(validation.Scores.Named("median_mae"), Is.Not.NaN.And.LessThanOrEqualTo(mostError));
        Assert.That(validation.Scores.Named("coverage_90"), Is.InRange(0.85, 0.95));
    }

    [Test]
    public void ProgressRisesToOneOverTilesAndOverFolds()
    {
        var predictor = new Predictor(Data.MeuseModel, Data.Meuse);
        var grid = Grid.Covering(Data.Meuse.Points, [10]);
        var overTiles = new ProgressLog();
        predictor.Predict(grid, new LayerArrays(grid), memoryBytes: 1 << 20, progress: overTiles);
        overTiles.ExpectStepsUpToOne();

        var overFolds = new ProgressLog();
        Validation.KFold(predictor, folds: 3, progress: overFolds);
        overFolds.ExpectStepsUpToOne();
    }
}
