using Gpu.Geostat.Geometry;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Which two coordinates a map shows, and the frame that it gives them.</summary>
/// <param name="Across">The axis that runs to the right.</param>
/// <param name="Up">The axis that runs upward.</param>
/// <param name="Surface">What x and y are.</param>
internal sealed record MapView(int Across, int Up, Surface Surface = Surface.Plane)
{
    /// <summary>A map that is longer than so many times its width is stretched, and says so.</summary>
    private const double LongestPlan = 4;
    private const double LongestSection = 2.5;

    /// <summary>The share of their extent that stays free around dots.</summary>
    private const double Margin = 0.03;

    public static MapView Plan { get; } = new(Across: 0, Up: 1);

    /// <summary>The axis that it looks along.</summary>
    public int Depth => 3 - Across - Up;

    /// <summary>The plan, and in a volume the two sides too.</summary>
    public static MapView[] Of(Locations locations)
    {
        MapView plan = Plan with { Surface = locations.Surface };
        return locations.Dimension == 3 ? [plan, plan with { Up = 2 }, plan with { Across = 1, Up = 2 }] : [plan];
    }

    /// <summary>The extent of some dots, with a margin.</summary>
    public static CoordinateRect Around(IReadOnlyList<double> across, IReadOnlyList<double> up)
    {
        double width = across.Max() - across.Min();
        double height = up.Max() - up.Min();
        double longer = Math.Max(width, height) > 0 ? Math.Max(width, height) : 1;
        double marginX = Margin * (width > 0 ? width : longer);
        double marginY = Margin * (height > 0 ? height : longer);
        return new CoordinateRect(
            across.Min() - marginX,
            across.Max() + marginX,
            up.Min() - marginY,
            up.Max() + marginY
        );
    }

    /// <summary>One coordinate of some points. Longitudes are drawn within half a turn of a middle one.</summary>
    public static IReadOnlyList<double> CoordinatesOf(PointSet points, int axis, double? middleLongitude = null)
    {
        if (axis > 0 || points.Surface == Surface.Plane)
            return points.Axis(axis);
        (double west, double east) = Earth.SpanOf(points.Axis(0));
        return [.. points.Axis(0).Select(longitude => Earth.Near(longitude, middleLongitude ?? (west + east) / 2))];
    }

    /// <summary>What follows the title of a map of points that are seen from a side.</summary>
    public string TitleOf(string title, int dimension) => dimension < 3 ? title : $"{title}, seen along {"xyz"[Depth]}";

    /// <summary>The width of an extent over its height, on the ground.</summary>
    public double AspectOf(CoordinateRect extent, double latitude) =>
        extent.Width * LengthOfStep(Across, latitude) / (extent.Height * LengthOfStep(Up, latitude));

    /// <summary>
    /// Makes the frame end where the extent does, with equal lengths along both axes unless a label says otherwise.
    /// </summary>
    /// <param name="panel">The map.</param>
    /// <param name="extent">What it shows.</param>
    /// <param name="latitude">For a section in degrees, where it lies.</param>
    public void Frame(Panel panel, CoordinateRect extent, double latitude = 0)
    {
        double aspect = AspectOf(extent, Up == 1 ? extent.VerticalCenter : latitude);
        double longest = Up == 2 ? LongestSection : LongestPlan;
        double stretchUp = aspect > longest ? Style.RoundUp(aspect / longest) : 1;
        double stretchAcross = aspect * longest < 1 ? Style.RoundUp(1 / (aspect * longest)) : 1;

        string LabelOf(int axis, double stretch)
        {
            string label = panel.Units.Coordinate(axis, Surface);
            if (axis == 2 && panel.Units.AreMixed)
                return $"{label}, not to scale";
            return stretch > 1 ? Invariant($"{label}, stretched {stretch}×") : label;
        }
        panel.Labels(LabelOf(Across, stretchAcross), LabelOf(Up, stretchUp));
        panel.Axes.SetLimits(extent);
        panel.Aspect = aspect * stretchAcross / stretchUp;
    }

    /// <summary>In metres for a degree, and 1 for any length.</summary>
    private double LengthOfStep(int axis, double latitude)
    {
        // Nearer to a pole, a map in longitude and latitude has no one shape.
        const double HighestLatitude = 80;
        double held = Math.Clamp(latitude, -HighestLatitude, HighestLatitude);
        if (Surface == Surface.Plane || axis == 2)
            return 1;
        return axis == 0 ? Earth.EastPerDegree(held) : Earth.NorthPerDegree(held);
    }
}
