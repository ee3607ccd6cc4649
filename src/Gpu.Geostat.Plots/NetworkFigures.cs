using Gpu.Geostat.Circular;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of fracture networks and disc models.</summary>
public static class NetworkFigures
{
    // More than these would blacken a map. The first two keep the proportion of nine to one.
    private const int MostShortTraces = 90_000;
    private const int MostLongTraces = 10_000;
    private const int MostDiscs = 20_000;

    /// <summary>
    /// A row for each network: its map with the longest tenth highlighted, its rose, and the ranks of azimuth and
    /// length.
    /// </summary>
    public static Figure Compare(params IEnumerable<(string Title, FractureNetwork Network)> networks)
    {
        var figure = new Figure(columns: 3, 540, 500);
        foreach ((string title, FractureNetwork network) in networks)
        {
            double threshold = network.Lengths.OrderDescending().ElementAtOrDefault(network.Count / 10);
            int[] longest = Arrays.IndicesWhere(network.Count, trace => network.Lengths[trace] > threshold);
            figure.Add($"{title}: the longest tenth in red", "x", "y", plot => DrawMap(plot, network, longest));
            figure.Add("Azimuths", "", "", plot => DrawRose(plot, network, longest));
            figure.Add("Ranks", "rank of azimuth", "rank of length", plot => DrawRanks(plot, network));
        }
        return figure;
    }

    /// <summary>A map of discs.</summary>
    public static Figure Discs(IReadOnlyList<(double X, double Y, double Radius)> discs, Window window)
    {
        void Draw(Plot plot)
        {
            foreach ((double x, double y, double radius) in Style.Thin(discs, MostDiscs))
            {
                Ellipse disc = plot.Add.Circle(x, y, radius);
                disc.FillColor = Style.Series(0).WithAlpha(0.5);
                disc.LineWidth = 0;
            }
            DrawOutline(plot, window);
        }

        return new Figure(columns: 1, 720, 680).Add("Discs", "x", "y", Draw);
    }

    private static void DrawMap(Plot plot, FractureNetwork network, int[] longest)
    {
        IEnumerable<Segment> PiecesOf(int[] traces) => traces.SelectMany(trace => network.PiecesOf(trace).ToArray());

        int[] others = [.. Enumerable.Range(0, network.Count).Except(longest)];
        DrawPieces(plot, PiecesOf(Style.Thin(others, MostShortTraces)), Style.Series(0), width: 0.8f);
        DrawPieces(plot, PiecesOf(Style.Thin(longest, MostLongTraces)), Style.Series(1), width: 1.6f);
        DrawOutline(plot, network.Window);
    }

    private static void DrawRose(Plot plot, FractureNetwork network, int[] longest)
    {
        var ofAll = new LabelledValues(network.Azimuths, Style.Series(0), "all");
        var ofLongest = new LabelledValues(network.Azimuths.Pick(longest), Style.Series(1), "longest tenth");
        plot.Rose(Periodicity.Axial, ofAll, ofLongest);
        plot.ShowLegend(Alignment.LowerRight);
    }

    private static void DrawRanks(Plot plot, FractureNetwork network) =>
        plot.Dots(TableFigures.UnitRanks(network.Azimuths), TableFigures.UnitRanks(network.Lengths), Style.Series(0));

    private static void DrawOutline(Plot plot, Window window)
    {
        DrawPieces(plot, window.Boundary, Style.Ink, width: 1);
        plot.HideGrid();
        plot.AsMap();
    }

    /// <summary>One line with a gap after each piece, which draws much faster than a line per piece.</summary>
    private static void DrawPieces(Plot plot, IEnumerable<Segment> pieces, Color color, float width)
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
