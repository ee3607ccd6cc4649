using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.Invariance;

/// <summary>Each study is fitted, predicted and simulated anew after a change that should make no difference.</summary>
[TestFixtureSource(typeof(Study), nameof(Study.All))]
public class InvarianceTests(Study study)
{
    /// <summary>
    /// A search ends within 1e-3 of the best log-likelihood, which is 0.045 of a parameter's standard error. A parameter's
    /// standard error moves a prediction by well under half of its own. Errors are in the predictive sd.
    /// </summary>
    private const double AfterAnotherSearch = 0.02;

    /// <summary>Two means of 128 draws of the branches, whose spread is at most the predictive sd.</summary>
    private static readonly double AfterOtherDraws = Expect.StandardErrors * Math.Sqrt(2.0 / 128);

    private Results _original = null!;

    [OneTimeSetUp]
    public void RunTheOriginal() => _original = study.Run(new Change());

    [Test]
    public void ResultsFollowTheUnitOfTheValues([Values(1e-15, 1e12)] double unit) =>
        ExpectTheSame(study.Run(new Change { Unit = unit }));

    /// <summary>The positive families have an origin of their own, so for them an offset is taken as a factor.</summary>
    [Test]
    public void ResultsFollowAnOffsetOfTheValues([Values(-40, 1e9)] double offset) =>
        ExpectTheSame(
            study.Run(study.FollowsOffset ? new Change { Offset = offset } : new Change { Unit = Math.Abs(offset) })
        );

    [Test]
    public void ResultsFollowTheUnitOfLength([Values(1e-9, 1e6)] double length) =>
        ExpectTheSameInDistribution(study.Run(new Change { Length = length }));

    [Test]
    public void ResultsFollowAShift() => ExpectTheSameInDistribution(study.Run(new Change { Shift = 6_700_000 }));

    [Test]
    public void ResultsFollowARotation() => ExpectTheSameInDistribution(study.Run(new Change { Degrees = 37 }));

    [Test]
    public void TheOrderOfRowsDoesNotMatter() => ExpectTheSame(study.Run(new Change { Shuffles = true }));

    [Test]
    public void ATripThroughAFileChangesNothing()
    {
        static (FieldModel, Trend?) Trip(ModelFit fit, SampleSet samples)
        {
            string path = Path.GetTempFileName();
            using (FileStream stream = File.Create(path))
                new ModelFile(fit.Model, fit.KrigingTrend).Write(stream);
            ModelSpec saved = ModelFile.ReadSpec(path);
            File.Delete(path);

            // Naming the copula that it already has opens the saved model again.
            return Completed(ModelSpec.Parse(copula: fit.Model.Copula.ToString()).Over(saved), samples);
        }

        ExpectTheSame(study.Run(new Change(), Trip), tolerance: 1e-12);
    }

    [Test]
    public void ATripThroughTextChangesNothing()
    {
        static (FieldModel, Trend?) Trip(ModelFit fit, SampleSet samples) =>
            Completed(ModelSpec.Parse(fit.Model.ToText(fit.KrigingTrend)), samples);

        ExpectTheSame(study.Run(new Change(), Trip), tolerance: 1e-12);
    }

    /// <summary>Anything that were fitted again would show, since it gets other samples.</summary>
    private static (FieldModel, Trend?) Completed(ModelSpec spec, SampleSet samples)
    {
        ModelFit fit = ModelFit.Complete(samples.Select([.. Enumerable.Range(0, 30)]), new FitOptions { Spec = spec });
        return (fit.Model, fit.KrigingTrend);
    }

    private IEnumerable<double> InSds(double[] actual, double[] expected) =>
        actual.Select((value, target) => Math.Abs(value - expected[target]) / _original.Sds[target]);

    private void ExpectTheSamePredictions(Results changed, double tolerance)
    {
        Expect.AllBelow(InSds(changed.Means, _original.Means), tolerance, "means");
        Expect.AllBelow(InSds(changed.Sds, _original.Sds), tolerance, "standard deviations");
        Expect.AllBelow(InSds(changed.Deciles, _original.Deciles), tolerance, "quantiles");
    }

    private void ExpectTheSame(Results changed, double tolerance = AfterAnotherSearch)
    {
        ExpectTheSamePredictions(changed, tolerance);
        Expect.AllBelow(
            changed.Realizations.Zip(_original.Realizations, (a, b) => InSds(a, b).Average()),
            tolerance,
            "realizations"
        );
    }

    /// <summary>Random numbers are keyed by position, so they change with the coordinates.</summary>
    private void ExpectTheSameInDistribution(Results changed)
    {
        ExpectTheSamePredictions(changed, study.IsDrawn ? AfterOtherDraws : AfterAnotherSearch);
        foreach (int power in new[] { 1, 2 })
        {
            double Moment(double[] values) =>
                values
                    .Select(
                        (value, target) => Math.Pow((value - _original.Means[target]) / _original.Sds[target], power)
                    )
                    .Average();
            Expect.Mean(
                changed.Realizations.Zip(_original.Realizations, (a, b) => Moment(a) - Moment(b)),
                0,
                $"moment {power}",
                AfterAnotherSearch
            );
        }
    }
}
