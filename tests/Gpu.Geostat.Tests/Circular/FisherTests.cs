using Gpu.Geostat.Circular;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Tests.Circular;

public class FisherTests
{
    private const double Kappa = 8;

    private static readonly Fisher Distribution = new(120, -35, Kappa);

    [Test]
    public void DrawsHaveTheirMeanCosine()
    {
        double[] pole = Anisotropy.Direction(120, -35);
        IEnumerable<double> cosines = Distribution
            .Sample(5000)
            .Select(draw => Vectors.Dot(Anisotropy.Direction(draw.Azimuth, draw.Dip), pole));
        Expect.Mean(cosines, 1 / Math.Tanh(Kappa) - 1 / Kappa);
    }

    [Test]
    public void ItIsRecoveredFromItsDraws()
    {
        Fisher[] fits = Data.Many(20, seed => Fisher.Fit(Distribution.Sample(1000, seed)));
        Expect.Mean(fits.Select(fit => fit.Kappa), Kappa);
        Expect.Mean(fits.Select(fit => fit.Azimuth), 120);
        Expect.Mean(fits.Select(fit => fit.Dip), -35);
    }

    [Test]
    public void TheDensityAtThePoleMatchesItsClosedForm()
    {
        double expected = Kappa * Math.Exp(Kappa) / (4 * Math.PI * Math.Sinh(Kappa));
        Assert.That(Distribution.Density(120, -35), Is.EqualTo(expected).Within(1e-12));
    }

    /// <summary>At so low a concentration, much of the probability lies on the far side of the sphere.</summary>
    [Test]
    public void AWideDistributionHasItsDensityAndItsMeanCosine()
    {
        const double Wide = 0.7;
        var wide = new Fisher(120, -35, Wide);
        double sixtyDegreesAway = Wide * Math.Exp(Wide / 2) / (4 * Math.PI * Math.Sinh(Wide));
        Assert.That(wide.Density(120, 25), Is.EqualTo(sixtyDegreesAway).Within(1e-12));

        (double Azimuth, double Dip)[] draws = wide.Sample(20000);
        double[] pole = Anisotropy.Direction(120, -35);
        IEnumerable<double> cosines = draws.Select(draw =>
            Vectors.Dot(Anisotropy.Direction(draw.Azimuth, draw.Dip), pole)
        );
        Expect.Mean(cosines, 1 / Math.Tanh(Wide) - 1 / Wide);
    }

    /// <summary>Two directions at 70° on either side of their mean have the resultant length cos 70°.</summary>
    [Test]
    public void TheFittedConcentrationSolvesTheLikelihoodEquation()
    {
        double kappa = Fisher.Fit([(30, 0), (170, 0)]).Kappa;
        Assert.That(1 / Math.Tanh(kappa) - 1 / kappa, Is.EqualTo(double.CosPi(70 / 180.0)).Within(1e-9));
    }
}
