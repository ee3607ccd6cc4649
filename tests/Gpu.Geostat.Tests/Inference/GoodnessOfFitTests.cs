using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Inference;

public class GoodnessOfFitTests
{
    private const string Covariance = "exponential(range=15)";

    private static readonly FieldModel Gaussian = Data.Model(Covariance, "uniform");

    [Test]
    public void ATrueModelIsRejectedAtTheNominalRate()
    {
        const int Runs = 200;
        const double Level = 0.1;
        double[] pValues = Data.Many(Runs, seed => PValue(Draw(Gaussian, count: 100, seed), Gaussian, seed));
        double standardError = Math.Sqrt(Level * (1 - Level) / Runs);
        Assert.That(pValues.Share(p => p <= Level), Is.EqualTo(Level).Within(3.5 * standardError));
    }

    [Test]
    public void AGaussianModelOfAnAsymmetricFieldIsRejected()
    {
        SampleSet samples = Draw(Data.Model(Covariance, "uniform", "v(m=0)"), count: 2500, seed: 1);
        FieldModel fitted = ModelFit.Fit(samples, new FitOptions { Marginal = "empirical" }).Model;
        Assert.That(PValue(samples, fitted, seed: 1), Is.Not.NaN.And.LessThanOrEqualTo(0.05));
    }

    [Test]
    public void TheModelsDensityIsItsMassInACellOverTheCellsArea()
    {
        GoodnessOfFit test = GoodnessOfFit.Test(
            Draw(Gaussian, count: 100, seed: 1),
            Gaussian,
            classes: 4,
            simulations: 1
        )[0];
        double rho = Math.Exp(-3 * test.Observed.Distance / 15);
        double mass = Textbook.GaussianCopula(0.25, 0.5, rho) - Textbook.GaussianCopula(0.25, 0.25, rho);
        Assert.That(test.ModelDensity(0, 1), Is.EqualTo(16 * mass).Within(1e-6));
    }

    [Test]
    public void APlainModelIsReadAsACorrelationAndItsDensityHasUniformMargins()
    {
        FieldModel plain = Data.Model("exponential(sill=7, range=15)");
        GoodnessOfFit test = GoodnessOfFit.Test(Draw(plain, count: 100, seed: 1), plain, classes: 4, simulations: 1)[0];
        double rho = Math.Exp(-3 * test.Observed.Distance / 15);
        Assert.That(test.ModelSpearman, Is.EqualTo(Textbook.GaussianSpearman(rho)).Within(1e-9));

        double[] rowMeans = Data.Many(4, row => Data.Many(4, column => test.ModelDensity(row, column)).Average());
        Assert.That(rowMeans, Is.All.EqualTo(1).Within(1e-9));
    }

    /// <summary>No field of pure noise comes as far from independence as a smooth one does.</summary>
    [Test]
    public void TheDataCountAsOneOfTheFieldsSoThatAPValueIsNeverZero()
    {
        SampleSet smooth = Draw(Data.Model("gaussian(range=40)"), count: 300, seed: 1);
        Assert.That(PValue(smooth, Data.Model("nugget"), seed: 1), Is.EqualTo(1 / 40.0));
    }

    private static SampleSet Draw(FieldModel truth, int count, int seed) =>
        Data.Observe(truth, Data.Scattered(count, 100, seed), 1000 + seed);

    private static double PValue(SampleSet samples, FieldModel model, int seed) =>
        GoodnessOfFit
            .Test(samples, model, new LagOptions { Width = 3, Cutoff = 3 }, simulations: 39, seed: seed)[0]
            .CramerVonMisesP;
}
