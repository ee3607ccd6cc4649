using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Fractures;

public class WindowTests
{
    /// <summary>A concave outline with slanted edges, away from the origin.</summary>
    private static readonly (double X, double Y)[] Outline = [(101, 52), (112, 50), (106, 55), (113, 61), (100, 59)];
    private static readonly (double X, double Y)[] Hole = [(102, 54), (104, 55), (103, 57)];

    private static readonly Window Outcrop = new([Outline, Hole]);
    private static readonly Polygon Reference = new(Outline.AsRing(), [Hole.AsRing()]);

    [Test]
    public void ItsAreaIsThatOfItsOutlineLessItsHolesWhicheverWayTheyRun()
    {
        var clockwise = new Window([
            [.. Enumerable.Reverse(Outline)],
            Hole,
        ]);
        Assert.That(Outcrop.Area, Is.EqualTo(Reference.Area).Within(1e-10));
        Assert.That(clockwise.Area, Is.EqualTo(Reference.Area).Within(1e-10));
    }

    [Test]
    public void ItHoldsThePointsAndTheLengthsThatThePolygonDoes()
    {
        foreach (Segment segment in Shapes.Scattered(300, Outcrop.Bounds, longest: 12))
        {
            bool startsInside = Reference.Contains(new Point(segment.X0, segment.Y0));
            Assert.That(Outcrop.Contains(segment.X0, segment.Y0), Is.EqualTo(startsInside));

            List<Segment> parts = [];
            Outcrop.Clip(segment, parts);
            double lengthInside = Reference.Intersection(segment.AsLine()).Length;
            Assert.That(parts.Sum(part => part.Length), Is.EqualTo(lengthInside).Within(1e-9));
        }
    }

    [Test]
    public void ItsGridStartsHalfACellInsideAndCoversIt()
    {
        Grid grid = Outcrop.Cover(cell: 3);
        Assert.That(grid.Origin, Is.EqualTo(new[] { 101.5, 51.5 }));
        Assert.That(grid.Shape, Is.EqualTo(new[] { 5, 4 }));
    }

    [TestCase(10, 20, 10, 26, 7, 20)]
    [TestCase(10, 20, 16, 20, 10, 17)]
    public void TracesInLineGetASquare(double x0, double y0, double x1, double y1, double west, double south)
    {
        Window window = Shapes.NetworkOf([new Segment(x0, y0, x1, y1)]).Window;
        Assert.That(window.Bounds, Is.EqualTo(new Box(west, south, Width: 6, Height: 6)));
    }
}
