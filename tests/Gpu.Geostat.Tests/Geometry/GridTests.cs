using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Geometry;

public class GridTests
{
    [Test]
    public void XVariesFastestAndTheOriginIsTheFirstNode()
    {
        var grid = new Grid([4, 3, 2], [10, 20, 5], [100, 200, -30]);
        const int Node = 2 + 4 * (1 + 3 * 1);
        Assert.That(Data.Many(3, axis => grid.Coordinate(Node, axis)), Is.EqualTo(new[] { 120, 220, -25 }));
    }

    [Test]
    public void ACoveringGridHasEveryPointInACellAndNoSpareRow()
    {
        var points = new PointSet([103, 187.5], [-41, 12]);
        var grid = Grid.Covering(points, [10, 4]);
        for (int axis = 0; axis < 2; axis++)
        {
            double cell = grid.Cell[axis];
            double lastNode = grid.Origin[axis] + (grid.Shape[axis] - 1) * cell;
            Assert.That(points.Axis(axis)[0] - grid.Origin[axis], Is.InRange(-cell / 2, cell));
            Assert.That(lastNode - points.Axis(axis)[1], Is.InRange(-cell / 2, cell));
        }
    }

    [TestCase(40, false)]
    [TestCase(1000, true)]
    [TestCase(-1000, true)]
    public void AGridIsFarOnlyBeyondSeveralOfItsOwnLengths(double x, bool isFar) =>
        Assert.That(new Grid(10, 10).IsFarFrom(new PointSet([x, x + 1], [0, 1])), Is.EqualTo(isFar));

    /// <summary>The grid runs from 5,000 to 5,200, so five of its lengths end at 4,000 and at 6,200.</summary>
    [TestCase(3990, true)]
    [TestCase(4010, false)]
    [TestCase(6190, false)]
    [TestCase(6210, true)]
    public void HowFarAGridIsCountsFromItsEdges(double x, bool isFar)
    {
        var grid = new Grid([10, 10], [20], origin: [5000, 0]);
        Assert.That(grid.IsFarFrom(new PointSet([x, x + 1], [0, 1])), Is.EqualTo(isFar));
    }
}
