using CsCheck;
using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Tests.Covariance;

public class CoregionalizationTests
{
    [Test]
    public void VariogramsAreThoseOfTheDefinitionAndSurviveTheText()
    {
        TextbookModel textbook = TextbookModel.OfThree;
        var model = Coregionalization.Parse(Coregionalization.Parse(textbook.Text).ToString());
        Expect.Always(Gen.Select(Gen.Int[0, 2], Gen.Int[0, 2], Gen.Double[-60, 60], Gen.Double[-60, 60]), drawn =>
        {
            (int a, int b, double dx, double dy) = drawn;
            Assert.That(model.Variogram(a, b, dx, dy), Is.EqualTo(textbook.Variogram(a, b, dx, dy)).Within(1e-12));
            Assert.That(
                model.Direct(a).Covariance(dx, dy),
                Is.EqualTo(textbook.Covariance(a, a, dx, dy)).Within(1e-12)
            );
        });
    }

    [TestCase("[[1, 0.5], [0.4, 1]]", "not symmetric: row 1, column 2 is 0.5")]
    [TestCase("[[1, 2], [2, 1]]", "not positive semi-definite: the cross sill of variables 1 and 2")]
    [TestCase("[[1e-12, 2], [2, 1e12]]", "a correlation beyond 1")]
    [TestCase("[[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]", "the eigenvalue -0.8")]
    [TestCase("[[1, 0], [0]]", "not a square matrix")]
    [TestCase("[[-1, 0], [0, 1]]", "variable 1")]
    [TestCase("[[1, 0], [0, 0]]", "The total sill of variable 2")]
    public void SillsThatNoVariablesCanHaveGetTheCause(string sills, string cause) =>
        Expect.Refused(() => Coregionalization.Parse($"spherical(sill={sills}, range=9)"), cause);

    [TestCase("nugget(sill=1) + spherical(sill=[[1, 0], [0, 1]], range=9)", "has sills for")]
    [TestCase("nugget + spherical(sill=[[1, 0], [0, 1]], range=9)", "nugget lacks its sills")]
    [TestCase("linear(slope=1)", "sill")]
    public void StructuresMustAgree(string text, string cause) =>
        Expect.Refused(() => Coregionalization.Parse(text), cause);

    /// <summary>AAᵀ is valid for any A, also where it is singular and the units lie far apart.</summary>
    [Test]
    public void AnyProductOfAFactorWithItselfIsAccepted() =>
        Expect.Always(Gen.Select(Gen.Double[0.1, 2].Array[6], Gen.Int[-9, 9].Array[3]), drawn =>
        {
            (double[] factor, int[] exponents) = drawn;
            double Loading(int variable, int column) =>
                factor[2 * variable + column] * Math.Pow(10, exponents[variable]);
            double Sill(int a, int b) => Loading(a, 0) * Loading(b, 0) + Loading(a, 1) * Loading(b, 1);

            var model = Coregionalization.Parse(TextbookModel.OfThree.With((_, a, b) => Sill(a, b)).Text);
            Assert.That(model.Variogram(0, 2, dx: 1e6), Is.EqualTo(3 * Sill(0, 2)).Within(1e-9).Percent);
        });
}
