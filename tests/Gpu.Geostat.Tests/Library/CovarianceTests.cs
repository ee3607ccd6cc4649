using CsCheck;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Library;

public class CovarianceTests
{
    [Test, Category("Reference")]
    public void CorrelationsMatchMpmath()
    {
        var rows = Data.Shared("expected/correlation.csv");
        Assert.That(rows.Select(r => CovarianceModel.Parse(r["model"]).Covariance(r.Number("distance"))), Is.EqualTo(rows.Column("correlation")).Within(1e-9));
    }

    [Test, Category("Reference")]
    public void AnisotropyMatchesGstat()
    {
        var rows = Data.Shared("expected/anisotropy.csv");
        var gammas = rows.Select(r => CovarianceModel.Parse($"exponential(scale=40, minor_ratio=0.5, vertical_ratio=0.2, azimuth={r["azimuth"]}, dip={r["dip"]}, rake={r["rake"]})")
            .Variogram(r.Number("dx"), r.Number("dy"), r.Number("dz")));
        Assert.That(gammas, Is.EqualTo(rows.Column("gamma")).Within(1e-9));
    }

    [TestCase("exponential(range=6)", 0.36787944117144233)]
    [TestCase("gaussian(scale=4)", 0.7788007830714049)]
    [TestCase("spherical(range=4, sill=2)", 0.625)]
    [TestCase("matern(scale=2, nu=1.5)", 0.7357588823428847)]
    [TestCase("cauchy(scale=2, beta=2)", 0.25)]
    [TestCase("askey(range=4, nu=3)", 0.125)]
    [TestCase("nugget + spherical(range=8, azimuth=0, minor_ratio=0.5)", 0.3125)]
    public void ClosedFormsTwoUnitsEast(string model, double expected) => Assert.That(CovarianceModel.Parse(model).Covariance(2), Is.EqualTo(expected).Within(1e-12));

    [Test]
    public void PrintedModelsParseBackAndDamagedOnesAreRefusedCleanly()
    {
        var structure = Gen.Select(Expect.OneOf("spherical(", "gaussian(", "matern(nu=0.7,", "stable(beta=1.2,"), Gen.Double[1e-3, 1e9], Gen.Double[1e-9, 1e9], Gen.Double[-360, 360])
            .Select((name, range, sill, azimuth) => Invariant($"{name} range={range}, sill = {sill},azimuth={azimuth})"));
        Expect.Always(Gen.Select(structure.Array[1, 3], Gen.Int[0, 1000], Gen.Char["(),=+-e. x"]), (each) =>
        {
            var (terms, at, stray) = each;
            string text = string.Join("+", terms);
            var model = CovarianceModel.Parse(text);
            Assert.That(CovarianceModel.Parse(model.ToString()).Covariance(3, 4), Is.EqualTo(model.Covariance(3, 4)));
            Expect.FiniteOrRefused(() => [CovarianceModel.Parse(text.Remove(at % text.Length, 1).Insert(at % text.Length, stray.ToString())).Covariance(1)]);
        });
    }

    [TestCase("sperical(range=1)", "Did you mean 'spherical'")]
    [TestCase("spherical(rnage=1)", "Did you mean 'range'")]
    [TestCase("spherical(range=1, scale=1)", "both range and scale")]
    [TestCase("spherical(range=1, sill=-1)", "cannot be negative")]
    [TestCase("telis(scale=1)", "not valid in 3 dimensions")]
    [TestCase("askey(range=1, nu=1)", "nu of at least 2")]
    public void BadModelsNameTheirFault(string text, string phrase) => Expect.Refused(() => new RandomField(CovarianceModel.Parse(text)).Evaluate(0, new Grid([2, 2, 2])), phrase);

    [Test]
    public void ACustomCorrelationWithANegativeSpectrumIsRefused() =>
        Expect.Refused(() => new RandomField(new CovarianceModel(CovarianceStructure.Custom(r => Math.Max(0, 1 - r)))).Evaluate(0, new Grid(4, 4)), "not valid in 2");
}
