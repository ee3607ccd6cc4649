using Gpu.Geostat.Fractures;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>The drawing steps that maps of fractures share.</summary>
internal static class NetworkMarks
{
    public static void Outline(this Panel plot, Window window)
    {
        plot.Pieces(window.Boundary, Style.Ink, width: 1);
        plot.HideGrid();
        MapView.Plan.Frame(plot, new CoordinateRect(window.West, window.East, window.South, window.North));
    }

    /// <summary>One line with a gap after each piece, which draws much faster than a line per piece.</summary>
    public static void Pieces(this Plot plot, IEnumerable<Segment> pieces, Color color, float width)
    {
        List<double> x = [];
        List<double> y = [];
        foreach (Segment piece in pieces)
        {
            x.AddRange(piece.X0, piece.X1, double.NaN);
            y.AddRange(piece.Y0, piece.Y1, double.NaN);
        }
        if (x.Count > 0)
            plot.Curve(x, y, color, width);
    }
}
