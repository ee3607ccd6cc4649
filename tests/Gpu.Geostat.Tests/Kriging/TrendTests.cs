using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Kriging;

public class TrendTests
{
    private static readonly PointSet OnALine = new PointSet([0, 0, 1, 2], [0, 0, 1, 2])
        .WithCovariate("flat", [1, 1, 1, 1])
        .WithCovariate("good", [1, 1, 5, 2]);

    [Test]
    public void ALinearTrendOfCollinearSamplesIsRefused() => Expect.Refused(() => With(Trend.Linear), "collinear");

    [Test]
    public void AConstantCovariateIsRefused() => Expect.Refused(() => With(Trend.Drift("flat")), "'flat' is constant");

    [Test]
    public void TargetsWithoutTheCovariateAreRefused() =>
        Expect.Refused(() => With(Trend.Drift("good")).Predict(new PointSet([3], [1])), "no values at the targets");

    private static Predictor With(Trend trend) =>
        new(
            CovarianceModel.Parse("exponential(range=5)"),
            new SampleSet(OnALine, [1, 3, 4, 6]),
            new KrigingOptions { Trend = trend }
        );
}
