using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Copulas;

public class CopulaTests
{
    [Test, Category("Reference")]
    public void RankMomentsMatchQuadratureByFormulaAndBySimulation()
    {
        var grid = new Grid(96, 96);
        foreach (CsvRow row in Csv.Shared("expected/v-copula.csv"))
        {
            var copula = Copula.V(row.Number("m"), row.Number("k"), row.Number("alpha"));
            double rho = row.Number("rho");
            Assert.That(copula.Spearman(rho), Is.EqualTo(row.Number("spearman")).Within(1e-3));
            Assert.That(copula.Asymmetry(rho), Is.EqualTo(row.Number("asymmetry")).Within(1e-3));

            // Neighboring nodes have the correlation rho.
            var covariance = CovarianceModel.Parse(Invariant($"exponential(scale={-1 / Math.Log(rho)})"));
            var field = new RandomField(new FieldModel(covariance, Marginal.Parse("uniform"), copula));
            float[][] ranks = Data.Many(30, realization => field.Evaluate(realization, grid));
            Expect.Mean(
                ranks.Select(u => Empirical.SpearmanAt(u, grid, lag: 1)),
                row.Number("spearman"),
                "Spearman",
                bias: 5e-4
            );
            Expect.Mean(
                ranks.Select(u => Empirical.Asymmetry(u, grid)),
                row.Number("asymmetry"),
                "asymmetry",
                bias: 5e-4
            );
        }
    }

    [Test]
    public void TheGaussianCopulaMatchesItsClosedForms([Values(-0.6, 0.3, 0.95)] double rho)
    {
        Assert.That(
            Copula.Gaussian.Cdf(0.3, 0.8, rho),
            Is.EqualTo(Textbook.GaussianCopula(0.3, 0.8, rho)).Within(1e-9)
        );
        Assert.That(Copula.Gaussian.Spearman(rho), Is.EqualTo(Textbook.GaussianSpearman(rho)).Within(1e-9));
    }

    [TestCase("gaussian", 0)]
    [TestCase("v(m=0.5, k=2, alpha=1.5)", 1)]
    [TestCase("v(m=0, flip=1)", -1)]
    public void TheDensityIsTheCdfsDerivativeAndTheAsymmetryHasItsSign(string text, int sign)
    {
        const double Rho = 0.7;
        const double Step = 1e-3;
        var copula = Copula.Parse(text);
        double RiseAlongU(double v) => copula.Cdf(0.3 + Step, v, Rho) - copula.Cdf(0.3 - Step, v, Rho);
        double massOfBox = RiseAlongU(0.6 + Step) - RiseAlongU(0.6 - Step);

        Assert.That(copula.Density(0.3, 0.6, Rho), Is.EqualTo(massOfBox / (4 * Step * Step)).Within(1e-4));
        Assert.That(copula.Cdf(0.3, 1, Rho), Is.EqualTo(0.3).Within(1e-9));
        Assert.That(Math.Sign(copula.Asymmetry(0.8)), Is.EqualTo(sign));
    }

    [TestCase("v(k=0)", "k of the copula is 0")]
    [TestCase("v(alpha=-1)", "alpha of the copula is -1")]
    public void ABadCopulaNamesItsFault(string text, string phrase) => Expect.Refused(() => Copula.Parse(text), phrase);

    [Test]
    public void WithNoMarginalAVFieldIsNormalWithTheSillAsItsVariance()
    {
        FieldModel model = Data.Model("exponential(sill=9, range=10)", marginal: null, copula: "v(m=0)");
        Assert.That(model.Marginal!.FromScore(1), Is.EqualTo(3).Within(1e-12));
    }
}
