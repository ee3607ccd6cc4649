using Gpu.Geostat.Fields;
using Gpu.Geostat.Numerics;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of zones' totals.</summary>
public static class TotalsFigures
{
    /// <summary>The bands of more zones would hide each other, so they are drawn as one.</summary>
    private const int MostZones = 4;

    /// <summary>
    /// The grade–tonnage curve: the share and the mean above each cutoff, as P50 in a band from P10 to P90. Dots mark
    /// the thresholds.
    /// </summary>
    public static Figure Curve(ZoneTotals totals, string quantity) =>
        AddCurves(new Figure(columns: 2, 580, 480), totals, quantity);

    internal static Figure AddCurves(Figure figure, ZoneTotals totals, string quantity)
    {
        totals.RequireComplete();
        int[] all = [.. Enumerable.Range(0, totals.Zones.Length)];
        (string Name, int[] Zones)[] series =
            all.Length <= MostZones
                ? [.. all.Select(zone => (totals.Zones[zone], new[] { zone }))]
                : [(Invariant($"all {all.Length} zones"), all)];

        void Draw(Plot plot, Func<(double Share, double Mean), double> statistic, Alignment legend)
        {
            foreach ((int index, (string name, int[] zones)) in series.Index())
            {
                DrawBand(
                    plot,
                    totals,
                    (layer, cutoff) => statistic(totals.Above(layer, zones, cutoff)),
                    Style.Series(index),
                    name
                );
            }
            plot.ShowLegend(legend);
        }

        void DrawShares(Panel panel)
        {
            panel.Labels($"cutoff of {panel.Units.Value(quantity)}", "share of the size");
            Draw(panel, above => above.Share, Alignment.UpperRight);
        }

        void DrawMeans(Panel panel)
        {
            panel.Labels($"cutoff of {panel.Units.Value(quantity)}", $"mean {panel.Units.Value(quantity)}");
            Draw(panel, above => above.Mean, Alignment.UpperLeft);
        }

        return figure
            .Add("Share above the cutoff: P10, P50, P90", DrawShares)
            .Add("Mean above the cutoff: P10, P50, P90", DrawMeans);
    }

    private static void DrawBand(
        Plot plot,
        ZoneTotals totals,
        Func<int, int, double> ofLayerAndCutoff,
        Color color,
        string name
    )
    {
        // A mean above a cutoff that few realizations reach would be that of those few.
        double[] ValuesAt(int cutoff) => Arrays.From(totals.Realizations, layer => ofLayerAndCutoff(layer, cutoff));
        bool IsReachedByMost(int cutoff) => 2 * ValuesAt(cutoff).Count(double.IsFinite) > totals.Realizations;
        int[] cutoffs = Array.FindAll(Ranking.Order(totals.Cutoffs), IsReachedByMost);
        if (cutoffs.Length == 0)
            return;

        double[] x = totals.Cutoffs.Pick(cutoffs);
        double[][] percentiles = Array.ConvertAll(cutoffs, cutoff => ZoneTotals.PercentilesOf(ValuesAt(cutoff)));
        double[] Line(int which) => Array.ConvertAll(percentiles, each => each[which]);
        ScottPlot.Plottables.FillY band = plot.Add.FillY(x, Line(0), Line(2));
        band.FillColor = color.WithAlpha(0.25);
        band.LineWidth = 0;
        plot.Curve(x, Line(1), color, width: 2, name);

        int[] thresholds = Arrays.IndicesWhere(cutoffs.Length, place => cutoffs[place] < totals.ThresholdCount);
        plot.Dots(x.Pick(thresholds), Line(1).Pick(thresholds), color, size: 8);
    }
}
