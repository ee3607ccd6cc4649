using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Tests.Numerics;

public class LogWeightsTests
{
    [Test]
    public void WeightsThatWouldUnderflowKeepTheirRatios()
    {
        double[] weights = [-2000, -2000 + Math.Log(3)];
        LogWeights.ToRunningSums(weights);
        Assert.That(weights[0] / weights[1], Is.EqualTo(0.25).Within(1e-12));
    }
}
