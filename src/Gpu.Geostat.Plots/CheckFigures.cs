using Gpu.Geostat.Fractures;
using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.Colormaps;
using ScottPlot.Plottables;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>The figure of a <see cref="NetworkCheck"/>.</summary>
public static class CheckFigures
{
    /// <summary>The rank plot's colors end at this many standard deviations.</summary>
    private const double MostDeviations = 3;

    private static readonly Color OfMap = Style.Series(0);
    private static readonly Color OfRealizations = Style.Series(1);

    /// <summary>
    /// The map's lengths, rose, rank plot, intersections and clusters, each against the spread of the realizations.
    /// </summary>
    public static Figure Of(NetworkCheck check)
    {
        Dictionary<string, CheckedStatistic> rows = check.Rows.ToDictionary(row => row.Name);
        var figure = new Figure(columns: 3, 600, 520);

        // Realizations that are all empty have only counts.
        if (rows.ContainsKey(NetworkCheck.SectorName(0)))
        {
            figure.Add("Lengths", plot => DrawLengths(plot, rows));
            figure.Add("Azimuths", "", "", plot => DrawRose(plot, rows));
            figure.Add("Ranks of the map", "rank of azimuth", "rank of length", plot =>
                DrawRanks(plot, check.Map, rows)
            );
        }

        (string Name, string Title)[] counts =
        [
            ("intersections", "Intersections"),
            ("clusters", "Clusters"),
            ("largest_cluster", "Traces in the largest cluster"),
        ];
        foreach ((string name, string title) in counts.Where(count => rows.ContainsKey(count.Name)))
            figure.Add(title, "", "share of realizations", plot => DrawCount(plot, rows[name], check.Simulated(name)));
        return figure;
    }

    private static void DrawLengths(Panel plot, Dictionary<string, CheckedStatistic> rows)
    {
        double[] levels = NetworkCheck.LengthLevels;
        double[] Logs(Func<CheckedStatistic, double> length) =>
            Array.ConvertAll(levels, level => Math.Log10(length(rows[NetworkCheck.LengthName(level)])));
        IEnumerable<Coordinates> Line(Func<CheckedStatistic, double> length) =>
            Logs(length).Zip(levels, (x, y) => new Coordinates(x, y));

        Band(plot, [.. Line(row => row.P10), .. Line(row => row.P90).Reverse()]);
        plot.Curve(Logs(row => row.Map), levels, OfMap, label: "map");
        plot.Dots(Logs(row => row.Map), levels, OfMap, size: 6);
        double[] all = [.. Logs(row => row.P10), .. Logs(row => row.P90), .. Logs(row => row.Map)];
        plot.Axes.Bottom.TickGenerator = Spacing.Log.Ticks(Math.Pow(10, all.Min()), Math.Pow(10, all.Max()));
        plot.Labels(Spacing.Log.Label(plot.Units.Distance("length")), "share of shorter traces");
        plot.ShowLegend(Alignment.UpperLeft);
    }

    /// <summary>As in every rose, areas are in proportion to shares, and even azimuths give the radius 1.</summary>
    private static void DrawRose(Plot plot, Dictionary<string, CheckedStatistic> rows)
    {
        const int Sectors = NetworkCheck.Sectors;
        Coordinates[] Outline(Func<CheckedStatistic, double> share)
        {
            // Each sector has two corners, in both halves of the circle, and the first closes the line.
            Coordinates CornerAt(int corner)
            {
                double radius = Math.Sqrt(Sectors * share(rows[NetworkCheck.SectorName(corner / 2 % Sectors)]));
                return RoseDiagram.PointAt(azimuth: (corner + 1) / 2 * 180.0 / Sectors, radius);
            }
            return Arrays.From(4 * Sectors + 1, CornerAt);
        }

        Coordinates[] outer = Outline(row => row.P90);
        Coordinates[] ofMap = Outline(row => row.Map);
        Band(plot, [.. outer, .. Enumerable.Reverse(Outline(row => row.P10))]);
        plot.Curve(ofMap.Select(point => point.X), ofMap.Select(point => point.Y), OfMap, label: "map");
        plot.RoseFrame(longestPetal: outer.Concat(ofMap).Max(point => double.Hypot(point.X, point.Y)));
        plot.ShowLegend(Alignment.LowerRight);
    }

    private static void DrawRanks(Plot plot, FractureNetwork map, Dictionary<string, CheckedStatistic> rows)
    {
        double DeviationAt(int ofLength, int ofAzimuth)
        {
            CheckedStatistic row = rows[NetworkCheck.CellName(ofAzimuth, ofLength)];
            return (row.Map - row.Mean) / (row.Sd + Tiny.Value);
        }

        double[,] cells = Marks.SquareOf(NetworkCheck.RankClasses, DeviationAt);
        var colors = new CustomInterpolated([OfRealizations, Colors.White, Style.Series(5)]);
        var scale = new ColorScale(new Range(-MostDeviations, MostDeviations)) { Ramp = colors };
        plot.Cells(cells, new CoordinateRect(0, 1, 0, 1), scale);
        scale.Showing([.. cells.Cast<double>()]).AddBar(plot, "map less realizations, in their sd");
        plot.Dots(TableFigures.UnitRanks(map.Azimuths), TableFigures.UnitRanks(map.Lengths), Style.Ink, size: 3);
    }

    /// <summary>The bins hold equally many whole numbers.</summary>
    private static void DrawCount(Plot plot, CheckedStatistic row, IReadOnlyList<double> simulated)
    {
        double low = simulated.Min() - 0.5;
        double width = Math.Ceiling((simulated.Max() + 0.5 - low) / Marks.HistogramBins);
        plot.Histogram(
            simulated,
            weights: null,
            (low, low + width * Marks.HistogramBins),
            OfRealizations,
            "realizations"
        );
        plot.Add.VerticalLine(row.Map, width: 2, OfMap).LegendText = "map";
        plot.ShowLegend(Alignment.UpperRight);
    }

    private static void Band(Plot plot, Coordinates[] corners)
    {
        Polygon band = plot.Add.Polygon(corners);
        band.FillColor = OfRealizations.WithAlpha(0.35);
        band.LineWidth = 0;
        band.LegendText = "realizations, P10 to P90";
    }
}
