using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of samples and of how well they are predicted.</summary>
public static class SampleFigures
{
    /// <summary>The histogram of standardized errors reaches this far to each side.</summary>
    private const double LargestError = 4;

    /// <summary>
    /// A map, the histogram raw and declustered, and the moving windows' means against their spread and their counts.
    /// </summary>
    public static Figure Describe(SampleSet samples, SampleSummary summary, string quantity)
    {
        double[] means = [.. summary.Windows.Select(window => window.Mean)];
        double[] spreads = [.. summary.Windows.Select(window => window.Sd)];
        double[] counts = [.. summary.Windows.Select(window => (double)window.Count)];
        void AgainstMeans(Plot plot, double[] statistic) => plot.Dots(means, statistic, Style.Series(0), size: 6);

        var figure = new Figure(columns: 2, 580, 480);
        AddMap(figure, "Samples", samples.Points, samples.Values, quantity);
        figure.Add("Histogram", quantity, "share", plot => DrawHistograms(plot, summary));
        figure.Add("Proportional effect", "window mean", "window standard deviation", plot =>
            AgainstMeans(plot, spreads)
        );
        figure.Add("Clustered sampling", "window mean", "samples in the window", plot => AgainstMeans(plot, counts));
        return figure;
    }

    /// <summary>
    /// Observed against predicted values, the coverage of intervals, the errors' histogram and their map.
    /// </summary>
    public static Figure Validation(Validation validation, string quantity)
    {
        double[] errors =
        [
            .. validation.Predictions.Zip(validation.Scored, (prediction, observed) => prediction.Mean - observed),
        ];
        double[] standardized = Arrays.From(errors.Length, i =>
            errors[i] / Math.Sqrt(validation.Predictions[i].Variance)
        );

        var figure = new Figure(columns: 2, 580, 480);
        AddAgreement(figure, validation, quantity);
        figure.Add("Standardized errors", "error / standard deviation", "share", plot =>
            DrawErrors(plot, standardized)
        );
        AddMap(figure, "Errors", validation.Observed.Points, errors, "predicted - observed");
        return figure;
    }

    /// <summary>The panels of observed against predicted values, and of coverage.</summary>
    internal static void AddAgreement(Figure figure, Validation validation, string quantity, string prefix = "")
    {
        double[] predicted = [.. validation.Predictions.Select(prediction => prediction.Mean)];
        figure.Add($"{prefix}Observed and predicted", $"predicted {quantity}", $"observed {quantity}", plot =>
            DrawAgreement(plot, predicted, validation.Scored)
        );
        figure.Add($"{prefix}Coverage", "probability of the central interval", "share of values inside", plot =>
            DrawCoverage(plot, validation)
        );
    }

    private static void DrawHistograms(Plot plot, SampleSummary summary)
    {
        (double[] raw, double[] declustered) = summary.Histograms;
        (double Low, double High) span = (raw.Min(), raw.Max());
        plot.Histogram(raw, weights: null, span, Style.Series(0), "raw");
        plot.Histogram(declustered, summary.Declustering.Weights, span, Style.Series(1), "declustered");
        plot.ShowLegend(Alignment.UpperRight);
    }

    private static void DrawAgreement(Plot plot, double[] predicted, double[] observed)
    {
        DrawDiagonal(plot, predicted.Min(), predicted.Max());
        plot.Dots(predicted, observed, Style.Series(0), size: 5);
    }

    private static void DrawCoverage(Plot plot, Validation validation)
    {
        // From 5 % to 95 %.
        double[] levels = Arrays.From(19, step => (step + 1) / 20.0);
        DrawDiagonal(plot, 0, 1);
        plot.Dots(levels, Array.ConvertAll(levels, validation.Coverage), Style.Series(0), size: 7);
    }

    private static void DrawDiagonal(Plot plot, double from, double to) =>
        plot.Curve([from, to], [from, to], Colors.Gray, width: 1);

    private static void DrawErrors(Plot plot, double[] standardized)
    {
        // A bin's expected share is the normal density times its width.
        const double BinsPerUnit = Marks.HistogramBins / (2 * LargestError);
        static double NormalShare(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) / BinsPerUnit;

        double[] tenths = [.. Enumerable.Range(-40, 81).Select(tenth => tenth / 10.0)];
        plot.Curve(tenths, tenths.Select(NormalShare), Colors.Gray, width: 1, "standard normal");

        // A sample that is predicted with no variance has no standardized error.
        double[] finite = Array.FindAll(standardized, double.IsFinite);
        plot.Histogram(finite, weights: null, (-LargestError, LargestError), Style.Series(0), "errors");
        plot.ShowLegend(Alignment.UpperRight);
    }

    private static void AddMap(Figure figure, string title, PointSet points, IReadOnlyList<double> values, string label)
    {
        if (points.Dimension == 1)
        {
            figure.Add(title, "x", label, plot => plot.Dots(points.Axis(0), values, Style.Series(0), size: 5));
            return;
        }

        ScottPlot.Range range = Style.RangeOf(values);
        figure.Add(title, "x", "y", plot =>
        {
            plot.ColoredDots(points.Axis(0), points.Axis(1), values, range);
            plot.ColorBar(range, label);
            plot.AsMap();
        });
    }
}
