using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Grids;

/// <summary>What we write, we read.</summary>
public class GridFileTests : CommandTest
{
    private static readonly string[] Formats = ["npy", "gslib", "vti", "zarr"];

    [Test]
    public void RealizationsComeBackOnTheirGrid(
        [ValueSource(nameof(Formats))] string format,
        [Range(1, 3)] int dimension,
        [Values] bool isFloat64
    )
    {
        var grid = new Grid(
            new[] { 7, 5, 3 }[..dimension],
            new[] { 10.0, 4, 0.5 }[..dimension],
            new[] { 500_005.0, 5_700_002, -40 }[..dimension]
        );
        WriteResult($"f.{format}", ResultLayout.OfRealizations(grid, count: 3) with { IsFloat64 = isFloat64 });

        var file = GridFile.Read(In($"f.{format}"));
        Assert.That(file, Is.EqualTo(Data.Many(3, layer => ValuesOf(grid, layer))));
        CheckPlace(file, grid);
    }

    [Test]
    public void AStatisticIsChosenByNameOrNumber([Values("npy", "gslib", "vti", "zarr", "tif")] string format)
    {
        var grid = new Grid([7, 5], [10, 4], [500_005, 5_700_002]);
        WriteResult($"f.{format}", new ResultLayout(grid, ["mean", "variance"]));

        Assert.That(GridFile.Read(In($"f.{format}")).Single(), Is.EqualTo(ValuesOf(grid, layer: 0)));
        Assert.That(GridFile.Read(In($"f.{format}"), layer: "Variance").Single(), Is.EqualTo(ValuesOf(grid, layer: 1)));
        var second = GridFile.Read(In($"f.{format}"), layer: "2");
        CheckPlace(second, grid);

        // The first node has no data.
        SampleSet samples = second.ToTable().Samples(second.Name);
        Assert.That(samples.Values, Is.EqualTo(ValuesOf(grid, layer: 1)[1..]));
        Assert.That(samples.Points.Axis(1), Is.EqualTo(Data.Many(35, node => 5_700_002 + 4 * (node / 7)).Skip(1)));
    }

    [Test]
    public void AnAsciiGridComesBack()
    {
        var grid = new Grid([7, 5], [10], [500_005, 5_700_002]);
        WriteResult("f.asc", new ResultLayout(grid, ["mean"]));
        Assert.That(GridFile.Read(In("f.asc")).Single(), Is.EqualTo(ValuesOf(grid, layer: 0)));
        CheckPlace(GridFile.Read(In("f.asc")), grid);
    }

    [Test]
    public void AnIncompleteStoreIsRefused()
    {
        WriteResult("f.zarr", ResultLayout.OfRealizations(new Grid(7, 5), count: 2));
        File.Delete(In("f.zarr/field/1.0.1"));
        Expect.Refused(() => GridFile.Read(In("f.zarr")), "incomplete");
    }

    [TestCase("map\n1 2 2 2 5 15 25 10 10 2 1\nv\n", 5, false)]
    [TestCase("map\n1 2 2 2\nv\n", 0, true)]
    [TestCase("map (2x2x2)\n1\nv\n", 0, true)]
    public void AGslibGridIsPlacedByItsHeaderOrWarns(string header, double west, bool warns)
    {
        Write("g.out", header + "1\n2\n3\n-1e21\n5\n6\n-9966699\n8\n");
        var file = GridFile.Read(In("g.out"));
        Assert.That(file.Single(), Is.EqualTo(new[] { 1, 2, 3, double.NaN, 5, 6, double.NaN, 8 }));
        Assert.That((file.Grid.Dimension, file.Grid.Origin[0]), Is.EqualTo((3, west)));
        Assert.That(
            file.TypedNotes.Any(note => note.Statement.Contains("no origin", StringComparison.Ordinal)),
            Is.EqualTo(warns)
        );
    }

    [Test]
    public void AVolumeIsLookedUpAlongAllThreeAxes()
    {
        Write("g.out", "map\n1 2 2 2 5 15 25 10 10 2\nv\n1\n2\n3\n4\n5\n6\n7\n8\n");
        var points = new PointSet([14, 6, 6], [16, 24, 24], [25, 27.5, 28.5]);
        Assert.That(Raster.Read(In("g.out")).At(points), Is.EqualTo(new[] { 2, 7, double.NaN }));
    }

    [TestCase("1 2 2 1 0 0 0 1 1 1", 3)]
    [TestCase("1 2 2 1 0 0 0 1 1 1 2", 4)]
    public void AGslibGridThatLacksRowsIsRefused(string header, int rows)
    {
        Write("g.out", $"map\n{header}\nv\n" + string.Concat(Enumerable.Repeat("1.5\n", rows)));
        Expect.Refused(() => GridFile.Read(In("g.out")), "its header gives 2 x 2 nodes");
    }

    [Test]
    public void ARastersUndeclaredCodeGetsAWarningAndCanBeDeclared()
    {
        Write("r.asc", "ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 10\n1 -9999 3\n0 -32768 6\n");
        Assert.That(Raster.Read(In("r.asc")).TypedNotes.Single().Remedy!.Subject, Is.EqualTo("-32768"));
        var declared = GridFile.Read(In("r.asc"), new TableOptions { NoData = ["-32768"] });
        Assert.That(declared.Single(), Is.EqualTo(new[] { 0, double.NaN, 6, 1, double.NaN, 3 }));

        // For a template, the samples' code 0 is a true value.
        Outcome masked = Run("geostat simulate --model nugget --like r.asc --nodata -32768 --nodata 0");
        Assert.That((masked.Rows.Length, masked.Errors), Is.EqualTo((4, "")));
    }

    /// <summary>Every value tells its node and its layer, and float32 holds it exactly.</summary>
    private static double[] ValuesOf(Grid grid, int layer) =>
        Data.Many((int)grid.Count, node => node == 0 ? double.NaN : node + 0.25 * layer);

    private static void CheckPlace(GridFile file, Grid grid)
    {
        Assert.That(file.Grid.Shape, Is.EqualTo(grid.Shape));
        Assert.That(file.Grid.Cell, Is.EqualTo(grid.Cell));
        Assert.That(file.Grid.Origin, Is.EqualTo(grid.Origin));
        Assert.That(file.CoordinateSystem?.Epsg, Is.EqualTo(32631));
    }

    /// <summary>In tiles that do not divide the grid.</summary>
    private void WriteResult(string name, ResultLayout layout)
    {
        var grid = (Grid)layout.Targets;
        using var file = ResultFile.Create(
            In(name),
            layout with
            {
                CoordinateSystem = CoordinateSystem.Parse("32631"),
            }
        );
        var tiles = new Tiling(grid.Whole, file.Begin(grid.Whole with { Nx = 4, Ny = Math.Min(3, grid.Whole.Ny) }));
        for (int layer = 0; layer < layout.Layers.Count; layer++)
        {
            for (long index = 0; index < tiles.Count; index++)
                file.Write(tiles[index], layer, tiles[index].CutFrom(grid.Whole, ValuesOf(grid, layer)));
        }
        file.Commit();
    }
}
