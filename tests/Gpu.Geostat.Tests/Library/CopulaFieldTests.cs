using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Marginals;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Library;

public class CopulaFieldTests
{
    private static readonly Marginal Uniform = Marginal.Parse("uniform");

    [Test, Category("Reference")]
    public void RankMomentsMatchQuadratureByFormulaAndBySimulation()
    {
        foreach (var row in Data.Shared("expected/v-copula.csv"))
        {
            var (copula, rho, grid) = (Copula.V(row.Number("m"), row.Number("k"), row.Number("alpha")), row.Number("rho"), new Grid(96, 96));
            Assert.That(new[] { copula.Spearman(rho), copula.Asymmetry(rho) }, Is.EqualTo(new[] { row.Number("spearman"), row.Number("asymmetry") }).Within(1e-3));
            var field = new RandomField(new FieldModel(CovarianceModel.Parse(Invariant($"exponential(scale={-1 / Math.Log(rho)})")), Uniform, copula));
            float[][] ranks = [.. Enumerable.Range(0, 30).Select(r => field.Evaluate(r, grid))];
            Expect.Mean(ranks.Select(u => 1 - 12 * Data.Gamma(u, grid, (1, 0, 0))), row.Number("spearman"), "Spearman", bias: 5e-4);
            Expect.Mean(ranks.Select(u => Asymmetry(u, grid)), row.Number("asymmetry"), "asymmetry", bias: 5e-4);
        }
    }

    [Test]
    public void TheDensityIsTheCdfsDerivative([Values("gaussian", "v(m=0.5, k=2, alpha=1.5)", "v(m=0, flip=1)")] string text)
    {
        const double H = 1e-3;
        var copula = Copula.Parse(text);
        double box = copula.Cdf(0.3 + H, 0.6 + H, 0.7) - copula.Cdf(0.3 - H, 0.6 + H, 0.7) - copula.Cdf(0.3 + H, 0.6 - H, 0.7) + copula.Cdf(0.3 - H, 0.6 - H, 0.7);
        Assert.That(copula.Density(0.3, 0.6, 0.7), Is.EqualTo(box / (4 * H * H)).Within(1e-4));
        Assert.That(copula.Cdf(0.3, 1, 0.7), Is.EqualTo(0.3).Within(1e-9));
        Assert.That(Math.Sign(copula.Asymmetry(0.8)), Is.EqualTo(text == "gaussian" ? 0 : text.Contains("flip") ? -1 : 1));
    }

    [TestCase(0, 1, true)]
    [TestCase(0, 0.1, true)]
    [TestCase(5, 2, false)]
    public void ThePublishedCases(double m, double k, bool asymmetric)
    {
        var (target, copula, grid) = (CovarianceModel.Parse("exponential(range=10)"), Copula.V(m, k), new Grid(75, 75));
        var field = new RandomField(new FieldModel(RankModel.Solve(target, copula).Gaussian, Marginal.Parse("normal(mean=0, sd=1)"), copula));
        float[][] fields = [.. Enumerable.Range(0, 60).Select(r => field.Evaluate(r, grid))], ranks = Array.ConvertAll(fields, f => Array.ConvertAll(f, g => (float)Gauss.Cdf(g)));
        foreach (double level in new[] { -2, -1, 0, 1, 2.0 })
            Expect.Mean(fields.Select(f => f.Average(v => v < level ? 1 : 0)), Gauss.Cdf(level), "histogram");
        foreach (int lag in new[] { 1, 2, 3, 5, 8, 12 })
            Assert.That(ranks.Average(u => 1 - 12 * Data.Gamma(u, grid, (lag, 0, 0))), Is.EqualTo(target.Covariance(lag)).Within(0.03));
        if (asymmetric)
            Assert.That(ranks.Average(u => Asymmetry(u, grid)), Is.GreaterThan(0.01));
        else
            Expect.Mean(ranks.Select(u => Asymmetry(u, grid)), 0);
    }

    [TestCase(30, 1)]
    [TestCase(2, 1)]
    [TestCase(0.3, 1.6)]
    public void BranchFrequenciesMatchEnumeration(double side, double alpha)
    {
        var model = new FieldModel(CovarianceModel.Parse("exponential(range=20)"), Uniform, Copula.V(0.4, 2, alpha));
        var latent = new LatentData(model, Data.Observe(model, Data.Scattered(12, side), 3), new(), true, Processor.Default, new());
        var (cloud, branches) = (latent.Sites.Cloud, Array.ConvertAll(latent.Scores, model.Copula.PreimagesOf));
        var precision = Matrix<double>.Build.Dense(12, 12, (i, j) => model.Latent.Covariance(cloud.X[i] - cloud.X[j], cloud.Y[i] - cloud.Y[j])).Inverse();
        double[] logs = [.. Enumerable.Range(0, 1 << 12).Select(state =>
        {
            var g = Vector<double>.Build.Dense(12, i => (state >> i & 1) == 1 ? branches[i].Upper : branches[i].Lower);
            return -0.5 * (g * precision * g) + g.Where(v => v > 0.4).Sum(v => Math.Log(Math.Pow(v - 0.4, 1 - alpha) / (2 * alpha)));
        })];
        double best = logs.Max();
        double[] weights = Array.ConvertAll(logs, log => Math.Exp(log - best));
        double[][] draws = [.. Enumerable.Range(0, 1500).Select(r => latent.Draw(1, r))];
        for (int site = 0; site < 12; site++)
        {
            double exact = weights.Where((_, state) => (state >> site & 1) == 1).Sum() / weights.Sum();
            Assert.That(draws.Average(g => g[site] > 0.4 ? 1 : 0), Is.EqualTo(exact).Within(4.5 * Math.Sqrt(exact * (1 - exact) / 1500) + 1.0 / 1500));
        }
    }

    [Test]
    public void ConditionalRealizationsKeepTheAsymmetry([Values(SimulationMethod.Spectral, SimulationMethod.Sequential)] SimulationMethod method)
    {
        var (model, grid) = (new FieldModel(CovarianceModel.Parse("exponential(range=12)"), Uniform, Copula.V(0)), new Grid(36, 36));
        var asymmetries = Enumerable.Range(0, 30).Select(seed =>
        {
            var samples = Data.Observe(model, Data.NodesOf(new(6, 6, 7)), 100 + seed);
            float[] field = new RandomField(model, seed, new() { Method = method }).ConditionOn(samples).Evaluate(0, grid);
            Assert.That(field[7 * 36 + 7], Is.EqualTo(samples.Values[7]).Within(1e-6));
            return Asymmetry(field, grid);
        });
        Expect.Mean(asymmetries, model.Copula.Asymmetry(model.Latent.Covariance(1)));
    }

    [Test]
    public void AnUnreachableRankModelReportsItsMisfit() => Assert.That(RankModel.Solve(CovarianceModel.Parse("wave(scale=3)"), Copula.V(0)).Misfit, Is.GreaterThan(0.2));

    [TestCase("v(k=0)", "k of the copula is 0")]
    [TestCase("v(alpha=-1)", "alpha of the copula is -1")]
    public void BadCopulasNameTheirFault(string text, string phrase) => Expect.Refused(() => Copula.Parse(text), phrase);

    private static double Asymmetry(float[] ranks, Grid grid) => Data.OverPairs(ranks, grid, (1, 0, 0), (u, v) => Math.Pow(u + v - 1, 3));
}
