using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Covariance;

public class CovarianceModelTests
{
    [Test, Category("Reference")]
    public void CorrelationsMatchMpmath()
    {
        CsvRow[] rows = Csv.Shared("expected/correlation.csv");
        IEnumerable<double> actual = rows.Select(row =>
            CovarianceModel.Parse(row["model"]).Covariance(row.Number("distance"))
        );
        Assert.That(actual, Is.EqualTo(rows.Column("correlation")).Within(1e-9));
    }

    [TestCase("exponential(range=6)", 0.36787944117144233, Description = "exp(−1)")]
    [TestCase("gaussian(scale=4)", 0.7788007830714049, Description = "exp(−1/4)")]
    [TestCase("spherical(range=4, sill=2)", 0.625)]
    [TestCase("cubic(range=4)", 1 - 7 / 4.0 + 8.75 / 8 - 3.5 / 32 + 0.75 / 128)]
    [TestCase("matern(scale=2, nu=1.5)", 0.7357588823428847, Description = "2 exp(−1)")]
    [TestCase("stable(scale=8, beta=0.5)", 0.6065306597126334, Description = "exp(−1/2)")]
    [TestCase("cauchy(scale=2, beta=2)", 0.25)]
    [TestCase("cauchy(scale=1, beta=2)", 0.04)]
    [TestCase("askey(range=4, nu=3)", 0.125)]
    [TestCase("wave(scale=2)", 0.8414709848078965, Description = "sin 1")]
    [TestCase("nugget + spherical(range=8, azimuth=0, minor_ratio=0.5)", 0.3125)]
    public void TheCovarianceTwoUnitsEastMatchesItsClosedForm(string model, double expected) =>
        Assert.That(CovarianceModel.Parse(model).Covariance(2), Is.EqualTo(expected).Within(1e-12));

    [Test]
    public void TheTelisModelMatchesItsIntegral()
    {
        const double R = 0.7;
        double integral = Textbook.Integral(t => (1 - R * Math.Sin(t)) * Math.Exp(-R * Math.Sin(t)), 0, Math.PI / 2);
        Assert.That(
            CovarianceModel.Parse("telis(scale=10)").Covariance(10 * R),
            Is.EqualTo(2 / Math.PI * integral).Within(1e-10)
        );
    }

    [TestCase("exponential(range=7)")]
    [TestCase("gaussian(range=7)")]
    [TestCase("matern(range=7, nu=0.8)")]
    [TestCase("stable(range=7, beta=1.3)")]
    [TestCase("cauchy(range=7, beta=1.5)")]
    public void AtItsRangeAnUnboundedModelHasFallenToEToTheMinusThree(string model) =>
        Assert.That(CovarianceModel.Parse(model).Covariance(7), Is.EqualTo(Math.Exp(-3)).Within(1e-9));

    [Test]
    public void TheVariogramIsZeroAtTheOriginAndJumpsByTheNugget()
    {
        var model = CovarianceModel.Parse("nugget(sill=0.3) + spherical(sill=2, range=10)");
        Assert.That(model.Variogram(0), Is.Zero);
        Assert.That(model.Variogram(1e-4), Is.EqualTo(0.3 + 2 * 1.5e-5).Within(1e-12));
        Assert.That(model.Variogram(11), Is.EqualTo(2.3).Within(1e-12));
    }

    [Test]
    public void ACustomCorrelationWithANegativeSpectrumIsRefused()
    {
        var tent = new CovarianceModel(CovarianceStructure.Custom(r => Math.Max(0, 1 - r)));
        Expect.Refused(() => new RandomField(tent).Evaluate(0, new Grid(4, 4)), "not valid in 2");
    }

    /// <summary>At ν = 9/2 it is (1 + r + 3r²/7 + 2r³/21 + r⁴/105) exp(−r).</summary>
    [Test]
    public void AMaternModelOfHighOrderMatchesItsPolynomial([Values(0.3, 2.5, 12)] double r)
    {
        double polynomial = 1 + r + 3 * r * r / 7 + 2 * Math.Pow(r, 3) / 21 + Math.Pow(r, 4) / 105;
        double actual = CovarianceModel.Parse("matern(scale=1, nu=4.5)").Covariance(r);
        Assert.That(actual, Is.EqualTo(polynomial * Math.Exp(-r)).Within(1e-12));
    }

    /// <summary>On a line the exponential model has Cauchy's spectrum, whose share below k is 2 arctan(k) / π.</summary>
    [Test]
    public void TheLongestWavesHaveTheirShareOfTheSpectrum()
    {
        RadialSpectrum spectrum = CovarianceModel
            .Parse("matern(scale=1, nu=0.5)")
            .Structures[0]
            .Correlation.Spectrum(1);
        IEnumerable<double> expected = spectrum.WaveNumbers[..^1].Select(k => 1 - 2 * Math.Atan(k) / Math.PI);
        Assert.That(spectrum.Tail[..^1], Is.EqualTo(expected).Within(1e-9));
    }

    [Test]
    public void AskeysModelNeedsAHigherPowerInMoreDimensions()
    {
        var field = new RandomField(CovarianceModel.Parse("askey(range=4, nu=1.5)"));
        Assert.That(field.Evaluate(0, new Grid(4, 4)), Has.Length.EqualTo(16));
        Expect.Refused(() => field.Evaluate(0, new Grid([4, 4, 4])), "askey");
    }

    [Test]
    public void ACustomCorrelationMustStartAtOne([Values(0.5, 2)] double atOrigin) =>
        Expect.Refused(() => CovarianceStructure.Custom(r => atOrigin * Math.Exp(-r)), "it must be 1");

    [Test]
    public void AStructureWithANewRangeHasFallenToEToTheMinusThreeThere()
    {
        CovarianceStructure structure = CovarianceModel.Parse("gaussian(range=7)").Structures[0];
        var stretched = new CovarianceModel(structure.WithRange(20, Anisotropy.None));
        Assert.That(stretched.Covariance(20), Is.EqualTo(Math.Exp(-3)).Within(1e-9));
    }
}
