using Gpu.Geostat.Flow;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Plots;
using ScottPlot;
using ScottPlot.Plottables;
using Polygon = ScottPlot.Plottables.Polygon;

namespace Gpu.Geostat.Tests.Plots;

/// <summary>What the figures of sets, checks and flow show, read back from their plots.</summary>
public class NetworkFigureTests
{
    /// <summary>Two plates share the flow as 1 to 8, and a third carries none.</summary>
    [Test]
    public void AFlowMapDrawsLargerFlowsWiderAndLater()
    {
        FractureNetwork network = Maps.OfLines(
            Maps.Square,
            [0, 10, 100, 10, 0.02],
            [0, 20, 100, 20, 0.01],
            [5, 50, 9, 50, 0.01]
        );
        using Plot plot = FlowFigures.Maps(new NetworkFlow(network)).PlotOf(0)!;
        Scatter[] lines = [.. plot.GetPlottables<Scatter>().SkipLast(1)];
        Assert.That(lines.Select(line => line.Data.GetScatterPoints()[0].Y), Is.EqualTo(new double[] { 50, 20, 10 }));
        Assert.That(lines.Select(line => line.LineWidth), Is.Ordered);
        Assert.That(plot.Axes.Title.Label.Text, Is.EqualTo("Flow along x: permeability 7.5E-09"));
    }

    [Test]
    public void ACheckDrawsTheMapsLengthsAndMarksItsIntersections()
    {
        FractureNetwork map = Maps.OfLines(Maps.Square, [10, 10, 20, 10], [15, 5, 15, 15], [50, 50, 50, 60]);
        var check = new NetworkCheck(map);
        check.Add(map);
        Figure figure = CheckFigures.Of(check);
        Assert.That(
            figure.PointsOf(panel: 0, "map").Select(point => point.X),
            Is.All.EqualTo(Math.Log10(10)).Within(1e-12)
        );
        using Plot intersections = figure.PlotOf(3)!;
        Assert.That(intersections.GetPlottables<VerticalLine>().Single().X, Is.EqualTo(1));
    }

    /// <summary>A plate of aperture a gives a³ / 1200 along x. The steps rise by a half at each of two.</summary>
    [Test]
    public void ThePermeabilitiesAreDrawnAsTheirDistributionFunction()
    {
        NetworkFlow[] flows = Array.ConvertAll([0.02, 0.01], aperture => new NetworkFlow(
            Maps.OfLines(Maps.Square, [0, 10, 100, 10, aperture])
        ));
        var summary = new FlowSummary();
        Array.ForEach(flows, summary.Add);
        Figure figure = FlowFigures.Maps(flows[0], summary);

        Coordinates[] steps = figure.PointsOf(panel: 2, "along x");
        Assert.That(steps.Select(step => step.X * 1200), Is.EqualTo(new[] { 1e-6, 1e-6, 8e-6, 8e-6 }).Within(1e-15));
        Assert.That(steps.Select(step => step.Y), Is.EqualTo(new[] { 0, 0.5, 0.5, 1 }));
        Assert.That(figure.PointsOf(panel: 2, "along y").Select(step => step.X), Is.All.Zero);
    }

    /// <summary>Of twelve sectors, one with a share s has the radius √(12 s), on both sides of the center.</summary>
    [Test]
    public void ACheckDrawsTheMapsRoseWithAreasInProportion()
    {
        FractureNetwork map = new(Sticks((20, 5), (20, 6), (20, 7), (100, 8)), Maps.Square);
        var check = new NetworkCheck(map);
        check.Add(map);

        Coordinates[] corners = Array.FindAll(CheckFigures.Of(check).PointsOf(panel: 1, "map"), at => RadiusOf(at) > 0);
        Assert.That(corners.Select(AzimuthOf), Is.EqualTo(new[] { 15, 30, 90, 105, 195, 210, 270, 285 }).Within(1e-9));
        Assert.That(
            corners.Select(corner => Math.Pow(RadiusOf(corner), 2) / 12),
            Is.EqualTo(new[] { 0.75, 0.75, 0.25, 0.25, 0.75, 0.75, 0.25, 0.25 }).Within(1e-12)
        );
    }

    /// <summary>
    /// The map has its longest trace at the lowest azimuth, as one of four realizations has. That cell's shares are
    /// ¼, 0, 0 and 0, with a mean of 1/16 and a standard deviation of ⅛.
    /// </summary>
    [Test]
    public void ARankCellShowsTheMapLessTheRealizations()
    {
        FractureNetwork map = new(Sticks((10, 8), (50, 5), (100, 6), (150, 7)), Maps.Square);
        FractureNetwork rising = new(Sticks((10, 5), (50, 6), (100, 7), (150, 8)), Maps.Square);
        var check = new NetworkCheck(map);
        Array.ForEach([map, rising, rising, rising], check.Add);

        using Plot plot = CheckFigures.Of(check).PlotOf(2)!;
        double[,] byLengthAndAzimuth = plot.GetPlottables<Heatmap>().First().Intensities;
        Assert.That(byLengthAndAzimuth[3, 0], Is.EqualTo(1.5).Within(1e-12));
        Assert.That(byLengthAndAzimuth[0, 0], Is.EqualTo(-1.5).Within(1e-12));
        Assert.That(byLengthAndAzimuth[0, 3], Is.Zero);
    }

    /// <summary>A share s of all traces, in two opposite sectors of 36, has the radius √(18 s).</summary>
    [Test]
    public void EachSetsPetalHasItsShareOfAllTraces()
    {
        FractureTrace[] traces =
        [
            .. Sticks((25, 5), (25, 6), (25, 7), (105, 8))
                .Select((trace, index) => trace with { Set = index < 3 ? "joints" : "veins" }),
        ];
        using Plot plot = NetworkFigures.Compare(("Map", new FractureNetwork(traces, Maps.Square))).PlotOf(1)!;
        double ShareOf(string label)
        {
            Polygon petals = plot.GetPlottables<Polygon>().Single(polygon => polygon.LegendText == label);
            return Math.Pow(petals.Coordinates.Max(RadiusOf), 2) / 18;
        }

        Assert.That(ShareOf("set joints"), Is.EqualTo(0.75).Within(1e-12));
        Assert.That(ShareOf("set veins"), Is.EqualTo(0.25).Within(1e-12));
    }

    /// <summary>Traces that lie apart, along the square's diagonal.</summary>
    private static IEnumerable<FractureTrace> Sticks(params (double Azimuth, double Length)[] shapes) =>
        shapes
            .Select((shape, index) => Segment.Centered(20 + 15 * index, 20 + 15 * index, shape.Azimuth, shape.Length))
            .Select(line => new FractureTrace([line.At(0), line.At(1)]));

    private static double RadiusOf(Coordinates point) => double.Hypot(point.X, point.Y);

    private static double AzimuthOf(Coordinates point) => (180 * double.Atan2Pi(point.X, point.Y) + 360) % 360;
}
