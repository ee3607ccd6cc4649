using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Fields;

public class ZoneTotalsTests
{
    private static readonly string Model = "nugget(sill=0.1) + exponential(sill=0.9, range=30)";

    /// <summary>Less than a vector, several bands of rows in a tile, and rows that are longer than a band.</summary>
    [TestCase(3, 1)]
    [TestCase(301, 299)]
    [TestCase(40_001, 3)]
    public void EachNodeOfATileCountsOnce(int columns, int rows)
    {
        var grid = new Grid([columns, rows, 2], [1]);
        float[] values = Data.Many((int)grid.Count, node => (float)(node % 101));
        var sums = new ZoneSums(grid, realizations: 1, thresholds: [2]);
        sums.Add(grid.Whole, layer: 0, values);

        double[] above = [.. values.Where(value => value > 2).Select(value => (double)value)];
        Assert.That(sums.Above(layer: 0, zone: 0, threshold: -1).Size, Is.EqualTo(values.Length));
        Assert.That(sums.Above(layer: 0, zone: 0, threshold: 0), Is.EqualTo(((double)above.Length, above.Sum())));
    }

    /// <summary>
    /// The zones overlap and lie across many tiles, the grid has a mask of its own, and the mean may dwarf the rest.
    /// </summary>
    [Test]
    public void TotalsAreThoseOfTheRealizationsOnEveryBackEnd(
        [ValueSource(typeof(Backends), nameof(Backends.Names))] string backend,
        [Values(0, 1e7)] double mean
    )
    {
        var random = new Random(1);
        (double X, double Y)[][] rings = Data.Many(3, zone => Shapes.Star(60 + 40 * zone, 90, radius: 25, random));
        var whole = new Grid([110, 90, 2], [2, 2, 0.5]);
        Grid grid = whole
            .WithMask(Data.Many((int)whole.Count, node => node % 7 == 0 ? double.NaN : 1))
            .Within(new Area(rings.Select((ring, zone) => new Zone($"z{zone}", ring))));
        double[] thresholds = [mean - 0.5, mean + 1];
        var totals = new ZoneTotals(thresholds);
        var layers = new LayerArrays(grid);
        var field = new RandomField(
            CovarianceModel.Parse(Model),
            seed: 1,
            new SimulationOptions { Mean = mean, Waves = WaveSampling.Stratified(256) }
        );
        field.Simulate(
            grid,
            new Ensemble(Count: 3, First: 4)
            {
                Realizations = layers,
                Totals = totals,
                MemoryBytes = 1 << 20,
            },
            Backends.Compute(backend)
        );

        Assert.That(
            totals.Rows.Select(row => (row.Zone, row.Realization)),
            Is.EqualTo(Data.Many(9, row => ($"z{row / 3}", 4 + row % 3)))
        );
        foreach ((int zone, ZoneTotal[] rows) in totals.Rows.Chunk(3).Index())
        {
            var polygon = new Polygon(rings[zone].AsRing());
            int[] nodes =
            [
                .. Holes
                    .Range(0, (int)grid.Count)
                    .Where(node =>
                        node % 7 != 0 && polygon.Contains(new Point(grid.Coordinate(node, 0), grid.Coordinate(node, 1)))
                    ),
            ];
            foreach (ZoneTotal row in rows)
            {
                double[] values = Array.ConvertAll(nodes, node => layers[row.Realization - 4][node] - mean);
                Assert.That(row.Size, Is.EqualTo(2 * nodes.Length));
                Assert.That(row.Mean - mean, Is.EqualTo(values.Average()).Within(1e-8));
                Assert.That(
                    row.ShareAbove,
                    Is.EqualTo(thresholds.Select(threshold => values.Share(value => value > threshold - mean)))
                        .Within(1e-12)
                );
                Assert.That(
                    row.MeanAbove.Select(above => above - mean),
                    Is.EqualTo(
                            thresholds.Select(threshold => values.Where(value => value > threshold - mean).Average())
                        )
                        .Within(1e-8)
                );
            }
        }
    }

    /// <summary>
    /// Cells of equal degrees would give the cap beyond 60° a sixth of the globe. It has (1 − sin 60°) / 2.
    /// </summary>
    [Test]
    public void InDegreesEachCellCountsByItsArea()
    {
        var model = new FieldModel(
            CovarianceModel.Parse("nugget"),
            Marginal.Parse("normal(mean=0, sd=1e-3)"),
            trend: [new LocationTrend("latitude", IsCoordinate: true, Center: 0, Slope: 1)]
        );
        var totals = new ZoneTotals(60);
        new RandomField(model).Simulate(
            new Grid([36, 18], [10], [5, -85]).On(Surface.Sphere),
            new Ensemble(1) { Totals = totals }
        );
        ZoneTotal globe = totals.Rows.Single();
        Assert.That(globe.Size, Is.EqualTo(5.10065621724e14).Within(1e-7).Percent);

        // The ellipsoid has 0.8 % more there than the sphere.
        Assert.That(globe.ShareAbove[0], Is.EqualTo((1 - Math.Sqrt(0.75)) / 2).Within(1).Percent);
    }

    [Test]
    public void WhatIsEmptyIsSaidToBe()
    {
        var area = new Area(
            new Zone("in", Shapes.Rectangle(0.5, 0.5, 3.5, 3.5)),
            new Zone("out", Shapes.Rectangle(50, 50, 60, 60))
        );
        var totals = new ZoneTotals(100);
        Assert.Throws<InvalidOperationException>(() => _ = totals.Rows);
        new RandomField(CovarianceModel.Parse(Model)).Simulate(
            new Grid(5, 5).Within(area),
            new Ensemble(1) { Totals = totals }
        );
        Assert.That(totals.Rows.Select(row => row.Size), Is.EqualTo(new[] { 9, 0 }));
        Assert.That(
            totals.TypedNotes.Select(note => note.ToString()),
            Has.One.Match("^Warning: 1 zone.*'out'").And.One.Contain("the mean above it is empty")
        );
    }
}
