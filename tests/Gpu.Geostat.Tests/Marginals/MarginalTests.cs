using Gpu.Geostat.Marginals;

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
        double expected = marginal.Name == "poisson" ? MathNet.Numerics.Distributions.Poisson.CDF(4, upper) : 0.95;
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
}
