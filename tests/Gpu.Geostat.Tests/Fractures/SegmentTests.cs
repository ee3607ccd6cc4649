using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class SegmentTests
{
    [Test]
    public void AnAzimuthTurnsClockwiseFromNorth()
    {
        var segment = Segment.Centered(10, 20, azimuth: 30, length: 4);
        double[] ends = [segment.X0, segment.Y0, segment.X1, segment.Y1];
        Assert.That(ends, Is.EqualTo(new[] { 9, 20 - Math.Sqrt(3), 11, 20 + Math.Sqrt(3) }).Within(1e-12));
    }

    [Test]
    public void TwoMeetExactlyWhenTheirDistanceIsWithinTheLimit([Values(0.01, 30)] double unit)
    {
        Segment[] segments = Shapes.Scattered(2000, new Box(-7 * unit, 3 * unit, 4 * unit, 4 * unit), 5 * unit);
        foreach (Segment[] pair in segments.Chunk(2))
        {
            double distance = pair[0].AsLine().Distance(pair[1].AsLine());
            Assert.That(pair[0].Meets(pair[1], within: distance * 1.001), Is.True);
            Assert.That(pair[0].Meets(pair[1], within: distance * 0.999), Is.EqualTo(distance == 0));
        }
    }
}
