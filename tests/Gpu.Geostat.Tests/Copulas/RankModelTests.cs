using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Copulas;

public class RankModelTests
{
    /// <summary>The three cases of Vázquez and Auvinet (2014).</summary>
    [TestCase(0, 1, true)]
    [TestCase(0, 0.1, true)]
    [TestCase(5, 2, false)]
    public void FieldsHaveTheHistogramAndTheCorrelogramThatWereAskedFor(double m, double k, bool isAsymmetric)
    {
        var target = CovarianceModel.Parse("exponential(range=10)");
        var copula = Copula.V(m, k);
        var grid = new Grid(75, 75);
        var model = new FieldModel(
            RankModel.Solve(target, copula).Gaussian,
            Marginal.Parse("normal(mean=0, sd=1)"),
            copula
        );
        var field = new RandomField(model);
        float[][] fields = Data.Many(60, realization => field.Evaluate(realization, grid));
        float[][] ranks = Array.ConvertAll(fields, values => Array.ConvertAll(values, g => (float)Textbook.Phi(g)));

        foreach (double level in new[] { -2, -1, 0, 1, 2.0 })
        {
            Expect.Mean(
                fields.Select(values => values.Share(value => value < level)),
                Textbook.Phi(level),
                "histogram"
            );
        }

        foreach (int lag in new[] { 1, 2, 3, 5, 8, 12 })
        {
            Assert.That(
                ranks.Average(u => Empirical.SpearmanAt(u, grid, lag)),
                Is.EqualTo(target.Covariance(lag)).Within(0.03)
            );
        }

        double[] asymmetries = Array.ConvertAll(ranks, u => Empirical.Asymmetry(u, grid));
        if (isAsymmetric)
            Assert.That(asymmetries.Average(), Is.GreaterThan(0.01));
        else
            Expect.Mean(asymmetries, 0);
    }

    /// <summary>A symmetric V gives no negative rank correlation, and sin r / r falls to −0.217.</summary>
    [Test]
    public void AnUnreachableCorrelogramReportsItsMisfitInAWarning()
    {
        var solved = RankModel.Solve(CovarianceModel.Parse("wave(scale=3)"), Copula.V(0));
        Assert.That(solved.Misfit, Is.GreaterThan(0.2));
        Assert.That(
            solved.TypedNotes.Single(note => note.Kind == NoteKind.FitQuality).Severity,
            Is.EqualTo(NoteSeverity.Warning)
        );
    }

    /// <summary>Under the Gaussian copula, Pearson's formula gives the rank correlation of the solution.</summary>
    [Test]
    public void TheTargetIsReadAsACorrelationWhateverItsSill()
    {
        var target = CovarianceModel.Parse("exponential(sill=25, scale=10)");
        var solved = RankModel.Solve(target, Copula.Gaussian);
        foreach (double lag in new[] { 1, 5, 20.0 })
        {
            double spearman = Textbook.GaussianSpearman(solved.Gaussian.Covariance(lag) / solved.Gaussian.Sill);
            Assert.That(spearman, Is.EqualTo(Math.Exp(-lag / 10)).Within(0.03));
        }
    }
}
