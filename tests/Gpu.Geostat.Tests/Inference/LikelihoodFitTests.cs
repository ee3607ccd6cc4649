using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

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

    private static FieldModel FitToDraw(FieldModel truth, PointSet points, int seed, FitOptions options) =>
        ModelFit.Fit(Data.Observe(truth, points, seed), options).Model;
}
