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
}
