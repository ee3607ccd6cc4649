using Gpu.Geostat.Marginals;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Marginals;

public class MarginalTests
{
    /// <summary>A marginal of each parametric family, with its 95 % quantile from SciPy.</summary>
    private static readonly object[][] Families =
    [
        ["normal(mean=3, sd=2)", 6.289707253902945],
        ["lognormal(mu=1, sigma=0.5)", 6.186854635343286],
        ["gamma(shape=2, scale=3)", 14.231593555171734],
        ["gev(location=10, scale=2, shape=0.2)", 18.11289549358],
        ["boxcox(lambda=0.5, mean=10, sd=2)", 58.44378697751372],
        ["poisson(mean=4)", 8.0],
        ["exponential(mean=3)", 8.98719682066197],
        ["weibull(shape=1.5, scale=3)", 6.234331912603669],
    ];

    [TestCaseSource(nameof(Families))]
    public void ItHasItsQuantileAndIsRecoveredFromItsDraws(string text, double upper)
    {
        var marginal = Marginal.Parse(text);
        Assert.That(marginal.Quantile(0.95), Is.EqualTo(upper).Within(1e-3).Percent);

        var random = new Random(1);
        double[] Draw() => Data.Many(500, _ => marginal.Quantile(random.NextDouble()));
        Marginal[] fits = Data.Many(12, _ => Marginal.Fit(marginal.Name, Draw()));
        foreach ((string key, double value) in marginal.Parameters)
            Expect.Mean(fits.Select(fit => fit.Parameters[key]), value, key);
    }

    [TestCaseSource(nameof(Families))]
    public void TheCdfGivesBackTheProbability(string text, double upper)
    {
        // A count has more than 95 % at or below that quantile.
        var marginal = Marginal.Parse(text);
        double expected = marginal.Name == "poisson" ? Poisson.CDF(4, upper) : 0.95;
        Assert.That(marginal.Cdf(upper), Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void ACountHasTheScoreOfTheMiddleOfItsProbability()
    {
        // P(0) = e⁻⁴ and P(1) = 4 e⁻⁴.
        Assert.That(
            Marginal.Parse("poisson(mean=4)").ToScore(1),
            Is.EqualTo(Textbook.PhiInverse(3 * Math.Exp(-4))).Within(1e-9)
        );
    }

    [Test]
    public void AicPrefersTheTrueFamily()
    {
        // The sum of two exponential draws.
        var random = new Random(1);
        double[] values = Data.Many(2000, _ => -Math.Log(random.NextDouble() * random.NextDouble()));
        Assert.That(Marginal.Compare(values)[0].Marginal.Name, Is.EqualTo("gamma"));
    }

    [Test]
    public void ValuesAtADetectionLimitCountAsAnyValueBelowIt()
    {
        static Marginal FitCensored(int seed)
        {
            var random = new Random(seed);
            return Marginal.Fit(
                "normal",
                Data.Many(400, _ => Math.Max(2, 3 + 2 * Textbook.PhiInverse(random.NextDouble())))
            );
        }

        Marginal[] fits = Data.Many(12, FitCensored);
        Expect.Mean(fits.Select(fit => fit.Parameters["mean"]), 3);
        Expect.Mean(fits.Select(fit => fit.Parameters["sd"]), 2);
    }

    [Test]
    public void DataOutsideTheSupportAreRefused()
    {
        Expect.Refused(() => Marginal.Fit("lognormal", [0, 1, 2, 3, 4]), "zero or negative");
        Expect.Refused(() => Marginal.Fit("uniform", [0.5, 2]), "outside the support");
    }

    [TestCaseSource(nameof(Laws))]
    public void ItsCdfQuantilesAndDensityAreThoseOfItsLaw(string text, double trend, Func<double, double> cdf)
    {
        Marginal marginal = Marginal.Parse(text).Moved(trend);
        foreach (double probability in new[] { 0.001, 0.1, 0.5, 0.8, 0.999 })
        {
            double value = marginal.Quantile(probability);
            Assert.That(cdf(value), Is.EqualTo(probability).Within(1e-9));
            Assert.That(marginal.Cdf(value), Is.EqualTo(probability).Within(1e-9));

            // A central difference errs by about the square of its relative step.
            double step = 1e-4 * Math.Abs(value);
            double slope = (cdf(value + step) - cdf(value - step)) / (2 * step);
            Assert.That(Math.Exp(marginal.LogDensity(value)), Is.EqualTo(slope).Within(1e-3).Percent);
        }
    }

    /// <summary>Far up, 1 − F = t = exp(−x) to within t.</summary>
    [Test]
    public void GumbelsUpperTailKeepsItsDigits()
    {
        var gumbel = Marginal.Parse("gev(location=0, scale=1, shape=0)");
        double score = -Textbook.PhiInverse(Math.Exp(-40));
        Assert.That(gumbel.ToScore(40), Is.EqualTo(score).Within(1e-9));
        Assert.That(gumbel.FromScore(score), Is.EqualTo(40).Within(1e-9));
    }

    /// <summary>With the shape ½ it is half the square of a normal value, so that F = erf √x.</summary>
    [Test]
    public void TheGammasLowerTailKeepsItsDigits()
    {
        double expected = MathNet.Numerics.SpecialFunctions.Erf(1e-7);
        Assert.That(Marginal.Parse("gamma(shape=0.5, scale=1)").Cdf(1e-14), Is.EqualTo(expected).Within(1e-7).Percent);
    }

    [Test]
    public void ACountsQuantileIsTheFirstToReachTheProbability(
        [Values(0.3, 4, 250)] double mean,
        [Values(0, 0.7)] double trend
    )
    {
        Marginal marginal = Marginal.Parse(Invariant($"poisson(mean={mean})")).Moved(trend);
        var law = new Poisson(mean * Math.Exp(trend));
        foreach (double probability in Data.Many(200, step => (step + 0.5) / 200))
        {
            int count = (int)marginal.Quantile(probability);
            double upToCount = law.CumulativeDistribution(count);
            Assert.That(probability, Is.InRange(upToCount - law.Probability(count), upToCount));
        }
    }

    /// <summary>P(0) + P(1) = 5 e⁻⁴.</summary>
    [Test]
    public void BetweenTwoCountsTheCdfIsThatOfTheLower() =>
        Assert.That(Marginal.Parse("poisson(mean=4)").Cdf(1.5), Is.EqualTo(5 * Math.Exp(-4)).Within(1e-12));

    /// <summary>Each continuous family with a trend, and its distribution function there.</summary>
    private static IEnumerable<TestCaseData> Laws()
    {
        static TestCaseData Law(string text, double trend, Func<double, double> cdf) =>
            new TestCaseData(text, trend, cdf).SetArgDisplayNames(text, Invariant($"{trend}"));

        yield return Law("normal(mean=3, sd=2)", 1.5, x => Normal.CDF(4.5, 2, x));
        yield return Law("lognormal(mu=1, sigma=0.5)", 1.5, x => LogNormal.CDF(2.5, 0.5, x));
        yield return Law("gamma(shape=2, scale=3)", Math.Log(4), x => Gamma.CDF(2, rate: 1 / 12.0, x));
        yield return Law("gev(location=1, scale=2, shape=0)", 1.5, x => Math.Exp(-Math.Exp(-(x - 2.5) / 2)));
        yield return Law("gev(location=1, scale=2, shape=-0.2)", 0, x => Math.Exp(-Math.Pow(1 - 0.1 * (x - 1), 5)));
        yield return Law("boxcox(lambda=0, mean=1, sd=0.5)", 1.5, x => LogNormal.CDF(2.5, 0.5, x));

        // With λ = 1, y = x − 1 is cut off below −1. With λ = −1, y = 1 − 1 / x is cut off above 1.
        double lost = Normal.CDF(0.7, 2, -1);
        yield return Law("boxcox(lambda=1, mean=0.2, sd=2)", 0.5, x => (Normal.CDF(0.7, 2, x - 1) - lost) / (1 - lost));
        yield return Law("boxcox(lambda=-1, mean=0.2, sd=2)", 0, x =>
            Normal.CDF(0.2, 2, 1 - 1 / x) / Normal.CDF(0.2, 2, 1)
        );
    }
}
