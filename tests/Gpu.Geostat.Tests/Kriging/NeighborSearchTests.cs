using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Kriging;

public class NeighborSearchTests
{
    private static readonly PointSet Origin = new([0], [0]);

    [Test]
    public void OctantsReachPastACluster()
    {
        var model = CovarianceModel.Parse("exponential(range=50)");
        var samples = new SampleSet(new PointSet([1, 1.1, 1.2, -9], [1, 1.1, 1.2, -9]), [1, 2, 3, 10]);
        var searching = new Predictor(model, samples, new KrigingOptions { PerOctant = 1 });
        Expect.Predictions(searching.Predict(Origin), new Predictor(model, samples.Select([0, 3])).Predict(Origin));
    }

    [Test]
    public void NearnessFollowsTheModelsAnisotropy()
    {
        // The sample to the north is three times as far, but the range that way is ten times as long.
        var model = CovarianceModel.Parse("exponential(range=50, azimuth=0, minor_ratio=0.1)");
        var samples = new SampleSet(new PointSet([2, 0, 40], [0, 6, 0]), [1, 7, 3]);
        var nearest = new Predictor(model, samples, new KrigingOptions { Neighbors = 1 });
        Assert.That(nearest.Predict(Origin)[0].Mean, Is.EqualTo(7).Within(1e-9));
    }

    [Test]
    public void DuplicatesAreAveragedAndATargetWithNoNeighborGetsTheMeanAndTheSill()
    {
        var samples = new SampleSet(new PointSet([0, 0, 1, 2], [0, 0, 1, 2]), [1, 3, 4, 6]);
        var predictor = new Predictor(
            CovarianceModel.Parse("exponential(range=5)"),
            samples,
            new KrigingOptions { Radius = 2 }
        );
        Expect.Predictions(predictor.Predict(new PointSet([0, 50], [0, 50])), means: [2, 4], variances: [0, 1]);
        Assert.That(predictor.Notes, Has.Some.Contain("averaged").And.Some.Contain("no samples within"));
    }
}
