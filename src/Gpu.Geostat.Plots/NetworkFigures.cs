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
    /// A row for each network: its map with the longest tenth or the sets highlighted, its rose, and the ranks of
    /// azimuth and length.
    /// </summary>
    public static Figure Compare(params IEnumerable<(string Title, FractureNetwork Network)> networks)
    {
        var figure = new Figure(columns: 3, 540, 500);
        foreach ((string title, FractureNetwork network) in networks)
        {
            if (network.SetNames.Count > 0)
            {
                figure.Add($"{title}, by set", plot => DrawSets(plot, network));
                figure.Add("Azimuths", "", "", plot => DrawRoseOfSets(plot, network));
            }
            else
            {
                double threshold = network.Lengths.OrderDescending().ElementAtOrDefault(network.Count / 10);
                int[] longest = Arrays.IndicesWhere(network.Count, trace => network.Lengths[trace] > threshold);
                figure.Add($"{title}: the longest tenth in red", plot => DrawMap(plot, network, longest));
                figure.Add("Azimuths", "", "", plot => DrawRose(plot, network, longest));
            }
            figure.Add("Ranks", "rank of azimuth", "rank of length", plot => DrawRanks(plot, network));
        }
        return figure;
    }

    /// <summary>A map of discs.</summary>
    public static Figure Discs(IReadOnlyList<(double X, double Y, double Radius)> discs, Window window)
    {
        void Draw(Panel plot)
        {
            foreach ((double x, double y, double radius) in Style.Thin(discs, MostDiscs))
            {
                Ellipse disc = plot.Add.Circle(x, y, radius);
                disc.FillColor = Style.Series(0).WithAlpha(0.5);
                disc.LineWidth = 0;
            }
            plot.Outline(window);
        }

        return new Figure(columns: 1, 720, 680).Add("Discs", Draw);
    }

    private static IEnumerable<Segment> PiecesOf(FractureNetwork network, int[] traces) =>
        traces.SelectMany(trace => network.PiecesOf(trace).ToArray());

    private static void DrawSets(Panel plot, FractureNetwork network)
    {
        int[] drawn = Style.Thin([.. Enumerable.Range(0, network.Count)], MostShortTraces);
        foreach (IGrouping<int, int> set in drawn.GroupBy(trace => network.Sets[trace]))
        {
            Color color = set.Key == FractureNetwork.NoSet ? Style.Ink : Style.Series(set.Key);
            plot.Pieces(PiecesOf(network, [.. set]), color, width: 1);
        }
        plot.Outline(network.Window);
    }

    private static void DrawRoseOfSets(Plot plot, FractureNetwork network)
    {
        LabelledValues ValuesOf(string name, int set) =>
            new(network.OfSet(set).Azimuths, Style.Series(set), $"set {name}");
        plot.Rose(Periodicity.Axial, [.. network.SetNames.Select(ValuesOf)], total: network.Count);
        plot.ShowLegend(Alignment.LowerRight);
    }

    private static void DrawMap(Panel plot, FractureNetwork network, int[] longest)
    {
        int[] others = [.. Enumerable.Range(0, network.Count).Except(longest)];
        plot.Pieces(PiecesOf(network, Style.Thin(others, MostShortTraces)), Style.Series(0), width: 0.8f);
        plot.Pieces(PiecesOf(network, Style.Thin(longest, MostLongTraces)), Style.Series(1), width: 1.6f);
        plot.Outline(network.Window);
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
}
