using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>The panels that set predictions against the values that they did not use.</summary>
internal static class ValidationPanels
{
    /// <summary>The histogram of standardized errors reaches this far to each side.</summary>
    private const double LargestError = 4;

    public static Figure Compose(Validation validation, string quantity)
    {
        double[] errors =
        [
            .. validation.Predictions.Zip(validation.Scored, (prediction, observed) => prediction.Mean - observed),
        ];
        double[] standardized = Arrays.From(errors.Length, i =>
            errors[i] / Math.Sqrt(validation.Predictions[i].Variance)
        );

        Figure figure = PointMaps.NewFigure(validation.Observed.Points);
        AddAgreement(figure, validation, quantity);
        figure.Add("Standardized errors", "error / standard deviation", "share", panel =>
            DrawErrors(panel, standardized)
        );
        PointMaps.Add(figure, "Errors", validation.Observed.Points, errors, ColorScale.AroundZero(errors), units =>
            units.Like("predicted − observed", quantity)
        );
        return figure;
    }

    /// <summary>The panels of observed against predicted values, and of coverage.</summary>
    public static void AddAgreement(Figure figure, Validation validation, string quantity, string prefix = "")
    {
        figure.Add($"{prefix}Observed and predicted", panel => DrawAgreement(panel, validation, quantity));
        figure.Add($"{prefix}Calibration", "probability of the central interval", "share of values inside", panel =>
            DrawCoverage(panel, validation)
        );
    }

    private static void DrawAgreement(Panel panel, Validation validation, string quantity)
    {
        double[] predicted = [.. validation.Predictions.Select(prediction => prediction.Mean)];
        double[] both = [.. predicted, .. validation.Scored];
        var spacing = Spacing.For(both);
        DrawDiagonal(panel, spacing.Place(both.Min()), spacing.Place(both.Max()));
        panel.Dots(spacing.Places(predicted), spacing.Places(validation.Scored), Style.Series(0), size: 5);

        string label = spacing.Label(panel.Units.Value(quantity));
        panel.Labels($"predicted {label}", $"observed {label}");
        panel.Axes.Bottom.TickGenerator = spacing.Ticks(both.Min(), both.Max());
        panel.Axes.Left.TickGenerator = spacing.Ticks(both.Min(), both.Max());
    }

    private static void DrawCoverage(Panel panel, Validation validation)
    {
        // From 5 % to 95 %.
        double[] levels = Arrays.From(19, step => (step + 1) / 20.0);
        DrawDiagonal(panel, 0, 1);
        panel.Dots(levels, Array.ConvertAll(levels, validation.Coverage), Style.Series(0), size: 7);
    }

    private static void DrawDiagonal(Panel panel, double from, double to) =>
        panel.Curve([from, to], [from, to], Colors.Gray, width: 1);

    private static void DrawErrors(Panel panel, double[] standardized)
    {
        // A bin's expected share is the normal density times its width.
        const double BinsPerUnit = Marks.HistogramBins / (2 * LargestError);
        static double NormalShare(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) / BinsPerUnit;

        double[] tenths = [.. Enumerable.Range(-40, 81).Select(tenth => tenth / 10.0)];
        panel.Curve(tenths, tenths.Select(NormalShare), Colors.Gray, width: 1, "standard normal");

        // A sample that is predicted with no variance has no standardized error.
        double[] finite = Array.FindAll(standardized, double.IsFinite);
        panel.Histogram(finite, weights: null, (-LargestError, LargestError), Style.Series(0), "errors");
        panel.ShowLegend(Alignment.UpperRight);
    }
}
