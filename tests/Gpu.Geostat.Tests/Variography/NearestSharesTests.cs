using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Variography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.Tests.Variography;

public class NearestSharesTests
{
    [Test]
    public void SharesOfTheHullAreThoseOfAnotherLibrarysDiagram(
        [Values(Layout.Even, Layout.Clusters, Layout.Strings)] Layout layout
    )
    {
        PointSet points = new Setting("nugget", Dimension: 2, layout).PointsOf(300);
        Assert.That(SharesOf(points), Is.EqualTo(ExactShares(points, region: null)).Within(1e-7));
    }

    [Test]
    public void ARegularGridHasHalvesAlongItsEdgesAndDuplicatesDivideTheirShare()
    {
        double[] shares = SharesOf(new PointSet([0, 1, 2, 0, 1, 2, 0, 1, 2, 1], [0, 0, 0, 1, 1, 1, 2, 2, 2, 1]));
        Assert.That(
            shares.Select(share => 16 * share),
            Is.EqualTo(new[] { 1, 2, 1, 2, 2, 2, 1, 2, 1, 2 }).Within(1e-12)
        );
    }

    [Test]
    public void AProfileInAnyDirectionHasTheStretchesHalfwayToItsNeighbors()
    {
        double[] along = [0, 7, 1, 10];
        double[] expected = [0.05, 0.45, 0.35, 0.15];
        Assert.That(SharesOf(new PointSet(along)), Is.EqualTo(expected).Within(1e-12));
        Assert.That(
            SharesOf(new PointSet(along, [.. along.Select(x => -0.3 * x)])),
            Is.EqualTo(expected).Within(1e-12)
        );
    }

    /// <summary>
    /// A cell has a thousand probes, of which the hundred or so along its border may fall to either side.
    /// </summary>
    [Test]
    public void SharesOfAnAreaWithAHoleAreCountedClosely()
    {
        PointSet points = Data.Scattered(60, 100);
        (double X, double Y)[] shell = Shapes.Star(50, 50, radius: 30, new Random(1));
        (double X, double Y)[] hole = Shapes.Rectangle(40, 40, 60, 55);
        double[] shares = NearestShares.Of(
            points,
            new Area(new Zone("z", shell, hole)),
            strings: null,
            Processor.Default
        );
        Assert.That(
            shares,
            Is.EqualTo(ExactShares(points, new Polygon(shell.AsRing(), [hole.AsRing()])))
                .Within(Expect.StandardErrors * Math.Sqrt(100 / 12.0) / (1 << 16) * 2)
        );
    }

    /// <summary>
    /// Were the rock below a short hole its last sample's, that one would have ten times the weight of the others.
    /// </summary>
    [Test]
    public void TheEndOfAHoleStandsForLittleMoreThanItsOwnLength()
    {
        PointSet drilled = Holes.Drill(holes: 12, samplesEach: 20, seed: 1);
        var samples = new SampleSet(drilled.Select([.. Holes.Range(0, 10), .. Holes.Range(20, 220)]), new double[230]);
        double[] shares = NearestShares.Of(
            samples.Points,
            area: null,
            SampleStrings.Find(samples, Processor.Default),
            Processor.Default
        );
        Assert.That(shares[9] / shares[1..9].Average(), Is.InRange(1, 2));
    }

    /// <summary>Each of the six has a sixth of the globe, and two split theirs.</summary>
    [Test]
    public void OnTheGlobeSharesAreOfItsSurface()
    {
        PointSet degrees = new PointSet([0, 90, 180, -90, 0, 0, -180], [0, 0, 0, 0, 90, -90, 0]).On(Surface.Sphere);
        PointSet metres = Projection
            .InMetres(new SampleSet(degrees, new double[7]), needsDirections: false, new NoteList())
            .Points;
        Assert.That(
            SharesOf(metres).Select(share => 12 * share),
            Is.EqualTo(new[] { 2, 2, 1, 2, 2, 2, 1 }).Within(0.02)
        );
    }

    private static double[] SharesOf(PointSet points) =>
        NearestShares.Of(points, area: null, strings: null, Processor.Default);

    /// <summary>From the first point, since the other library would lose digits in large coordinates.</summary>
    private static double[] ExactShares(PointSet points, Shape? region)
    {
        double From(int point, int axis) =>
            points.Coordinate(point, axis) - (region is null ? points.Coordinate(0, axis) : 0);
        Coordinate[] sites = Data.Many((int)points.Count, point => new Coordinate(From(point, 0), From(point, 1)));
        region ??= new MultiPoint(Array.ConvertAll(sites, site => new Point(site))).ConvexHull();
        var builder = new VoronoiDiagramBuilder { ClipEnvelope = new Envelope(-1e4, 1e4, -1e4, 1e4) };
        builder.SetSites(sites);
        Dictionary<Coordinate, Shape> cells = builder
            .GetDiagram(GeometryFactory.Default)
            .Geometries.ToDictionary(cell => (Coordinate)cell.UserData);
        return Array.ConvertAll(sites, site => cells[site].Intersection(region).Area / region.Area);
    }
}
