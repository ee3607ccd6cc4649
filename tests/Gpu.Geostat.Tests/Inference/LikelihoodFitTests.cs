using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gpu.Geostat.Tests.Inference;

public class LikelihoodFitTests
{
    [TestCase("gaussian", "gaussian", 200)]
    [TestCase("v(m=0.5, k=1, alpha=1)", "v(k=1, alpha=1)", 400)]
    public void ItRecoversTheParameters(string copula, string copulaToFit, int count)
    {
        FieldModel truth = Data.Model(
            "nugget(sill=0.05) + exponential(sill=0.95, range=25)",
            "lognormal(mu=1, sigma=0.5)",
            copula
        );
        var options = new FitOptions
        {
            Covariance = "nugget(sill=0.05) + exponential",
            Marginal = "lognormal",
            Copula = copulaToFit,
            Method = FitMethod.Likelihood,
        };
        FieldModel[] fits = Data.Many(10, seed => FitToDraw(truth, Data.Scattered(count, 120, seed), seed, options));

        Expect.Mean(fits.Select(fit => Math.Log(fit.Covariance.Structures[1].Range)), Math.Log(25), "range");
        Expect.Mean(fits.Select(fit => fit.Marginal!.Parameters["mu"]), 1, "mu");
        Expect.Mean(fits.Select(fit => fit.Marginal!.Parameters["sigma"]), 0.5, "sigma");
        Expect.Mean(fits.Select(fit => fit.Copula.Asymmetry(0.8)), truth.Copula.Asymmetry(0.8), "asymmetry");
    }

    [Test]
    public void ATrendInCountsIsRecovered()
    {
        var slope = new LocationTrend("x", IsCoordinate: true, Center: 50, Slope: 0.02);
        var truth = new FieldModel(
            CovarianceModel.Parse("exponential(range=8)"),
            Marginal.Parse("poisson(mean=6)"),
            copula: null,
            [slope]
        );
        var options = new FitOptions
        {
            Covariance = "exponential",
            Marginal = "poisson",
            Trend = Trend.Linear,
        };
        FieldModel[] fits = Data.Many(10, seed => FitToDraw(truth, Data.Scattered(150, 100, seed), seed, options));
        Expect.Mean(fits.Select(fit => fit.Trend[0].Slope), slope.Slope);
    }

    [Test]
    public void TooFewSamplesAreRefused() =>
        Expect.Refused(
            () => ModelFit.Fit(Data.Meuse.Select([0, 1, 2, 3]), new FitOptions { Method = FitMethod.Likelihood }),
            "at least 10"
        );

    /// <summary>
    /// With the range given, the likelihood has a closed form at its best mean and sill. What is left is the nugget's
    /// share, which a scan finds.
    /// </summary>
    [Test]
    public void ThePlainSillsAndAMarginalsProportionsReachTheHighestLikelihood(
        [Values(null, "normal")] string? marginal
    )
    {
        const string Truth = "nugget(sill=60) + exponential(sill=140, range=45)";
        SampleSet samples = Data.Observe(Truth, Data.Scattered(60, 100));
        double DevianceAt(double nuggetShare, double? givenSill)
        {
            int n = samples.Count;
            double Correlation(int i, int j) =>
                i == j ? 1 : (1 - nuggetShare) * Math.Exp(-3 * samples.Points.Cloud.Between(i, j).Length / 45);
            Cholesky<double> factor = Matrix<double>.Build.Dense(n, n, Correlation).Cholesky();
            Vector<double> values = Vector<double>.Build.DenseOfEnumerable(samples.Values);
            Vector<double> weights = factor.Solve(Vector<double>.Build.Dense(n, 1));
            Vector<double> residuals = values - weights * values / weights.Sum();
            double squares = residuals * factor.Solve(residuals);
            double sill = givenSill ?? squares / n;
            return n * Math.Log(sill) + factor.DeterminantLn + squares / sill;
        }

        var options = new FitOptions
        {
            Covariance = "nugget + exponential(range=45)",
            Marginal = marginal,
            Method = FitMethod.Likelihood,
        };
        FieldModel fitted = ModelFit.Fit(samples, options).Model;
        double variance = marginal is null ? fitted.Covariance.Sill : Math.Pow(fitted.Marginal!.Parameters["sd"], 2);
        double reached = DevianceAt(fitted.Covariance.Nugget / fitted.Covariance.Sill, variance);
        double least = Data.Many(100, percent => DevianceAt(percent / 100.0, givenSill: null)).Min();

        // The search stops when its corners agree within 1e-3 in log-likelihood, which is half the deviance.
        Assert.That(reached, Is.EqualTo(least).Within(0.01));
    }

    [Test]
    public void UnderAMarginalTheFreeSillsShareWhatTheGivenOnesLeave()
    {
        var options = new FitOptions
        {
            Covariance = "nugget(sill=0.2) + spherical(range=300) + spherical(range=1000)",
            Marginal = "normal",
            Method = FitMethod.Likelihood,
        };
        CovarianceModel model = ModelFit.Fit(Data.Meuse, options).Model.Covariance;
        Assert.That(model.Nugget, Is.EqualTo(0.2));
        Assert.That(model.Sill, Is.EqualTo(1).Within(1e-5), "each sill is rounded to six digits");
    }

    private static FieldModel FitToDraw(FieldModel truth, PointSet points, int seed, FitOptions options) =>
        ModelFit.Fit(Data.Observe(truth, points, seed), options).Model;
}
