using System.Globalization;
using System.Text.RegularExpressions;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Kriging;

/// <summary>Conjugate gradients and variances from cells, against a factor of the same system.</summary>
[Parallelizable]
public class IterativeSystemTests
{
    /// <summary>In standard deviations. The sums have the other half of the accuracy contract.</summary>
    private const double Bound = 5e-5;

    private const int Samples = 1500;

    private static readonly Setting Usual = new("nugget(sill=0.1) + exponential(scale=100)", 2, Layout.Even);

    [TestCaseSource(typeof(Setting), nameof(Setting.Sweep))]
    public void MeansAreThoseOfTheFactorAndNoVarianceIsTooLow(Setting setting)
    {
        var systems = new Systems(setting.Covariance, setting.Observe(Samples));
        (Estimates iterated, Estimates exact) = Both(systems, Systems.Probes(setting.GridOf(30_000)).Points);

        Expect.Errors(iterated.Means[0], exact.Means[0], Bound * systems.Sd, "means");
        IEnumerable<double> shortfalls = exact.Variance.Zip(iterated.Variance, (right, local) => right - local);
        Expect.AllBelow(shortfalls, 1e-4 * setting.Covariance.Sill, "variances");
        Assert.That(systems.Notes.ToArray().Select(note => note.Kind), Has.None.EqualTo(NoteKind.Convergence));
    }

    /// <summary>
    /// The bounds are those of the manual. The nearest samples alone would see one line, or one hole.
    /// </summary>
    [TestCase("nugget(sill=0.1) + exponential(scale=100)", 2, Layout.Even, 0.003)]
    [TestCase("nugget(sill=0.01) + spherical(range=400)", 2, Layout.Strings, 0.03)]
    [TestCase("nugget(sill=0.1) + exponential(scale=200, vertical_ratio=2)", 3, Layout.Strings, 0.03)]
    public void VariancesAreNearlyExact(string model, int dimension, Layout layout, double mostExcess)
    {
        var setting = new Setting(model, dimension, layout);
        var systems = new Systems(setting.Covariance, setting.Observe(3500));
        (Estimates iterated, Estimates exact) = Both(systems, Systems.Probes(setting.GridOf(30_000)).Points);
        Expect.AllBelow(iterated.Variance.Zip(exact.Variance, (local, right) => local / right - 1), mostExcess);
    }

    /// <summary>Under so much noise, hundreds of samples count for each target.</summary>
    [Test]
    public void VariancesThatAreMuchTooHighAreWarnedOf()
    {
        var setting = new Setting("gaussian(scale=400)", 2, Layout.Even);
        var systems = new Systems(
            setting.Covariance,
            setting.Observe(Samples),
            new KrigingOptions { MeasurementError = 2 }
        );
        (Estimates iterated, Estimates exact) = Both(systems, Systems.Probes(setting.GridOf(30_000)).Points);

        Assert.That(iterated.Variance.Average() / exact.Variance.Average(), Is.GreaterThan(1.05));
        Assert.That(
            NoteList.Texts(systems.Notes.ToArray()),
            Has.One.Match("^Warning: variances .* exceed the exact ones")
        );
    }

    [Test]
    public void TrendsErrorsAndBlocksAreKept(
        [Values("known", "linear", "drift")] string trend,
        [Values(0, 0.3)] double error,
        [Values] bool hasBlock
    )
    {
        static PointSet WithDepth(PointSet at) =>
            at.WithCovariate("depth", [.. at.Axis(0).Zip(at.Axis(1), (x, y) => Math.Sin(x / 170) + y / 900)]);

        // The targets lie among the samples, on some of them, and far outside.
        PointSet sites = WithDepth(Usual.PointsOf(Samples));
        PointSet elsewhere = (Usual with { Layout = Layout.Beyond }).PointsOf(400, seed: 3);
        PointSet targets = WithDepth(
            new PointSet(Data.Many(2, axis => elsewhere.Axis(axis).Concat(sites.Axis(axis).Take(50)).ToArray()))
        );
        double[] values = [.. Data.Observe(Usual.Model, sites).Values.Select(value => value + 1000)];
        var options = new KrigingOptions
        {
            Trend = trend switch
            {
                "known" => Trend.Known(1000.5),
                "linear" => Trend.Linear,
                _ => Trend.Drift("depth"),
            },
            MeasurementError = error,
            Block = hasBlock ? [30, 50] : null,
        };

        (Estimates iterated, Estimates exact) = Both(
            new Systems(Usual.Covariance, new SampleSet(sites, values), options),
            targets
        );
        Expect.Errors(iterated.Means[0], exact.Means[0], Bound, "means");
        Expect.Errors(iterated.Variance, exact.Variance, 1e-3, "variances");
    }

    [Test]
    public void MeansAreAsAccurateInAnyUnit([Values(0, 1e-9, 1e6)] double unit)
    {
        SampleSet samples = Usual.Observe(Samples);
        var scaled = new SampleSet(samples.Points, [.. samples.Values.Select(value => unit * value)]);
        (Estimates iterated, Estimates exact) = Both(
            new Systems(Usual.Covariance, scaled),
            Usual.PointsOf(300, seed: 3)
        );
        Assert.That(iterated.Means[0], Is.EqualTo(exact.Means[0]).Within(Bound * unit));
    }

    [Test]
    public void APureNuggetGivesTheMean()
    {
        var systems = new Systems(new Setting("nugget(sill=2)", 2, Layout.Even).Covariance, Usual.Observe(Samples));
        PointSet targets = Usual.PointsOf(10, seed: 3);
        Estimates estimates = systems.Iterative().Estimate(Processor.Default, targets, targets.Whole, systems.Values);
        Assert.That(estimates.Means[0], Is.All.EqualTo(systems.Values.Average()).Within(1e-9));
        Assert.That(estimates.Variance, Is.All.EqualTo(2 + 2.0 / Samples).Within(1e-9));
    }

    [Test]
    public void LeavingOneOutIsAsFromTheFactor([Values] bool hasTrend)
    {
        var options = new KrigingOptions { Trend = hasTrend ? Trend.Linear : Trend.Known(0), MeasurementError = 0.05 };
        var systems = new Systems(Usual.Covariance, Usual.Observe(Samples), options);
        Estimates iterated = systems.Iterative().LeaveOneOut(Processor.Default, [systems.Values]);
        Estimates exact = systems.Factored().LeaveOneOut(Processor.Default, [systems.Values]);
        Expect.Errors(iterated.Means[0], exact.Means[0], Bound, "means");
        Expect.Errors(iterated.Variance, exact.Variance, Bound, "variances");
    }

    /// <summary>
    /// A wave's correlations reach across the whole survey, and no neighborhood holds what they tell.
    /// </summary>
    [Test]
    public void LeavingOneOutWarnsWhereNeighborhoodsAreTooSmall()
    {
        var setting = new Setting("nugget(sill=0.01) + wave(scale=40)", 3, Layout.Even);
        var systems = new Systems(setting.Covariance, setting.Observe(Samples));
        Estimates iterated = systems.Iterative().LeaveOneOut(Processor.Default, [systems.Values]);
        Estimates exact = systems.Factored().LeaveOneOut(Processor.Default, [systems.Values]);

        double[] percents = [.. iterated.Variance.Zip(exact.Variance, (local, right) => 100 * (local / right - 1))];
        string warning = NoteList.Texts(systems.Notes.ToArray()).Single();
        double stated = double.Parse(
            Regex.Match(warning, @"^Warning: .* up to ([\d.]+) %").Groups[1].Value,
            CultureInfo.InvariantCulture
        );
        Assert.That(stated, Is.InRange(percents.Median(), percents.Max()));
    }

    [Test]
    public void ASolveThatIsCutShortSaysHowFarItCame()
    {
        var systems = new Systems(
            Usual.Covariance,
            Usual.Observe(Samples),
            new KrigingOptions { Trend = Trend.Known(0) }
        );
        double[] weights = systems
            .Iterative(iterationLimit: 1)
            .Solve(Processor.Default, [systems.Values], progress: null)[0];

        CovarianceModel model = Usual.Covariance;
        double ResidualAt(int site) =>
            systems.Values[site]
            - weights
                .Select((weight, other) => weight * model.Covariance(systems.Sites.Cloud.Between(site, other)))
                .Sum();
        double misfit = Math.Sqrt(Data.Many(Samples, ResidualAt).Average(residual => residual * residual));
        Assert.That(
            NoteList.Texts(systems.Notes.ToArray()).Single(),
            Does.StartWith("Warning: kriging from all 1500 samples did not converge in 1 iterations")
                .And.Contain(Invariant($"is {misfit:G2} ("))
        );
    }

    [Test]
    public void ASingularSystemGetsTheNoiseThatItsSolveNeeds()
    {
        var setting = new Setting("gaussian(scale=200)", 2, Layout.Even);
        SampleSet samples = setting.Observe(Samples);
        var systems = new Systems(setting.Covariance, samples);
        IterativeSystem system = systems.Iterative();
        PointSet targets = setting.PointsOf(200, seed: 3);
        Estimates iterated = system.Estimate(Processor.Default, targets, targets.Whole, systems.Values);

        var noisy = new Systems(setting.Covariance, samples, new KrigingOptions { MeasurementError = system.Added });
        Estimates exact = noisy.Factored().Estimate(Processor.Default, targets, targets.Whole, noisy.Values);
        Assert.That(system.Added, Is.EqualTo(1e-5).Within(1).Percent);
        Expect.Errors(iterated.Means[0], exact.Means[0], Bound, "means");
    }

    private static (Estimates Iterated, Estimates Exact) Both(Systems systems, PointSet targets) =>
        (
            systems.Iterative().Estimate(Processor.Default, targets, targets.Whole, systems.Values),
            systems.Factored().Estimate(Processor.Default, targets, targets.Whole, systems.Values)
        );
}
