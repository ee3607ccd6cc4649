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

    [Test]
    public void WithALinearTrendATargetWithNoNeighborGetsThePlaneOfAllSamples()
    {
        static double Plane(double x, double y) => 5 + 2 * x - 3 * y;

        PointSet points = Data.Scattered(20, 10);
        var samples = new SampleSet(points, [.. points.Axis(0).Zip(points.Axis(1), Plane)]);
        var options = new KrigingOptions { Radius = 20, Trend = Trend.Linear };
        var predictor = new Predictor(CovarianceModel.Parse("exponential(range=5)"), samples, options);
        Assert.That(predictor.Predict(new PointSet([70], [-40]))[0].Mean, Is.EqualTo(Plane(70, -40)).Within(1e-9));
    }

    /// <summary>Along a grid, each search starts from what the last one found.</summary>
    [Test]
    public void OnAGridEveryNodeFindsItsNearestSample([Values(0.01, 1, 500)] double unit, [Values(2, 3)] int dimension)
    {
        PointSet points = Data.Scattered(400, 20 * unit, seed: 1, dimension);
        var numbered = new SampleSet(points, Data.Many(400, sample => (double)sample));
        int side = dimension == 2 ? 60 : 14;
        var grid = new Grid(Data.Many(dimension, _ => side), [20 * unit / side]);
        double Nearest(int node)
        {
            double SquaredDistance(int sample) =>
                Enumerable
                    .Range(0, dimension)
                    .Sum(axis => Math.Pow(points.Axis(axis)[sample] - grid.Coordinate(node, axis), 2));
            return Enumerable.Range(0, 400).MinBy(SquaredDistance);
        }

        var model = CovarianceModel.Parse(Invariant($"exponential(range={10 * unit})"));
        var layers = new LayerArrays(grid);
        new Predictor(model, numbered, new KrigingOptions { Neighbors = 1 }).Predict(grid, layers);
        Assert.That(layers[0], Is.EqualTo(Data.Many((int)grid.Count, Nearest)).Within(1e-6));
    }
}
