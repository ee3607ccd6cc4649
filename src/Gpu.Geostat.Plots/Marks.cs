using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.AxisRules;
using ScottPlot.Plottables;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>The drawing steps that figures share.</summary>
internal static class Marks
{
    public const int HistogramBins = 24;

    /// <summary>Beyond this many, dots on a map are drawn small.</summary>
    public const int MostLargeDots = 2000;

    /// <summary>Each colored dot is an object of its own, and so slow to draw.</summary>
    private const int MostColoredDots = 20_000;

    public static void Dots(
        this Plot plot,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        Color color,
        float size = 4,
        string label = ""
    )
    {
        if (x.Count == 0)
            return;
        Scatter dots = plot.Add.ScatterPoints(Style.Thin(x), Style.Thin(y), color);
        dots.MarkerSize = size;
        dots.LegendText = label;
    }

    public static void Curve(
        this Plot plot,
        IEnumerable<double> x,
        IEnumerable<double> y,
        Color color,
        float width = 2,
        string label = ""
    )
    {
        Scatter line = plot.Add.ScatterLine(x.ToArray(), y.ToArray(), color);
        line.LineWidth = width;
        line.LegendText = label;
    }

    /// <summary>Cells indexed [row from the south, column], with a color bar if it has a label.</summary>
    public static Heatmap Cells(this Plot plot, double[,] values, CoordinateRect extent, Range range, string? barLabel)
    {
        Heatmap map = plot.Add.Heatmap(values);
        map.FlipVertically = true;
        map.Colormap = Style.Ramp;
        map.ManualRange = range;
        map.Rectangle = extent;
        plot.HideGrid();
        plot.Axes.SetLimits(extent);
        if (barLabel is not null)
            plot.ColorBar(range, barLabel);
        return map;
    }

    /// <summary>A square array for <see cref="Cells"/>, from a function of the row and the column.</summary>
    public static double[,] SquareOf(int size, Func<int, int, double> cell)
    {
        var cells = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                cells[row, column] = cell(row, column);
        }
        return cells;
    }

    public static void ColorBar(this Plot plot, Range range, string label, IColormap? colors = null)
    {
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(new ColorAxis(range) { Colormap = colors ?? Style.Ramp });
        bar.Label = label;
        bar.LabelStyle.FontSize = Style.LabelSize;
        bar.Width = 16;
        bar.Axis.TickGenerator = Style.Ticks();
    }

    /// <summary>Dots in the color of their value.</summary>
    public static void ColoredDots(
        this Plot plot,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> values,
        Range range,
        Color? rim = null
    )
    {
        float size = x.Count > MostLargeDots ? 4 : 7;
        int[] all = [.. Enumerable.Range(0, x.Count)];
        foreach (int i in Style.Thin(all, MostColoredDots))
        {
            double alongRamp = (values[i] - range.Min) / (range.Max - range.Min);
            Color color = Style.Ramp.GetColor(Math.Clamp(alongRamp, 0, 1));
            Marker dot = plot.Add.Marker(x[i], y[i], MarkerShape.FilledCircle, size, color);
            dot.MarkerStyle.OutlineColor = rim ?? Colors.Transparent;
            dot.MarkerStyle.OutlineWidth = rim is null ? 0 : 1;
        }
    }

    /// <summary>
    /// The outline of a histogram, as shares of the total weight. Values beyond the span count in the end bins.
    /// </summary>
    public static void Histogram(
        this Plot plot,
        IReadOnlyList<double> values,
        IReadOnlyList<double>? weights,
        (double Low, double High) span,
        Color color,
        string label
    )
    {
        double width = (span.High - span.Low) / HistogramBins;
        var shares = new double[HistogramBins];
        for (int i = 0; i < values.Count; i++)
        {
            int bin = (int)Math.Clamp((values[i] - span.Low) / width, 0, HistogramBins - 1);
            shares[bin] += weights?[i] ?? 1.0 / values.Count;
        }

        // The line passes each edge twice: at the height of the bin before it, and of the one after.
        double[] edges = Arrays.From(2 * (HistogramBins + 1), corner => span.Low + corner / 2 * width);
        double[] heights = [0, .. shares.SelectMany(share => new[] { share, share }), 0];
        plot.Curve(edges, heights, color, width: 2, label);
    }

    /// <summary>Equal units on both axes, keeping all of the extent in view.</summary>
    public static void AsMap(this Plot plot) =>
        plot.Axes.Rules.Add(new SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));

    private sealed record ColorAxis(Range Range) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = Style.Ramp;

        public Range GetRange() => Range;
    }
}
