using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Kriging;

public class StabilizerTests
{
    /// <summary>The noisy logarithms of zinc contradict a smooth model with no nugget, so variance is added.</summary>
    [Test]
    public void WhatIsAddedFollowsTheUnitOfTheValues([Values(null, 20)] int? neighbors, [Values(1e-6, 1e6)] double unit)
    {
        (double Mean, string Note) Krige(double factor)
        {
            var model = CovarianceModel.Parse(Invariant($"gaussian(range=1500, sill={0.6 * factor * factor})"));
            var samples = new SampleSet(Data.Meuse.Points, [.. Data.Meuse.Values.Select(value => value * factor)]);
            var predictor = new Predictor(model, samples, new KrigingOptions { Neighbors = neighbors });
            double mean = predictor.Predict(new PointSet([179900], [331200]))[0].Mean;
            return (mean / factor, WarningsOf(predictor).Single());
        }

        static string ShareOfVariance(string note) => note[note.IndexOf('(', StringComparison.Ordinal)..];

        (double mean, string note) = Krige(factor: 1);
        (double scaledMean, string scaledNote) = Krige(unit);
        Assert.That(scaledMean, Is.EqualTo(mean).Within(1e-8));
        Assert.That(ShareOfVariance(scaledNote), Is.EqualTo(ShareOfVariance(note)));
    }

    [Test]
    public void TheWarningGivesWhatWasAddedAgainstTheDatasVariance()
    {
        var predictor = new Predictor(CovarianceModel.Parse("gaussian(range=1500, sill=0.6)"), Data.Meuse);
        string expected = Invariant($"added 0.06 ({0.06 / Data.Meuse.Values.Variance():G2} of the data's variance)");
        Assert.That(WarningsOf(predictor).Single(), Does.Contain(expected).And.Contain("too small"));
    }

    /// <summary>Whatever the sill, the estimates must beat the samples' mean, and the user must hear of the variances.</summary>
    [Test]
    public void SmoothModelsOnNoisyDataStayStable(
        [Values(800, 1500, 5000)] double range,
        [Values(1e-3, 0.6, 1e4)] double sill,
        [Values(null, 32)] int? neighbors
    )
    {
        var model = CovarianceModel.Parse(Invariant($"gaussian(range={range}, sill={sill})"));
        var predictor = new Predictor(model, Data.Meuse, new KrigingOptions { Neighbors = neighbors });
        Assert.That(
            Validation.LeaveOneOut(predictor).Scores.Named("rmse"),
            Is.Not.NaN.And.LessThan(Data.Meuse.Values.StandardDeviation())
        );
        Assert.That(WarningsOf(predictor), Has.One.Contain("too small"));
    }

    [Test]
    public void ARoughModelThatTheDataContradictIsKeptWithAWarning([Values(null, 8)] int? neighbors)
    {
        var predictor = new Predictor(
            CovarianceModel.Parse("exponential(range=50000, sill=0.6)"),
            Data.Meuse,
            new KrigingOptions { Neighbors = neighbors }
        );
        Assert.That(Validation.LeaveOneOut(predictor).Scores.Named("rms_standardized_error"), Is.GreaterThan(2));
        Assert.That(WarningsOf(predictor).Single(), Does.Contain("variances are too small").And.Not.Contain("added"));
    }

    /// <summary>Nothing but rounding may be added.</summary>
    [Test]
    public void DataFromTheModelAreNotSmoothed(
        [Values("gaussian(scale=60)", "matern(scale=900, nu=2.5)", "exponential(scale=1e9)", "cubic(range=5000)")]
            string covariance,
        [Values(null, 16)] int? neighbors
    )
    {
        var model = CovarianceModel.Parse(covariance);
        PointSet points = Data.Scattered(150, 100);

        // In float64, since the rounding of float32 would be noise to these models.
        double[] values = HostFields.WavesAt(
            Processor.Default,
            new RandomField(model, seed: 1).Sources.Spectral(2).WavesOf(0),
            points.Cloud
        );
        var predictor = new Predictor(
            model,
            new SampleSet(points, values),
            new KrigingOptions { Neighbors = neighbors }
        );
        Assert.That(WarningsOf(predictor), Is.All.Contain("singular in float64").And.All.Contain("added 1E-12"));
    }

    /// <summary>Rounding to 0.01 is noise of the variance 0.01² / 12, and a power of ten lies within a factor 10 of it.</summary>
    [Test]
    public void ALittleNoiseOnASmoothFieldGetsALittleVariance()
    {
        var model = CovarianceModel.Parse("gaussian(sill=100, scale=300)");
        SampleSet exact = Data.Observe(model.ToString(), Data.Scattered(200, 100));
        var rounded = new SampleSet(exact.Points, [.. exact.Values.Select(value => Math.Round(value, 2))]);
        var predictor = new Predictor(model, rounded);
        Assert.That(WarningsOf(predictor).Single(), Does.Match("added 1E-0[56] "));
        Assert.That(
            Validation.LeaveOneOut(predictor).Scores.Named("rmse"),
            Is.Not.NaN.And.LessThan(2 * 0.01 / Math.Sqrt(12))
        );
    }

    /// <summary>Estimates do not depend on the sill, and a linear variogram gives them too.</summary>
    [Test]
    public void ASillThatIsTooSmallChangesNoEstimate()
    {
        Site[] targets = Survey.Draw(5, seed: 2);
        var linear = new TextbookKriging(distance => -distance);
        var predictor = new Predictor(CovarianceModel.Parse("exponential(scale=1e8)"), Survey.SamplesOf(Survey.Sites));
        IEnumerable<double> means = predictor.Predict(Survey.SamplesOf(targets).Points).Select(each => each.Mean);

        // The exponential departs from a line by 1e-6 over the survey, and its entries keep eight digits of it.
        Assert.That(means, Is.EqualTo(targets.Select(target => linear.At(Survey.Sites, target).Mean)).Within(1e-4));
    }

    [Test]
    public void EveryMethodOfSimulationUsesWhatWasAdded([Values] SimulationMethod method)
    {
        var field = new RandomField(
            CovarianceModel.Parse("gaussian(range=1500, sill=0.6)"),
            seed: 1,
            new SimulationOptions { Method = method }
        );
        float[] values = field.ConditionOn(Data.Meuse).Evaluate(0, Grid.Covering(Data.Meuse.Points, [150]));
        Expect.AllBelow(values.Select(value => Math.Abs(value - Data.Meuse.Values.Average())), 8 * Math.Sqrt(0.6));
    }

    private static string[] WarningsOf(Predictor predictor) =>
        [.. predictor.TypedNotes.Where(note => note.Severity == NoteSeverity.Warning).Select(note => note.Statement)];
}
