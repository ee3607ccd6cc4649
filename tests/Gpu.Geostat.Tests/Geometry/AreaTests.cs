using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Prediction;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Geometry;

public class AreaTests
{
    private static readonly RandomField Field = new(
        CovarianceModel.Parse("nugget(sill=0.1) + exponential(sill=0.9, range=20)"),
        seed: 3
    );

    [Test]
    public void NodesAndPointsInsideAreThoseOfAnotherLibrary([Range(1, 6)] int seed)
    {
        var random = new Random(seed);
        (double X, double Y)[] shell = Shapes.Star(500_030, 6_700_020, radius: 12, random);
        (double X, double Y)[] hole = Shapes.Star(500_031, 6_700_021, radius: 3, random);
        var polygon = new Polygon(shell.AsRing(), [hole.AsRing()]);
        var area = new Area(new Zone("z", shell, hole));

        var grid = new Grid([70, 50, 2], [0.7, 0.9, 1], [500_010, 6_700_000, 0]);
        PointSet nodes = Data.NodesOf(grid);
        bool[] expected = Data.Many((int)grid.Count, node =>
            polygon.Contains(new Point(grid.Coordinate(node, 0), grid.Coordinate(node, 1)))
        );
        Assert.That(Inside(grid.Within(area)), Is.EqualTo(expected));
        Assert.That(Inside(nodes.Within(area)), Is.EqualTo(expected));
    }

    [Test]
    public void AnAreaLeavesTheFieldAsItIsInAnyTiles([Values(1 << 20, 1 << 29)] int memory)
    {
        var grid = new Grid(300, 260);
        Grid within = grid.Within(new Area(new Zone("z", Shapes.Star(210, 60, radius: 25, new Random(1)))));
        var realizations = new LayerArrays(grid);
        var summary = new LayerArrays(grid);
        Field.Simulate(
            within,
            new Ensemble(1)
            {
                Realizations = realizations,
                Summary = summary,
                MemoryBytes = memory,
            }
        );

        bool[] isInside = Inside(within);
        float[] whole = Field.Evaluate(0, grid);
        Assert.That(realizations[0].Select(double.IsFinite), Is.EqualTo(isInside));
        Assert.That(summary[0], Is.EqualTo(realizations[0]));
        Expect.SameField(whole.Where((_, node) => isInside[node]), realizations[0].Where(double.IsFinite));
    }

    [Test]
    public void OnlyTheBoxAroundAnAreaIsComputed()
    {
        var watched = new WatchedBackend(Backends.Open(Backends.Portable));
        Grid grid = new Grid(1_000_000, 1_000_000).Within(
            new Area(new Zone("z", Shapes.Rectangle(700_000.5, 20.5, 700_040.5, 50.5)))
        );
        var totals = new ZoneTotals();
        Field.Simulate(grid, new Ensemble(1) { Totals = totals }, ComputeBackend.Over(Processor.Default, watched));
        Assert.That(watched.Started.Sum(started => started.Nodes.Count), Is.EqualTo(40 * 30));
        Assert.That(totals.Rows.Single().Size, Is.EqualTo(40 * 30));
    }

    [Test]
    public void PredictionsInsideAreThoseWithoutTheArea()
    {
        var predictor = new Predictor(
            CovarianceModel.Parse(TextbookKriging.UsualModel),
            Survey.SamplesOf(Survey.Sites)
        );
        var grid = new Grid(200, 160, cell: 0.5);
        Grid within = grid.Within(Area.Hull(predictor.Samples.Points.Select(Holes.Range(0, 5))));
        var whole = new LayerArrays(grid);
        var part = new LayerArrays(grid);
        predictor.Predict(grid, whole);
        predictor.Predict(within, part, memoryBytes: 1 << 20);

        bool[] isInside = Inside(within);
        for (int layer = 0; layer < 2; layer++)
        {
            Assert.That(
                part[layer],
                Is.EqualTo(whole[layer].Select((value, node) => isInside[node] ? value : double.NaN)).Within(1e-9)
            );
        }
    }

    [Test]
    public void ANodeOnTheBorderOfTwoZonesCountsForOne([Values] bool arePoints)
    {
        Zone[] quarters = Data.Many(4, i => new Zone(
            $"{i}",
            Shapes.Rectangle(5 * (i % 2), 5 * (i / 2), 5 * (i % 2) + 5, 5 * (i / 2) + 5)
        ));
        var grid = new Grid([15, 15], [1], [-2]);
        Locations within = arePoints ? Data.NodesOf(grid).Within(new Area(quarters)) : grid.Within(new Area(quarters));
        int[] owners = new int[grid.Count];
        foreach (NodeRun run in within.Zones!.ByZone.SelectMany(runs => runs))
        {
            for (int node = run.Start; node < run.End; node++)
                owners[run.Row * 15 + node]++;
        }
        Assert.That(owners, Is.All.LessThan(2));
        Assert.That(owners.Sum(), Is.EqualTo(arePoints ? 11 * 11 : 10 * 11));
    }

    [Test]
    public void TheHullHasTheAreaOfAnotherLibrarysAndHoldsItsPoints()
    {
        PointSet points = Data.Scattered(200, 100);
        var cloud = new MultiPoint(Data.Many(200, i => new Point(points.Coordinate(i, 0), points.Coordinate(i, 1))));
        var hull = Area.Hull(points);
        Assert.That(-Polygons.SignedArea(hull.Zones[0].Rings[0]), Is.EqualTo(cloud.ConvexHull().Area).Within(1e-9));
        Assert.That(Inside(points.Within(hull)), Is.All.True);
    }

    [Test]
    public void AnAreaOnBothSidesOfTheDateLineIsCoveredTheShortWay()
    {
        var area = new Area(new Zone("z", Shapes.Rectangle(178, -18, 180, -16), Shapes.Rectangle(-180, -18, -179, -16)))
        {
            Surface = Surface.Degrees,
        };
        var grid = Grid.Covering(area, [0.5]);
        Assert.That(grid.Shape, Is.EqualTo(new[] { 6, 4 }));
        Assert.That(grid.Origin, Is.EqualTo(new[] { 178.25, -17.75 }));
        Assert.That(Inside(grid), Is.All.True);
    }

    [Test]
    public void WhatIsNoAreaHereIsRefused()
    {
        var area = new Area(new Zone("z", Shapes.Rectangle(0.2, 0.2, 0.4, 0.4)));
        Expect.Refused(() => new Grid(5, 5).Within(area), "misses the grid", "smaller cells");
        Expect.Refused(() => new Grid([5, 5], [1], [100]).Within(area), "misses the grid", "same coordinate system");
        Expect.Refused(() => new Grid([5]).Within(area), "only one coordinate");
        Expect.Refused(() => new Zone("line", [(0, 0), (1, 1), (2, 2)]), "no area");
        Expect.Refused(() => Area.Hull(new PointSet([0, 1, 2], [0, 1, 2])), "one line");
    }

    private static bool[] Inside(Locations targets)
    {
        bool[] isInside = Data.Many((int)targets.Count, _ => true);
        targets.ApplyMask(targets.Whole, isInside.AsSpan(), none: false);
        return isInside;
    }
}
