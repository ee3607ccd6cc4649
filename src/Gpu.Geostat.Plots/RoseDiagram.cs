using Gpu.Geostat.Circular;
using ScottPlot;
using ScottPlot.AxisRules;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Plots;

/// <summary>Values that are drawn in one color, under one label.</summary>
internal sealed record LabelledValues(IReadOnlyList<double> Values, Color Color, string Label);

/// <summary>
/// Rose diagrams. A sector's area is in proportion to its count, and evenly spread angles give radius 1.
/// </summary>
internal static class RoseDiagram
{
    private const int Sectors = 36;
    private const int SectorDegrees = 360 / Sectors;

    /// <summary>Room beyond the longest petal, and again beyond the letter that marks north.</summary>
    private const double Margin = 1.1;

    /// <summary>Each set as a share of itself.</summary>
    public static void Rose(this Plot plot, Periodicity kind, params LabelledValues[] sets) =>
        plot.Rose(kind, sets, total: null);

    /// <summary>With a total, each set is a share of that many angles.</summary>
    public static void Rose(this Plot plot, Periodicity kind, LabelledValues[] sets, int? total)
    {
        double longestPetal = 0;
        foreach (LabelledValues set in sets)
        {
            double share = total > 0 ? (double)set.Values.Count / total.Value : 1;
            double[] radii = Array.ConvertAll(RadiiOf(set.Values, kind), radius => radius * Math.Sqrt(share));
            Polygon petals = plot.Add.Polygon(OutlineOf(radii));
            petals.FillColor = set.Color.WithAlpha(0.35);
            petals.LineColor = set.Color;
            petals.LegendText = set.Label;
            longestPetal = Math.Max(longestPetal, radii.Max());
        }
        plot.RoseFrame(longestPetal);
    }

    /// <summary>The circle of even angles and the mark of north, in place of the axes.</summary>
    public static void RoseFrame(this Plot plot, double longestPetal)
    {
        double reach = Math.Max(1.2, Margin * longestPetal);
        plot.Add.Circle(0, 0, radius: 1).LineColor = Colors.Gray;
        plot.Add.Text("N", 0, reach).LabelAlignment = Alignment.MiddleCenter;

        double limit = Margin * reach;
        plot.Axes.SetLimits(-limit, limit, -limit, limit);
        plot.Axes.Left.IsVisible = false;
        plot.Axes.Bottom.IsVisible = false;
        plot.Axes.Right.IsVisible = false;

        // The top axis carries the title, so only its line goes.
        plot.Axes.Top.FrameLineStyle.Width = 0;
        plot.HideGrid();
        plot.Axes.Rules.Add(new SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
    }

    private static double[] RadiiOf(IReadOnlyList<double> angles, Periodicity kind)
    {
        var counts = new double[Sectors];
        foreach (double angle in angles)
        {
            counts[SectorOf(angle)]++;
            if (kind == Periodicity.Axial)
                counts[SectorOf(angle + 180)]++;
        }
        double total = Math.Max(1, counts.Sum());
        return Array.ConvertAll(counts, count => Math.Sqrt(Sectors * count / total));
    }

    private static int SectorOf(double degrees)
    {
        int sector = (int)Math.Floor(degrees / SectorDegrees) % Sectors;
        return sector < 0 ? sector + Sectors : sector;
    }

    /// <summary>A triangle for each sector, each from the center.</summary>
    private static Coordinates[] OutlineOf(double[] radii)
    {
        List<Coordinates> corners = [];
        foreach ((int sector, double radius) in radii.Index())
        {
            corners.Add(Coordinates.Origin);
            corners.Add(PointAt(sector * SectorDegrees, radius));
            corners.Add(PointAt((sector + 1) * SectorDegrees, radius));
        }
        return [.. corners];
    }

    /// <summary>Azimuths run clockwise from north.</summary>
    public static Coordinates PointAt(double azimuth, double radius) =>
        new(radius * double.SinPi(azimuth / 180), radius * double.CosPi(azimuth / 180));
}
