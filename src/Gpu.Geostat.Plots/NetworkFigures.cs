using Gpu.Geostat.Circular;
using Gpu.Geostat.Fractures;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of fracture networks and disc models.</summary>
public static class NetworkFigures
{
    /// <summary>A row for each network: its map with the longest tenth highlighted, its rose, and the ranks of azimuth and length.</summary>
    public static Figure Compare(params IEnumerable<(string Title, FractureNetwork Network)> networks)
    {
        var figure = new Figure(3, 540, 500);
        foreach (var (title, network) in networks)
        {
            double threshold = network.Lengths.OrderDescending().ElementAtOrDefault(network.Count / 10);
            var longest = Enumerable.Range(0, network.Count).ToLookup(trace => network.Lengths[trace] > threshold);
            figure.Add($"{title}: the longest tenth in red", "x", "y", plot =>
            {
                Draw(plot, Style.Thin([.. longest[false]], 90000).SelectMany(trace => network.PiecesOf(trace).ToArray()), Style.Series(0), 0.8f);
                Draw(plot, Style.Thin([.. longest[true]], 10000).SelectMany(trace => network.PiecesOf(trace).ToArray()), Style.Series(1), 1.6f);
                Outline(plot, network.Window);
            });
            figure.Add("Azimuths", "", "", plot =>
            {
                plot.Rose(Periodicity.Axial, (network.Azimuths, 0, "all"), ([.. longest[true].Select(trace => network.Azimuths[trace])], 1, "longest tenth"));
                plot.ShowLegend(Alignment.LowerRight);
            });
            figure.Add("Ranks", "rank of azimuth", "rank of length", plot => plot.Dots(TableFigures.Ranks(network.Azimuths), TableFigures.Ranks(network.Lengths), Style.Series(0)));
        }

        return figure;
    }

    /// <summary>A map of discs.</summary>
    public static Figure Discs(IReadOnlyList<(double X, double Y, double Radius)> discs, Window window) => new Figure(1, 720, 680).Add("Discs", "x", "y", plot =>
    {
        foreach (var (x, y, radius) in Style.Thin(discs, 20000))
        {
            var disc = plot.Add.Circle(x, y, radius);
            (disc.FillColor, disc.LineWidth) = (Style.Series(0).WithAlpha(0.5), 0);
        }

        Outline(plot, window);
    });

    private static void Outline(Plot plot, Window window)
    {
        Draw(plot, window.Boundary, Style.Ink, 1);
        plot.HideGrid();
        plot.AsMap();
    }

    /// <summary>One line with a gap after each piece, which draws much faster than a line per piece.</summary>
    private static void Draw(Plot plot, IEnumerable<Segment> pieces, Color color, float width)
    {
        if (pieces.ToArray() is [_, ..] all)
            plot.Curve(all.SelectMany(p => new[] { p.X0, p.X1, double.NaN }), all.SelectMany(p => new[] { p.Y0, p.Y1, double.NaN }), color, width);
    }
}
