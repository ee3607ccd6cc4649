using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Prediction;

public class ValidationTests
{
    [Test, Category("Reference")]
    public void LeavingOneOutMatchesGstat()
    {
        CsvRow[] rows = Csv.Shared("expected/meuse-leave-one-out.csv");
        var validation = Validation.LeaveOneOut(new Predictor(Data.MeuseModel, Data.Meuse));
        Expect.Predictions(validation.Predictions, rows.Column("mean"), rows.Column("variance"));
    }

    [Test]
    public void LeavingOneOutInClosedFormEqualsDoingIt([Values(null, 12)] int? neighbors, [Values(0, 0.1)] double error)
    {
        var options = new KrigingOptions
        {
            Neighbors = neighbors,
            Trend = Trend.Drift("sqrtdist"),
            MeasurementError = error,
        };
        var predictor = new Predictor(Data.MeuseModel, Data.Meuse, options);
        Expect.Predictions(
            Validation.LeaveOneOut(predictor).Predictions,
            Validation.KFold(predictor, Data.Meuse.Count).Predictions
        );
    }

    [Test]
    public void FoldsAreEqualInSizeAndNoSampleHelpsToPredictItsOwn()
    {
        // Under a pure nugget a prediction is the mean of the other folds, so a fold's samples share it.
        var samples = new SampleSet(Data.Scattered(12, 100), Data.Many(12, i => Math.Pow(2, i)));
        var validation = Validation.KFold(new Predictor(CovarianceModel.Parse("nugget"), samples), folds: 3);
        ILookup<double, double> folds = validation
            .Predictions.Zip(samples.Values)
            .ToLookup(each => Math.Round(each.First.Mean, 6), each => each.Second);

        Assert.That(folds.Select(fold => fold.Count()), Is.EqualTo(new[] { 4, 4, 4 }));
        Assert.That(
            folds.Select(fold => fold.Key),
            Is.EqualTo(folds.Select(fold => samples.Values.Except(fold).Average())).Within(1e-6)
        );
    }

    /// <summary>The prediction is standard normal, and the observed values are 0 and 2.</summary>
    [TestCase("mean_error", -1)]
    [TestCase("mae", 1)]
    [TestCase("rmse", 1.41421356)]
    [TestCase("coverage_90", 0.5)]
    [TestCase("crps", (0.23369498 + 1.45279182) / 2)]
    public void AKnownPredictionHasItsScore(string name, double expected)
    {
        var sample = new SampleSet(
            new PointSet([
                [0.0],
            ]),
            [5]
        );
        var predictor = new Predictor(
            CovarianceModel.Parse("nugget"),
            sample,
            new KrigingOptions { Trend = Trend.Known(0) }
        );
        var validation = Validation.Against(
            predictor,
            new SampleSet(
                new PointSet([
                    [1.0, 2.0],
                ]),
                [0, 2]
            )
        );
        Assert.That(validation.Scores.Named(name), Is.EqualTo(expected).Within(1e-7));
    }

    [Test]
    public void AtASamplesOwnSiteTheCrpsIsTheAbsoluteError()
    {
        var site = new PointSet([0], [0]);
        var known = new KrigingOptions { Trend = Trend.Known(0) };
        var predictor = new Predictor(CovarianceModel.Parse("exponential(scale=1)"), new SampleSet(site, [5]), known);
        var validation = Validation.Against(predictor, new SampleSet(site, [2]));
        Assert.That(validation.Scores.Named("crps"), Is.EqualTo(3).Within(1e-9));
    }

    /// <summary>For a uniform prediction it is (y³ + (1 − y)³) / 3.</summary>
    [Test]
    public void TheCrpsOfASkewedOrBoundedPredictionIsItsIntegral([Values(0.1, 0.75)] double observed)
    {
        var predictor = new Predictor(Data.Model("nugget", "uniform"), new SampleSet(new PointSet([0], [0]), [0.5]));
        var validation = Validation.Against(predictor, new SampleSet(new PointSet([1], [0]), [observed]));
        double expected = (Math.Pow(observed, 3) + Math.Pow(1 - observed, 3)) / 3;

        // The integrand's second derivative is 4, and the midpoint rule of 200 steps errs by step² / 24 times that.
        Assert.That(validation.Scores.Named("crps"), Is.EqualTo(expected).Within(1.001 * 4 / (200 * 200 * 24)));
    }

    /// <summary>The prediction is −3 with an sd of 2, and the observed value is 1.</summary>
    [Test]
    public void ErrorsAreStandardizedWhateverTheSignOfThePrediction()
    {
        var known = new KrigingOptions { Trend = Trend.Known(-3) };
        var predictor = new Predictor(
            CovarianceModel.Parse("nugget(sill=4)"),
            new SampleSet(new PointSet([0], [0]), [5]),
            known
        );
        var validation = Validation.Against(predictor, new SampleSet(new PointSet([1], [0]), [1]));
        Assert.That(validation.Scores.Named("mean_standardized_error"), Is.EqualTo(-2).Within(1e-12));
    }
}
