using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Resampling;

public class PairCopulaTests
{
    [Test]
    public void GluedPlackettDrawsFollowTheirCdf()
    {
        var copula = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20), 0.4);
        (double[] u, double[] v) = copula.Sample(20000);
        foreach ((double U, double V) corner in new[] { (0.2, 0.7), (0.7, 0.3), (0.9, 0.9) })
            Expect.Mean(Empirical.Below(u, v, corner), copula.Cdf(corner.U, corner.V));
    }

    /// <summary>The quadrants then hold 3/8, 1/8, 1/8 and 3/8.</summary>
    [Test]
    public void PlackettsParameterIsTheOddsRatio() =>
        Assert.That(PairCopula.Plackett(9).Cdf(0.5, 0.5), Is.EqualTo(0.375).Within(1e-15));

    [Test]
    public void TheConditionalInverseUndoesTheSlopeOfTheCdf([Values(0.1, 9)] double theta, [Values(0.2, 0.9)] double p)
    {
        const double U = 0.3;
        const double Step = 1e-6;
        var copula = PairCopula.Plackett(theta);
        double v = copula.ConditionalInverse(U, p);
        double slope = (copula.Cdf(U + Step, v) - copula.Cdf(U - Step, v)) / (2 * Step);
        Assert.That(slope, Is.EqualTo(p).Within(1e-8));
    }
}
