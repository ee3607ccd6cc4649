using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class LagDependenceTests
{
    [Test]
    public void FourSamplesOnALineGiveTheValuesWorkedByHand()
    {
        // The ranks less ½ are −3/8, −1/8, 3/8 and 1/8. The three pairs are low–low, low–high and high–high.
        var samples = new SampleSet(
            new PointSet([
                [0.0, 1, 2, 3],
            ]),
            [1, 2, 9, 5]
        );
        LagDependence lag = LagDependence.Of(samples, new LagOptions { Width = 1, Cutoff = 1 }, classes: 2).Single();

        Assert.That(lag.Pairs, Is.EqualTo(3));
        Assert.That(lag.Spearman, Is.EqualTo(12 * (3 - 3 + 3) / 64.0 / 3).Within(1e-12));
        Assert.That(lag.Asymmetry, Is.EqualTo((-8 + 1 + 8) / 64.0 / 3).Within(1e-12));
        Assert.That(lag.Density(0, 0), Is.EqualTo(4 / 3.0).Within(1e-12));
        Assert.That(lag.Density(0, 1), Is.EqualTo(2 / 3.0).Within(1e-12));
    }

    [Test]
    public void TiedValuesShareTheirMeanRank()
    {
        // The ranks less ½ are −1/6, −1/6 and 1/3.
        var samples = new SampleSet(
            new PointSet([
                [0.0, 1, 2],
            ]),
            [4, 4, 9]
        );
        LagDependence lag = LagDependence.Of(samples, new LagOptions { Width = 1, Cutoff = 1 }, classes: 2).Single();
        Assert.That(lag.Spearman, Is.EqualTo(12 * (1 / 36.0 - 1 / 18.0) / 2).Within(1e-12));
    }
}
