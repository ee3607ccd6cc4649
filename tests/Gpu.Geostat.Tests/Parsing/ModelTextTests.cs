using CsCheck;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Parsing;

public class ModelTextTests
{
    private static readonly Gen<string> Openings = Expect.OneOf(
        "spherical(",
        "gaussian(",
        "matern(nu=0.7,",
        "stable(beta=1.2,"
    );

    private static readonly Gen<string> Structures = Gen.Select(
        Openings,
        Gen.Double[1e-3, 1e9],
        Gen.Double[1e-9, 1e9],
        Gen.Double[-360, 360],
        Structure
    );

    private static readonly Gen<string> Models = Structures
        .Array[1, 3]
        .Select(structures => string.Join("+", structures));

    [Test]
    public void APrintedModelParsesBack() => Expect.Always(Models, text =>
        {
            var model = CovarianceModel.Parse(text);
            Assert.That(CovarianceModel.Parse(model.ToString()).Covariance(3, 4), Is.EqualTo(model.Covariance(3, 4)));
        });

    [Test]
    public void ADamagedModelIsReadOrRefusedButNeverCrashes()
    {
        static string Damage(string text, int place, char stray) =>
            text.Remove(place % text.Length, 1).Insert(place % text.Length, stray.ToString());

        Gen<string> damaged = Gen.Select(Models, Gen.Int[0, 1000], Gen.Char["(),=+-e. x"], Damage);
        Expect.Always(damaged, text => Expect.FiniteOrRefused(() => [CovarianceModel.Parse(text).Covariance(1)]));
    }

    [TestCase("sperical(range=1)", "Did you mean 'spherical'")]
    [TestCase("spherical(rnage=1)", "Did you mean 'range'")]
    [TestCase("spherical(range=1, scale=1)", "both range and scale")]
    [TestCase("spherical(range=1, sill=-1)", "cannot be negative")]
    [TestCase("telis(scale=1)", "not valid in 3 dimensions")]
    [TestCase("askey(range=1, nu=1)", "nu of at least 2")]
    public void ABadModelNamesItsFault(string text, string phrase) =>
        Expect.Refused(() => new RandomField(CovarianceModel.Parse(text)).Evaluate(0, new Grid([2, 2, 2])), phrase);

    [Test]
    public void TooManyStructuresAreRefused() =>
        Expect.Refused(() => CovarianceModel.Parse(string.Join('+', Enumerable.Repeat("nugget", 65))), "64 structures");

    private static string Structure(string opening, double range, double sill, double azimuth) =>
        Invariant($"{opening} range={range}, sill = {sill},azimuth={azimuth})");
}
