using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class LagOptionsTests
{
    [Test]
    public void ByDefaultFifteenClassesReachAThirdOfTheDiameter()
    {
        LagClasses classes = new LagOptions().Resolve(diameter: 90);
        Assert.That(classes.Cutoff, Is.EqualTo(30));
        Assert.That(classes.Width, Is.EqualTo(2));
    }

    [Test]
    public void ADefaultCutoffGrowsToTheEndOfItsLastClass() =>
        Assert.That(
            new LagOptions { Width = 7 }
                .Resolve(diameter: 90)
                .Cutoff,
            Is.EqualTo(35)
        );

    [Test]
    public void TheClassesOfAllDirectionsCountTowardTheLimit()
    {
        var lags = new LagOptions { Width = 0.001, Cutoff = 6 };
        Assert.That(lags.Resolve(diameter: 90).Cutoff, Is.EqualTo(6));

        LagOptions twoWays = lags with { Directions = [new Direction(0), new Direction(90)] };
        Expect.Refused(() => twoWays.Resolve(diameter: 90), "more than 10000 classes");
    }
}
