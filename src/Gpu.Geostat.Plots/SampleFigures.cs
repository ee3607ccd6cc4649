using Gpu.Geostat.Geometry;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of samples and of how well they are predicted.</summary>
public static class SampleFigures
{
    /// <summary>A map, the histogram raw and declustered, and the moving windows' means against their spread and their counts.</summary>
    public static Figure Describe(SampleSet samples, SampleSummary summary, string quantity)
    {
        double[] means = [.. summary.Windows.Select(w => w.Mean)];
        return AddMap(new Figure(2, 580, 480), "Samples", samples.Points, samples.Values, quantity)
            .Add("Histogram", quantity, "share", plot =>
            {
                var span = (samples.Values.Min(), samples.Values.Max());
                plot.Histogram(samples.Values, null, span, Style.Series(0), "raw");
                plot.Histogram(samples.Values, summary.Declustering.Weights, span, Style.Series(1), "declustered");
                plot.ShowLegend(Alignment.UpperRight);
            })
            .Add("Proportional effect", "window mean", "window standard deviation", plot => plot.Dots(means, [.. summary.Windows.Select(w => w.Sd)], Style.Series(0), 6))
            .Add("Clustered sampling", "window mean", "samples in the window", plot => plot.Dots(means, [.. summary.Windows.Select(w => (double)w.Count)], Style.Series(0), 6));
    }

    /// <summary>Observed against predicted values, the coverage of intervals, the errors' histogram and their map.</summary>
    public static Figure Validation(Validation validation, string quantity)
    {
        var observed = validation.Observed.Values;
        double[] predicted = [.. validation.Predictions.Select(p => p.Mean)], errors = [.. predicted.Zip(observed, (p, o) => p - o)];
        double[] standardized = [.. validation.Predictions.Zip(errors, (p, e) => e / Math.Sqrt(p.Variance)).Where(double.IsFinite)];
        var figure = new Figure(2, 580, 480)
            .Add("Observed and predicted", $"predicted {quantity}", $"observed {quantity}", plot =>
            {
                plot.Curve([predicted.Min(), predicted.Max()], [predicted.Min(), predicted.Max()], Colors.Gray, 1);
                plot.Dots(predicted, observed, Style.Series(0), 5);
            })
            .Add("Coverage", "probability of the central interval", "share of values inside", plot =>
            {
                double[] levels = [.. Enumerable.Range(1, 19).Select(i => i / 20.0)];
                plot.Curve([0, 1], [0, 1], Colors.Gray, 1);
                plot.Dots(levels, Array.ConvertAll(levels, validation.Coverage), Style.Series(0), 7);
            })
            .Add("Standardized errors", "error / standard deviation", "share", plot =>
            {
                double[] z = [.. Enumerable.Range(-40, 81).Select(i => i / 10.0)];
                plot.Curve(z, z.Select(v => Math.Exp(-v * v / 2) / Math.Sqrt(2 * Math.PI) / 3), Colors.Gray, 1, "standard normal");
                plot.Histogram(standardized, null, (-4, 4), Style.Series(0), "errors");
                plot.ShowLegend(Alignment.UpperRight);
            });
        return AddMap(figure, "Errors", validation.Observed.Points, errors, "predicted - observed");
    }

    private static Figure AddMap(Figure figure, string title, PointSet points, IReadOnlyList<double> values, string label) => figure.Add(title, "x", points.Dimension == 1 ? label : "y", plot =>
    {
        if (points.Dimension == 1)
        {
            plot.Dots(points.Axis(0), values, Style.Series(0), 5);
            return;
        }
        plot.ColoredDots(points.Axis(0), points.Axis(1), values, Style.RangeOf(values));
        plot.ColorBar(Style.RangeOf(values), label);
        plot.AsMap();
    });
}
