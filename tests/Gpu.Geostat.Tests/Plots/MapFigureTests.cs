using Gpu.Geostat.Geometry;
using Gpu.Geostat.Plots;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Tests.Plots;

/// <summary>The frames of maps, and the sections of volumes.</summary>
public class MapFigureTests
{
    [TestCase(30, 10, 3, "y (ft)")]
    [TestCase(10, 25, 0.4, "y (ft)")]
    [TestCase(300, 10, 3, "y (ft), stretched 10×")]
    public void AMapFillsAFrameOfItsOwnShape(int columns, int rows, double aspect, string label)
    {
        var grid = new Grid(columns, rows, cell: 2);
        using Panel panel = Filled(grid).Draw("zinc").WithUnits("ft").PlotOf(0)!;
        PixelRect frame = FrameOf(panel);
        Assert.That(frame.Width / frame.Height, Is.EqualTo(aspect).Within(1).Percent);
        Assert.That(panel.Axes.GetLimits().Rect, Is.EqualTo(new CoordinateRect(-1, 2 * columns - 1, -1, 2 * rows - 1)));
        Assert.That(panel.Axes.Left.Label.Text, Is.EqualTo(label));
    }

    [Test]
    public void ADegreeOfLongitudeIsHalfAsWideAtSixtyDegrees()
    {
        Grid grid = new Grid([11, 11], [0.1], [5, 59.5]).On(Surface.Degrees);
        using Panel panel = Filled(grid).Draw("rain").PlotOf(0)!;
        PixelRect frame = FrameOf(panel);
        Assert.That(frame.Width / frame.Height, Is.EqualTo(0.5).Within(1).Percent);
        Assert.That(panel.Axes.Bottom.Label.Text, Is.EqualTo("longitude (°)"));
    }

    [Test]
    public void AVolumeShowsThreeSectionsThroughItsMiddleFromAnyTiles()
    {
        var grid = new Grid([6, 4, 8], [10, 10, 1], [100, 200, -7]);
        static double ValueAt(int x, int y, int z) => x + 10 * y + 100 * z;
        var preview = new FieldPreview(grid, ["mean"]);
        foreach (int corner in Enumerable.Range(0, 8))
        {
            var tile = new Tile(corner % 2 * 3, corner / 2 % 2 * 2, corner / 4 * 4, 3, 2, 4);
            if (preview.Wants(tile, layer: 0))
            {
                preview.Write(
                    tile,
                    layer: 0,
                    Data.Many(24, node => ValueAt(tile.X + node % 3, tile.Y + node / 3 % 2, tile.Z + node / 6))
                );
            }
        }

        var samples = new SampleSet(new PointSet([110, 130], [220, 200], [-7, -1]), [5, 6]);
        Figure figure = preview.Draw("gold", samples);
        Assert.That(
            figure.Split().Select(panel => panel.Title),
            Is.EqualTo(new[] { "mean at z = -3", "mean at y = 220", "mean at x = 130" })
        );
        void Check(int place, Func<int, int, double> expected, params Coordinates[] marks)
        {
            using Panel panel = figure.PlotOf(place)!;
            double[,] cells = panel.GetPlottables<Heatmap>().Single().Intensities;
            int columns = cells.GetLength(1);
            Assert.That(
                cells.Cast<double>(),
                Is.EqualTo(Data.Many(cells.Length, cell => expected(cell % columns, cell / columns)))
            );
            Assert.That(panel.GetPlottables<Marker>().Select(mark => mark.Coordinates), Is.EqualTo(marks));
        }
        Check(place: 0, (x, y) => ValueAt(x, y, 4));
        Check(place: 1, (x, z) => ValueAt(x, 2, z), new Coordinates(110, -7));
        Check(place: 2, (y, z) => ValueAt(3, y, z), new Coordinates(200, -1));
    }

    [TestCase("Pb (mg/kg)", "mg/kg", "Pb (mg/kg)", "variance of Pb (mg/kg)²")]
    [TestCase("au_ppm", "ppm", "au (ppm)", "variance of au (ppm)²")]
    [TestCase("head", "ft", "head (ft)", "variance of head (ft)²")]
    public void AVarianceHasTheSquareOfItsValuesUnit(string name, string unit, string ofMean, string ofVariance)
    {
        var grid = new Grid(3, 3);
        Figure figure = new FieldPreview(grid, ["mean", "variance"])
            .Draw(name, sameScale: false)
            .WithUnits(length: null, values: new Dictionary<string, string> { [name] = unit });
        string LabelOf(int place)
        {
            using Panel panel = figure.PlotOf(place)!;
            return panel.Axes.GetPanels().OfType<ScottPlot.Panels.ColorBar>().Single().Label;
        }
        Assert.That(Data.Many(2, LabelOf), Is.EqualTo(new[] { ofMean, ofVariance }));
    }

    private static FieldPreview Filled(Grid grid)
    {
        var preview = new FieldPreview(grid, ["mean"]);
        preview.Write(grid.Whole, layer: 0, Data.Many((int)grid.Count, node => (double)node));
        return preview;
    }

    private static PixelRect FrameOf(Panel panel)
    {
        PixelSize size = panel.FitInto(new PixelSize(800, 600));
        panel.RenderInMemory((int)size.Width, (int)size.Height);
        return panel.LastRender.DataRect;
    }
}
