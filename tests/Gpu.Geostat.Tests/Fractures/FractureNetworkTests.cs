using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Fractures;

public class FractureNetworkTests
{
    private static readonly Window WithHole = new([
        [(0, 0), (10, 0), (10, 10), (0, 10)],
        [(4, 4), (6, 4), (6, 6), (4, 6)],
    ]);

    /// <summary>
    /// One trace that enters from the west and crosses the hole, one that bends, and one of no length.
    /// </summary>
    private static readonly FractureNetwork Network = new(
        [
            new FractureTrace([(-5, 5), (9, 5)]),
            new FractureTrace([(1, 1), (2, 1), (2, 3)]),
            new FractureTrace([(3, 3), (3, 3)]),
        ],
        WithHole
    );

    [Test]
    public void AHoleTakesItsAreaAndCutsATraceInTwo()
    {
        Assert.That(WithHole.Area, Is.EqualTo(96));
        Assert.That(Network.CutCount, Is.EqualTo(2));
        Assert.That(Network.Lengths, Is.EqualTo(new[] { 4, 3, 3 }).Within(1e-12));
        Assert.That(Network.Notes, Has.Some.Contain("1 trace(s) of zero length").And.Some.Contain("cuts 2 of 3"));
    }

    [Test]
    public void ABentTraceHasTheAzimuthOfItsEnds() =>
        Assert.That(Network.Azimuths[2], Is.EqualTo(double.RadiansToDegrees(Math.Atan(0.5))).Within(1e-9));

    [Test]
    public void KnownTracesComeFirstInARealization()
    {
        FractureNetwork simulated = new FractureModel("0", "1").Simulate(
            WithHole,
            PointProcess.Poisson(1),
            known: Network
        );
        Assert.That(simulated.Pieces.Take(4), Is.EqualTo(Network.Pieces));
    }

    [Test]
    public void EachCellsDensityIsTheLengthInItOverItsArea()
    {
        Segment[] segments = Shapes.Scattered(40, new Box(-20, 35, 8, 6), longest: 5);
        var grid = new Grid([12, 5], [1.5, 3], origin: [-24, 32]);
        double Expected(int cell)
        {
            double x = grid.Coordinate(cell, 0);
            double y = grid.Coordinate(cell, 1);
            (double X, double Y)[] corners =
            [
                (x - 0.75, y - 1.5),
                (x + 0.75, y - 1.5),
                (x + 0.75, y + 1.5),
                (x - 0.75, y + 1.5),
            ];
            var rectangle = new Polygon(corners.AsRing());
            return segments.Sum(segment => rectangle.Intersection(segment.AsLine()).Length) / rectangle.Area;
        }

        Assert.That(Shapes.NetworkOf(segments).Density(grid), Is.EqualTo(Data.Many(60, Expected)).Within(1e-9));
    }

    /// <summary>The window's size is the root of its area, 200.</summary>
    [TestCase(0.019, 1)]
    [TestCase(0.021, 0)]
    public void AnEndWithinATenThousandthOfTheWindowFromItsEdgeCountsAsCut(double gap, int cut) =>
        Assert.That(
            Shapes.NetworkOf([new Segment(gap, 50, 30, 50)], new Window(0, 0, 400, 100)).CutCount,
            Is.EqualTo(cut)
        );

    [Test]
    public void ASimulationAddsOnlyTheIntensityThatKnownTracesLack()
    {
        FractureNetwork known = Shapes.NetworkOf([new Segment(1, 1, 1, 5)], WithHole);
        Assert.That(Network.P21Beyond(known), Is.EqualTo((10 - 4) / 96.0).Within(1e-12));
        Assert.That(known.P21Beyond(Network), Is.Zero);
    }
}
