using Gpu.Geostat.Circular;

namespace Gpu.Geostat.Tests.Circular;

public class CircularSummaryTests
{
    [Test]
    public void DirectionsWrapAroundNorth()
    {
        var summary = new CircularSummary([350, 0, 370]);
        double resultant = (1 + 2 * double.CosPi(10 / 180.0)) / 3;

        // The mean may round to just below 360.
        Assert.That((summary.Mean + 180) % 360, Is.EqualTo(180).Within(1e-9));
        Assert.That(summary.Median, Is.Zero.Within(1e-9));
        Assert.That(summary.ResultantLength, Is.EqualTo(resultant).Within(1e-9));
        Assert.That(summary.Sd, Is.EqualTo(double.RadiansToDegrees(Math.Sqrt(-2 * Math.Log(resultant)))).Within(1e-9));
    }

    [Test]
    public void TheMedianOfAnEvenNumberOfAxesLiesBetweenTheMiddleTwo() =>
        Assert.That(new CircularSummary([170, 5, 15, 30], Periodicity.Axial).Median, Is.EqualTo(10).Within(1e-9));
}
