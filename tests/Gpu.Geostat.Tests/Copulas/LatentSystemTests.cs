using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Copulas;

public class LatentSystemTests
{
    private const int Sites = 12;
    private const int Draws = 1500;
    private const double M = 0.4;
    private const double K = 2;

    /// <summary>The smaller the square, the more the samples' branches depend on each other.</summary>
    [TestCase(30, 1)]
    [TestCase(2, 1)]
    [TestCase(0.3, 1.6)]
    public void BranchFrequenciesMatchEnumeration(double side, double alpha)
    {
        var model = new FieldModel(
            CovarianceModel.Parse("exponential(range=20)"),
            Marginal.Parse("uniform"),
            Copula.V(M, K, alpha)
        );
        LatentSystem system = SystemOf(model, Data.Observe(model, Data.Scattered(Sites, side), seed: 3));
        double[] weights = WeightsOfStates(model, system.Samples, alpha);
        double[][] draws = Data.Many(Draws, realization => system.Draw(seed: 1, realization));

        for (int site = 0; site < Sites; site++)
        {
            double exact = weights.Where((_, state) => IsOnUpperArm(state, site)).Sum() / weights.Sum();
            Assert.That(
                draws.Share(values => values[site] > M),
                Is.EqualTo(exact).Within(Expect.BinomialTolerance(exact, Draws))
            );
        }
    }

    [Test]
    public void ACountIsDrawnFromTheNormalWithinItsInterval()
    {
        // A count of 1 has the ranks from e⁻² to 3 e⁻².
        LatentSystem system = SystemOf(
            Data.Model("exponential(range=5)", "poisson(mean=2)"),
            new SampleSet(new PointSet([0], [0]), [1])
        );
        double[] ranks = Data.Many(Draws, realization => Textbook.Phi(system.Draw(seed: 1, realization)[0]));
        Assert.That(ranks, Is.All.InRange(Math.Exp(-2), 3 * Math.Exp(-2)));
        Expect.Mean(ranks, 2 * Math.Exp(-2));
    }

    /// <summary>Two counts of 0 say that both scores are at most Φ⁻¹(e⁻¹). Each then pulls the other further down.</summary>
    [Test]
    public void CloseCountsAreDrawnJointly()
    {
        double rho = Math.Exp(-0.2);
        double top = Math.Exp(-1);
        LatentSystem system = SystemOf(
            Data.Model("exponential(scale=5)", "poisson(mean=1)"),
            new SampleSet(new PointSet([0, 1], [0, 0]), [0, 0])
        );
        double[][] draws = Data.Many(Draws, realization => system.Draw(seed: 1, realization));
        double[] RanksAt(int site) => Array.ConvertAll(draws, values => Textbook.Phi(values[site]));

        foreach ((double U, double V) corner in new[] { (0.1, top), (0.1, 0.1), (0.25, 0.2) })
        {
            double expected = Textbook.GaussianCopula(corner.U, corner.V, rho) / Textbook.GaussianCopula(top, top, rho);
            Expect.Mean(Empirical.Below(RanksAt(0), RanksAt(1), corner), expected);
        }
    }

    /// <summary>A count's ranks have a piece on each arm of the V, and two counts fall on each pair by its probability.</summary>
    [Test]
    public void UnderAVCloseCountsFallOnEitherArmTogether()
    {
        FieldModel model = Data.Model("exponential(range=5)", "poisson(mean=2)", "v(m=0.4, k=2)");
        LatentSystem system = SystemOf(model, new SampleSet(new PointSet([0, 1], [0, 0]), [1, 1]));
        Preimages near = model.Copula.PreimagesOf(Textbook.PhiInverse(Math.Exp(-2)));
        Preimages far = model.Copula.PreimagesOf(Textbook.PhiInverse(3 * Math.Exp(-2)));
        Interval lower = new(far.Lower, near.Lower);
        Interval upper = new(near.Upper, far.Upper);

        double rho = Math.Exp(-3 / 5.0);
        double Both(Interval first, Interval second) => Textbook.GaussianBox(first, second, rho);

        double firstIsUpper = Both(upper, upper) + Both(upper, lower);
        double onUpperArm = firstIsUpper / (firstIsUpper + Both(lower, upper) + Both(lower, lower));
        Expect.Mean(Data.Many(Draws, realization => system.Draw(seed: 1, realization)[0] > M ? 1.0 : 0), onUpperArm);
    }

    private static LatentSystem SystemOf(FieldModel model, SampleSet samples)
    {
        var notes = new NoteList();
        return new LatentSystem(
            model,
            new LatentSamples(model, samples, notes),
            new KrigingOptions(),
            KrigingUse.Simulation,
            Processor.Default,
            notes
        );
    }

    /// <summary>A state has one bit for each site.</summary>
    private static bool IsOnUpperArm(int state, int site) => ((state >> site) & 1) == 1;

    /// <summary>
    /// The normal density of each state's values, over the slope of Y = k (G − m)^α at those on the upper arm.
    /// </summary>
    private static double[] WeightsOfStates(FieldModel model, LatentSamples samples, double alpha)
    {
        Preimages[] branches = Array.ConvertAll(samples.Scores, model.Copula.PreimagesOf);
        double Covariance(int i, int j) => model.Latent.Covariance(samples.Sites.Cloud.Between(i, j));
        Matrix<double> precision = Matrix<double>.Build.Dense(Sites, Sites, Covariance).Inverse();

        double LogWeight(int state)
        {
            Vector<double> g = Vector<double>.Build.Dense(Sites, site =>
                IsOnUpperArm(state, site) ? branches[site].Upper : branches[site].Lower
            );
            double logSlopes = g.Where(value => value > M)
                .Sum(value => Math.Log(K * alpha * Math.Pow(value - M, alpha - 1)));
            return -0.5 * (g * precision * g) - logSlopes;
        }

        double[] logs = Data.Many(1 << Sites, LogWeight);
        double largest = logs.Max();
        return Array.ConvertAll(logs, log => Math.Exp(log - largest));
    }
}
