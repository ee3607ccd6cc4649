using Gpu.Geostat.Marginals;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Marginals;

public class MarginalFittingTests
{
    private static readonly double[] Probabilities = [0.05, 0.5, 0.95];

    /// <summary>With λ near 1 and tiny values, x^λ − 1 cannot hold the variation, and the fit keeps its own unit.</summary>
    [Test]
    public void AFitIsTheSameInAnyUnit(
        [Values("normal", "lognormal", "gamma", "gev", "boxcox")] string family,
        [Values(1e-15, 1e-6, 1e12)] double unit
    )
    {
        double[] values = Data.Many(200, i => 10 + 2 * Textbook.PhiInverse((i + 0.5) / 200));
        var original = Marginal.Fit(family, values);
        var scaled = Marginal.Parse(Marginal.Fit(family, [.. values.Select(value => value * unit)]).ToString());

        // Rounding the parameters may move a score by 2e-3 in each of the two.
        Assert.That(
            Probabilities.Select(p => scaled.Quantile(p) / unit),
            Is.EqualTo(Probabilities.Select(original.Quantile)).Within(2 * 4e-3)
        );
    }

    /// <summary>Values that vary in their eighth digit are normal under every one of these families.</summary>
    [Test]
    public void ALargeMeanLeavesTheVariation([Values("normal", "lognormal", "gamma", "boxcox")] string family)
    {
        double[] values = Data.Many(200, i => 979800 + 0.05 * Textbook.PhiInverse((i + 0.5) / 200));
        var normal = new Normal(979800, values.PopulationStandardDeviation());
        var fitted = Marginal.Parse(Marginal.Fit(family, values).ToString());
        Assert.That(
            Probabilities.Select(fitted.Quantile),
            Is.EqualTo(Probabilities.Select(normal.InverseCumulativeDistribution)).Within(0.01 * 0.05)
        );
    }

    /// <summary>The search for a shape near its bound steps beyond that on its way, and has to come back.</summary>
    [TestCase("gev(location=10, scale=2, shape=0.27)", "shape")]
    [TestCase("boxcox(lambda=0.02, mean=1, sd=1)", "lambda")]
    public void AShapeJustInsideItsBoundIsFound(string text, string key)
    {
        var truth = Marginal.Parse(text);
        double[] quantiles = Data.Many(5000, i => truth.Quantile((i + 0.5) / 5000));
        Assert.That(
            Marginal.Fit(truth.Name, quantiles).Parameters[key],
            Is.EqualTo(truth.Parameters[key]).Within(0.002)
        );
    }

    [Test]
    public void EveryMarginalHasItsEndsAndRefusesNaN(
        [Values(
            "normal",
            "lognormal",
            "gamma",
            "gev",
            "boxcox",
            "poisson",
            "empirical",
            "gamma(zeros=0.2)",
            "normal(min=0)"
        )]
            string text
    )
    {
        var marginal = Marginal.Fit(text, [.. Survey.Sites.Select(site => Math.Round(site.Value))]);
        double[] ends = [double.NegativeInfinity, -1e300, 1e300, double.PositiveInfinity];
        Assert.That(ends.Select(marginal.Cdf), Is.EqualTo(new[] { 0, 0, 1, 1 }).Within(1e-12));
        Assert.That(marginal.Quantile(0), Is.Not.NaN.And.LessThan(marginal.Quantile(1)));
        Expect.Refused(() => marginal.Cdf(double.NaN), "NaN");
    }

    [Test]
    public void ANearlyNormalGammaJoinsTheExactOne()
    {
        var below = Marginal.Parse("gamma(shape=1000000, scale=1)");
        var above = Marginal.Parse("gamma(shape=1000000.0001, scale=1)");
        double value = below.Quantile(0.95);
        Assert.That(above.ToScore(value), Is.EqualTo(below.ToScore(value)).Within(1e-5));
        Assert.That(above.LogDensity(value), Is.EqualTo(below.LogDensity(value)).Within(1e-5));
    }

    [Test]
    public void WholeNumbersTooLargeForCountsAreStillCompared()
    {
        double[] values = [.. Survey.Sites.Select(site => Math.Round(1e9 * site.Value))];
        Assert.That(
            Marginal.Compare(values).Select(fit => fit.Marginal.Name),
            Is.EquivalentTo(
                new[] { "normal", "lognormal", "gamma", "gev", "boxcox", "exponential", "weibull", "powerlaw" }
            )
        );
    }

    [Test]
    public void AUnitDividesTheValueBeforeBoxAndCoxsPower()
    {
        var marginal = Marginal.Parse("boxcox(lambda=0.5, mean=10, sd=1, unit=1e-12)");
        Assert.That(
            marginal.Quantile(Textbook.Phi(2)),
            Is.EqualTo(1e-12 * Math.Pow(1 + 0.5 * 12, 2)).Within(1e-9).Percent
        );
    }
}
