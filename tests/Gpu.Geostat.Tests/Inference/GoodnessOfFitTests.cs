using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Inference;

[Parallelizable]
public class GoodnessOfFitTests
{
    private const string Covariance = "exponential(range=15)";

    private static readonly FieldModel Gaussian = Data.Model(Covariance, "uniform");

    [Test]
    public void ATrueModelIsRejectedAtTheNominalRate(
        [Values("gaussian", "v(m=0)")] string copula,
        [Values] bool isClustered
    )
    {
        const int Runs = 300;
        const double Level = 0.1;
        FieldModel model = Data.Model(Covariance, "uniform", copula);
        GoodnessOfFit[] tests = Data.Many(Runs, seed =>
            FirstClass(Draw(model, count: 100, seed, isClustered), model, seed)
        );
        double[] rates =
        [
            tests.Share(test => test.CramerVonMisesP <= Level),
            tests.Share(test => test.KolmogorovSmirnovP <= Level),
            tests.Share(test => test.AsymmetryP <= Level),
        ];
        double standardError = Math.Sqrt(Level * (1 - Level) / Runs);
        Assert.That(rates, Is.All.EqualTo(Level).Within(3.5 * standardError));
    }

    /// <summary>The first case lies near its bound, and so takes enough fields for a standard error of 1.5 %.</summary>
    [TestCase(150, 15, 3, 1000, 0.30)]
    [TestCase(500, 15, 3, 200, 0.75)]
    [TestCase(150, 45, 5, 200, 0.30)]
    [TestCase(500, 45, 5, 200, 0.75)]
    public void TheAsymmetryRejectsAGaussianModelOfAVField(
        int samples,
        double range,
        double lag,
        int fields,
        double leastPower
    )
    {
        string covariance = Invariant($"exponential(range={range})");
        FieldModel truth = Data.Model(covariance, "uniform", "v(m=0)");
        FieldModel tested = Data.Model(covariance, "uniform");
        double[] pValues = Data.Many(fields, seed =>
            FirstClass(Draw(truth, samples, seed), tested, seed, lag, simulations: 99).AsymmetryP
        );

        Assert.That(pValues.Share(p => p <= 0.05), Is.AtLeast(leastPower));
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
        Assert.That(FirstClass(smooth, Data.Model("nugget"), seed: 1).CramerVonMisesP, Is.EqualTo(1 / 40.0));
    }

    /// <summary>In a clustered survey, every fourth sample lies within a square of a twenty-fifth of the area.</summary>
    private static SampleSet Draw(FieldModel truth, int count, int seed, bool isClustered = false)
    {
        PointSet even = Data.Scattered(count, 100, seed);
        double[] Axis(int axis) =>
            [.. even.Axis(axis).Select((value, i) => isClustered && i % 4 == 0 ? value / 5 : value)];
        return Data.Observe(truth, new PointSet(Axis(0), Axis(1)), 1000 + seed);
    }

    private static GoodnessOfFit FirstClass(
        SampleSet samples,
        FieldModel model,
        int seed,
        double lag = 3,
        int simulations = 39
    ) =>
        GoodnessOfFit.Test(
            samples,
            model,
            new LagOptions { Width = lag, Cutoff = lag },
            simulations: simulations,
            seed: seed
        )[0];
}
