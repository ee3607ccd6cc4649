using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.Marginals;

/// <summary>The exponential, Weibull and power laws.</summary>
[Parallelizable]
public class SizeLawTests
{
    /// <summary>x^(1 − exponent), or ln x, is uniform between the bounds.</summary>
    [Test]
    public void APowerLawHasItsClosedForm([Values(-1, 0.5, 1, 2, 2.5, 12)] double exponent)
    {
        double Straight(double x) => exponent == 1 ? Math.Log(x) : Math.Pow(x, 1 - exponent) / (1 - exponent);
        double total = Straight(50) - Straight(2);
        var law = Marginal.Parse(Invariant($"powerlaw(exponent={exponent}, min=2, max=50)"));
        foreach (double x in new[] { 2.001, 3, 7 })
        {
            double below = (Straight(x) - Straight(2)) / total;
            Assert.That(law.Cdf(x), Is.EqualTo(below).Within(1e-12));
            Assert.That(law.Quantile(below), Is.EqualTo(x).Within(1e-8));
            Assert.That(Math.Exp(law.LogDensity(x)), Is.EqualTo(Math.Pow(x, -exponent) / total).Within(1e-9).Percent);
        }
        Assert.That(new[] { law.Cdf(1), law.Cdf(2), law.Cdf(50) }, Is.EqualTo(new double[] { 0, 0, 1 }));
        Assert.That(new[] { law.Quantile(0), law.Quantile(1) }, Is.EqualTo(new double[] { 2, 50 }).Within(1e-9));
    }

    [Test]
    public void FarTailsKeepTheirDigits([Values(-7, 7)] double score)
    {
        double above = Normal.CDF(0, 1, -score);
        double hazard = score > 0 ? -Math.Log(above) : Normal.CDF(0, 1, score);
        var weibull = Marginal.Parse("weibull(shape=0.7, scale=3)");
        var pareto = Marginal.Parse("powerlaw(exponent=3.5, min=2)");
        Assert.That(weibull.FromScore(score), Is.EqualTo(3 * Math.Pow(hazard, 1 / 0.7)).Within(1e-6).Percent);
        Assert.That(weibull.ToScore(weibull.FromScore(score)), Is.EqualTo(score).Within(1e-8));
        Assert.That(pareto.FromScore(score), Is.EqualTo(2 * Math.Pow(above, -1 / 2.5)).Within(1e-6).Percent);
    }

    [Test]
    public void APowerLawIsRecoveredWithBoundsThatHoldItsDraws([Values(0.5, 1.8, 2.6)] double exponent)
    {
        var law = Marginal.Parse(Invariant($"powerlaw(exponent={exponent}, min=2, max=50)"));
        var random = new Random(1);
        double[][] draws = Data.Many(30, _ => Data.Many(400, _ => law.Quantile(random.NextDouble())));
        Marginal[] fits = Array.ConvertAll(draws, values => Marginal.Fit("powerlaw", values));
        foreach ((string key, double value) in law.Parameters)
            Expect.Mean(fits.Select(fit => fit.Parameters[key]), value, key);

        // The most extreme of 400 draws has a score of about 2.8.
        Expect.AllBelow(fits.Zip(draws, (fit, values) => values.Max(value => Math.Abs(fit.ToScore(value)))), 3.5);
    }

    /// <summary>The likeliest mean is the sum of all values and limits over the number of measured values.</summary>
    [Test]
    public void AnExponentialIsFittedWithItsCensoredValues()
    {
        double[] values = [1, 2.5, 0.3, 4, 6, 6, 6, 2];
        Censoring[] limits = Array.ConvertAll(values, value => value == 6 ? Censoring.Above : Censoring.None);
        Marginal fit = MarginalFitting.Fit(MarginalSpec.Parse("exponential"), new Observations(values, limits));
        Assert.That(fit.Parameters["mean"], Is.EqualTo(values.Sum() / 5).Within(0.1).Percent);
    }

    [TestCase("weibull(shape=1.5, scale=3)", Censoring.Below)]
    [TestCase("weibull(shape=1.5, scale=3)", Censoring.Above)]
    [TestCase("powerlaw(exponent=3.5, min=2)", Censoring.Above)]
    public void ALawIsRecoveredWithAThirdOfItsValuesCensored(string text, Censoring side)
    {
        var law = Marginal.Parse(text);
        double limit = law.Quantile(side == Censoring.Below ? 0.3 : 0.7);
        var random = new Random(1);
        Marginal FitOne(int _)
        {
            double[] draws = Data.Many(300, _ => law.Quantile(random.NextDouble()));
            double[] values = Array.ConvertAll(draws, x =>
                side == Censoring.Below ? Math.Max(x, limit) : Math.Min(x, limit)
            );
            Censoring[] limits = Array.ConvertAll(values, value => value == limit ? side : Censoring.None);
            return MarginalFitting.Fit(MarginalSpec.Parse(law.Name), new Observations(values, limits));
        }

        Marginal[] fits = Data.Many(16, FitOne);
        foreach ((string key, double value) in law.Parameters)
            Expect.Mean(fits.Select(fit => fit.Parameters[key]), value, key);
    }

    [TestCase("weibull(shape=3, scale=2)")]
    [TestCase("powerlaw(exponent=1.7, min=1, max=100)")]
    public void AicFindsTheLawAndAutoSaysSoWithoutTakingIt(string text)
    {
        var law = Marginal.Parse(text);
        var random = new Random(1);
        double[] values = Data.Many(3000, _ => law.Quantile(random.NextDouble()));
        Assert.That(Marginal.Compare(values)[0].Marginal.Name, Is.EqualTo(law.Name));

        var notes = new NoteList();
        Assert.That(MarginalChoice.Choose(values, hasTrend: false, notes).Family.Name, Is.Not.EqualTo(law.Name));
        if (law.Name == "powerlaw")
            Assert.That(NoteList.Texts(notes.ToArray()), Has.Some.Contains("powerlaw marginal fits better"));
    }

    [TestCase("powerlaw(exponent=2, min=1)", "no finite mean")]
    [TestCase("powerlaw(exponent=0.5, min=1)", "max=")]
    [TestCase("powerlaw(exponent=3, min=5, max=5)", "not above its min")]
    [TestCase("powerlaw(exponent=3, min=0)", "min of powerlaw")]
    [TestCase("weibull(shape=-1, scale=1)", "shape of weibull")]
    public void ALawThatIsNoneIsRefused(string text, string phrase) =>
        Expect.Refused(() => Marginal.Parse(text), phrase);

    [TestCase("powerlaw(exponent=2.5, min=1)", true)]
    [TestCase("powerlaw(exponent=3.5, min=1)", false)]
    [TestCase("powerlaw(exponent=1.5, min=1, max=9)", false)]
    public void OnlyAnInfiniteVarianceIsAHeavyTail(string text, bool isHeavy) =>
        Assert.That(Marginal.Parse(text).HasHeavyTail, Is.EqualTo(isHeavy));
}
