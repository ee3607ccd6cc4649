using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class DeclusteringTests
{
    [Test]
    public void AClusterCountsOnce()
    {
        var samples = new SampleSet(new PointSet([0, 0, 0, 100, 200], [0, 0, 0, 0, 100]), [9, 9, 9, 1, 2]);
        var summary = new SampleSummary(samples, declusteringCell: 10);
        Assert.That(summary.Statistics.Named("mean"), Is.EqualTo(6).Within(1e-12));
        Assert.That(summary.Statistics.Named("declustered_mean"), Is.EqualTo(4).Within(1e-12));
    }

    [Test]
    public void WeightsAreAveragedOverTheOrigins()
    {
        // A quarter of a cell apart, the first two share a cell under three quarters of the origins.
        const double Together = 0.75;
        var declustering = new Declustering(
            new PointSet([
                [0, 2.5, 100],
            ]),
            cellSize: 10
        );
        double ofLonePoint = Together / 2 + (1 - Together) / 3;
        Assert.That(
            declustering.Weights,
            Is.EqualTo(new[] { (1 - ofLonePoint) / 2, (1 - ofLonePoint) / 2, ofLonePoint }).Within(1e-12)
        );
    }

    /// <summary>A tenth of a cell apart, the first two are parted by one of the eight origins, that at 15/16.</summary>
    [Test]
    public void OriginsAreCenteredAndCountFromTheLowestPoint([Values(0, 503.2)] double lowest)
    {
        const double Together = 7 / 8.0;
        var points = new PointSet([lowest, lowest + 1, lowest + 100], [0, 0, 0]);
        double ofLonePoint = Together / 2 + (1 - Together) / 3;
        Assert.That(new Declustering(points, cellSize: 10).Weights[2], Is.EqualTo(ofLonePoint).Within(1e-12));
    }
}
