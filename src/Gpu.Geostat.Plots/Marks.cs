using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Plots;

/// <summary>The drawing steps that figures share.</summary>
internal static class Marks
{
    public const int HistogramBins = 24;

    /// <summary>Beyond this many, dots on a map are drawn small.</summary>
    public const int MostLargeDots = 2000;

    /// <summary>Each colored dot is an object of its own, and so slow to draw.</summary>
    private const int MostColoredDots = 20_000;

    public static void Labels(this Plot plot, string across, string up)
    {
        plot.XLabel(across);
        plot.YLabel(up);
    }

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

    /// <summary>Cells indexed [row from the south, column]. Those that are NaN stay empty.</summary>
    public static void Cells(this Plot plot, double[,] values, CoordinateRect extent, ColorScale scale)
    {
        Heatmap map = plot.Add.Heatmap(values);
        map.FlipVertically = true;
        map.Colormap = scale;
        map.ManualRange = scale.Range;
        map.Rectangle = extent;
        plot.HideGrid();
        plot.Axes.SetLimits(extent);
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

    /// <summary>Dots in the color of their value.</summary>
    public static void ColoredDots(
        this Plot plot,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> values,
        ColorScale scale,
        Color? rim = null
    )
    {
        float size = x.Count > MostLargeDots ? 4 : 7;
        int[] all = [.. Enumerable.Range(0, x.Count)];
        foreach (int i in Style.Thin(all, MostColoredDots))
        {
            Marker dot = plot.Add.Marker(x[i], y[i], MarkerShape.FilledCircle, size, scale.ColorOf(values[i]));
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
}
