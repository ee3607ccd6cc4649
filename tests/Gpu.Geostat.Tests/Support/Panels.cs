using Gpu.Geostat.Plots;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Reads a figure's panels back before they become pixels.</summary>
internal static class Panels
{
    /// <summary>The points of the series with a label.</summary>
    public static Coordinates[] PointsOf(this Figure figure, int panel, string label)
    {
        using Plot plot = figure.PlotOf(panel)!;
        return [.. plot.GetPlottables<Scatter>().Single(series => series.LegendText == label).Data.GetScatterPoints()];
    }
}
