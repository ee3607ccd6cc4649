using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Marginals;

public class EmpiricalMarginalTests
{
    [TestCase(1e-9, 1)]
    [TestCase(0.4, 1)]
    [TestCase(4.5 / 8, 2)]
    [TestCase(1 - 1e-9, 9)]
    public void ItKeepsTiesAndEndsAtTheData(double probability, double value) =>
        Assert.That(
            Marginal.Fit("empirical", [1, 1, 1, 1, 2, 3, 4, 9]).Quantile(probability),
            Is.EqualTo(value).Within(1e-9)
        );

    [Test]
    public void ValuesBetweenTheDataAreLinearInTheScore()
    {
        var marginal = Marginal.Fit("empirical", [10, 20, 40, 80]);
        double score = (Textbook.PhiInverse(5 / 8.0) + Textbook.PhiInverse(7 / 8.0)) / 2;
        Assert.That(marginal.FromScore(score), Is.EqualTo(60).Within(1e-9));
        Assert.That(marginal.ToScore(60), Is.EqualTo(score).Within(1e-9));
    }

    /// <summary>Each tail holds an eighth of the probability.</summary>
    [TestCase(1 / 32.0, 4)]
    [TestCase(31 / 32.0, 95)]
    public void TheTailsRunLinearlyInProbabilityToTheirBounds(double probability, double value)
    {
        var marginal = Marginal.Fit("empirical(min=2, max=100)", [10, 20, 40, 80]);
        Assert.That(marginal.Quantile(probability), Is.EqualTo(value).Within(1e-9));
        Assert.That(marginal.Cdf(value), Is.EqualTo(probability).Within(1e-9));
    }

    [Test]
    public void EachDatumHasTheMiddleOfItsShareAsRank()
    {
        double[] values = [10, 20, 40, 80];
        var marginal = Marginal.Fit("empirical(min=2, max=100)", values);
        Assert.That(values.Select(marginal.Cdf), Is.EqualTo(new[] { 0.125, 0.375, 0.625, 0.875 }).Within(1e-9));
    }

    [Test]
    public void BoundsThatCutTheDataAreRefused([Values("min=15", "max=70")] string bound) =>
        Expect.Refused(() => Marginal.Fit($"empirical({bound})", [10, 20, 40, 80]), "from 10 to 80");
}
