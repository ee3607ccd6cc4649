using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.Kriging;

public class NeighborhoodTaperTests
{
    /// <summary>The site at 10 is the first left out, so the others lie at t = 0.5, 0.7 and 0.9.</summary>
    [Test]
    public void TheNoiseGrowsFromSixTenthsOfTheWayToTheFirstSiteLeftOut()
    {
        var model = CovarianceModel.Parse("nugget(sill=0.5) + exponential(sill=3, scale=20)");
        var tree = new KdTree(new PointSet([5, 7, 9, 10], [0, 0, 0, 0]).Cloud, model.SearchMetric);
        KdPoint target = tree.Locate(new PointSet([0], [0]).Cloud, index: 0);
        var hits = new ulong[4];
        tree.Nearest(target, hits);

        var noise = new double[3];
        new NeighborhoodTaper(model, tree).FillPenalties(target, hits, noise);
        double quarterOfGamma = (0.5 + 3 * (1 - Math.Exp(-0.5))) / 4;
        double[] expected = [0, quarterOfGamma * Math.Pow(0.1 / 0.3, 2), quarterOfGamma * Math.Pow(0.3 / 0.1, 2)];
        Assert.That(noise, Is.EqualTo(expected).Within(1e-7));
    }
}
