using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of samples and of how well they are predicted.</summary>
public static class SampleFigures
{
    /// <summary>More marginals than this would hide each other.</summary>
    private const int MostMarginals = 3;

    /// <summary>
    /// A map, or three views of a volume; the histogram raw and declustered; and the moving windows' means against their
    /// spread and their counts.
    /// </summary>
    public static Figure Describe(SampleSet samples, SampleSummary summary, string quantity)
    {
        double[] means = [.. summary.Windows.Select(window => window.Mean)];
        void AgainstMeans(Panel panel, string label, IEnumerable<double> statistic)
        {
            panel.Labels(panel.Units.Like("window mean", quantity), label);
            panel.Dots(means, [.. statistic], Style.Series(0), size: 6);
        }

        Figure figure = PointMaps.NewFigure(samples.Points);
        PointMaps.Add(figure, "Samples", samples.Points, samples.Values, ColorScale.Of(samples.Values), units =>
            units.Value(quantity)
        );
        figure.Add("Histogram", panel => DrawHistograms(panel, summary, quantity));
        figure.Add("Proportional effect", panel =>
            AgainstMeans(
                panel,
                panel.Units.Like("window standard deviation", quantity),
                summary.Windows.Select(window => window.Sd)
            )
        );
        figure.Add("Clustered sampling", panel =>
            AgainstMeans(panel, "samples in the window", summary.Windows.Select(window => (double)window.Count))
        );
        return figure;
    }

    /// <summary>A map of classes, or three views of a volume, and their shares raw and declustered.</summary>
    public static Figure Describe(ClassSummary summary)
    {
        Figure figure = PointMaps.NewFigure(summary.Samples.Codes.Points);
        PointMaps.AddClasses(figure, "Samples", summary.Samples);
        return figure.Add("Shares", "class", "share", panel => DrawShares(panel, summary));
    }

    /// <summary>The first three of some marginals, over the samples' cumulative shares.</summary>
    public static Figure Marginals(SampleSummary summary, IEnumerable<Marginal> marginals, string quantity) =>
        new Figure(columns: 1, 580, 480).Add("Marginals", panel =>
            DrawMarginals(panel, summary.Cumulative, [.. marginals.Take(MostMarginals)], quantity)
        );

    /// <summary>
    /// Observed against predicted values, the coverage of intervals, the errors' histogram and their map.
    /// </summary>
    public static Figure Validation(Validation validation, string quantity) =>
        ValidationPanels.Compose(validation, quantity);

    private static void DrawHistograms(Panel panel, SampleSummary summary, string quantity)
    {
        (double[] raw, double[] declustered) = summary.Histograms;
        var spacing = Spacing.For([.. raw, .. declustered]);
        (double Low, double High) span = (spacing.Place(raw.Min()), spacing.Place(raw.Max()));
        panel.Histogram(spacing.Places(raw), weights: null, span, Style.Series(0), "raw");
        panel.Histogram(
            spacing.Places(declustered),
            summary.Declustering.Weights,
            span,
            Style.Series(1),
            "declustered"
        );

        panel.Labels(spacing.Label(panel.Units.Value(quantity)), "share");
        panel.Axes.Bottom.TickGenerator = spacing.Ticks(raw.Min(), raw.Max());
        panel.Axes.Margins(bottom: 0, top: 0.2);
        panel.ShowLegend(Alignment.UpperRight);
    }

    private static void DrawMarginals(Panel panel, CumulativeHistogram samples, Marginal[] marginals, string quantity)
    {
        const int MostPoints = 400;
        var spacing = Spacing.For(samples.Values);
        int[] shown =
        [
            .. Style.Thin([.. Enumerable.Range(0, samples.Values.Length)], MostPoints),
            samples.Values.Length - 1,
        ];
        double[] values = samples.Values.Pick(shown);

        panel.Dots(spacing.Places(values), samples.Shares.Pick(shown), Colors.Gray, size: 5, "samples");
        foreach ((int index, Marginal marginal) in marginals.Index())
        {
            IEnumerable<double> shares = values.Select(value => CumulativeHistogram.ShareOf(marginal, value));

            // Each is thinner than the one before, so that two that coincide both show.
            panel.Curve(
                spacing.Places(values),
                shares,
                Style.Series(index),
                width: 3.5f - 1.25f * index,
                marginal.Name
            );
        }
        panel.Labels(spacing.Label(panel.Units.Value(quantity)), "share below");
        panel.Axes.Bottom.TickGenerator = spacing.Ticks(values[0], values[^1]);
        panel.ShowLegend(Alignment.LowerRight);
    }

    private static void DrawShares(Panel panel, ClassSummary summary)
    {
        double[] codes = Arrays.From(summary.Shares.Length, code => (double)code);
        foreach ((int code, double share) in summary.Shares.Index())
            panel.ClassBar(code, share);
        panel.Dots(codes, summary.DeclusteredShares, Style.Ink, size: 9, "declustered");
        panel.ShowLegend(Alignment.UpperRight);
        panel.NameClasses(summary.Samples.Classes);
        panel.Axes.Margins(bottom: 0, top: 0.2);
    }
}
