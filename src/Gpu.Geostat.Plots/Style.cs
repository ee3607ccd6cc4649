using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>The drawing steps that figures share.</summary>
internal static class Style
{
    public static Color Ink { get; } = Color.FromHex("#333333");

    public static IColormap Ramp { get; } = new ScottPlot.Colormaps.Viridis();

    /// <summary>Okabe and Ito's colors, which stay distinct for color-blind readers.</summary>
    public static Color Series(int index) => Color.FromHex(((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"])[index % 8]);

    public static ITickGenerator Ticks() => new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = v => Invariant($"{(Math.Abs(v) < 1e-200 ? 0 : v):G10}"), TickDensity = 0.7 };

    /// <summary>At most this many of the items, evenly chosen, since more would only cover each other.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, int most = 5000) => [.. Enumerable.Range(0, Math.Min(most, items.Count)).Select(i => items[(int)((long)i * items.Count / Math.Min(most, items.Count))])];

    /// <summary>A color range that a few extreme values do not wash out.</summary>
    public static ScottPlot.Range RangeOf(IEnumerable<double> values)
    {
        double[] sorted = [.. Thin([.. values.Where(double.IsFinite)], 50000).DefaultIfEmpty().Order()];
        double low = sorted[sorted.Length / 200], high = sorted[^(sorted.Length / 200 + 1)];
        return high > low ? new(low, high) : sorted[^1] > sorted[0] ? new(sorted[0], sorted[^1]) : new(low - 0.5, high + 0.5);
    }

    public static void Dots(this Plot plot, IReadOnlyList<double> x, IReadOnlyList<double> y, Color color, float size = 4, string label = "")
    {
        if (x.Count > 0)
            plot.Add.ScatterPoints(Thin(x), Thin(y), color).Apply(dots => (dots.MarkerSize, dots.LegendText) = (size, label));
    }

    public static void Curve(this Plot plot, IEnumerable<double> x, IEnumerable<double> y, Color color, float width = 2, string label = "") =>
        plot.Add.ScatterLine(x.ToArray(), y.ToArray(), color).Apply(line => (line.LineWidth, line.LegendText) = (width, label));

    /// <summary>Cells indexed [row from the south, column], with a color bar if it has a label.</summary>
    public static ScottPlot.Plottables.Heatmap Cells(this Plot plot, double[,] values, CoordinateRect extent, ScottPlot.Range range, string? barLabel)
    {
        var map = plot.Add.Heatmap(values);
        (map.FlipVertically, map.Colormap, map.ManualRange, map.Rectangle) = (true, Ramp, range, extent);
        plot.HideGrid();
        plot.Axes.SetLimits(extent);
        if (barLabel is not null)
            plot.ColorBar(range, barLabel);
        return map;
    }

    public static void ColorBar(this Plot plot, ScottPlot.Range range, string label)
    {
        var bar = plot.Add.ColorBar(new ColorAxis(range));
        (bar.Label, bar.LabelStyle.FontSize, bar.Width, bar.Axis.TickGenerator) = (label, 14, 16, Ticks());
    }

    /// <summary>Dots in the color of their value.</summary>
    public static void ColoredDots(this Plot plot, IReadOnlyList<double> x, IReadOnlyList<double> y, IReadOnlyList<double> values, ScottPlot.Range range, Color? rim = null)
    {
        foreach (int i in Thin([.. Enumerable.Range(0, x.Count)], 20000))
        {
            var dot = plot.Add.Marker(x[i], y[i], MarkerShape.FilledCircle, x.Count > 2000 ? 4 : 7, Ramp.GetColor(Math.Clamp((values[i] - range.Min) / (range.Max - range.Min), 0, 1)));
            (dot.MarkerStyle.OutlineColor, dot.MarkerStyle.OutlineWidth) = (rim ?? Colors.Transparent, rim is null ? 0 : 1);
        }
    }

    /// <summary>The outline of a histogram, as shares of the total weight.</summary>
    public static void Histogram(this Plot plot, IReadOnlyList<double> values, IReadOnlyList<double>? weights, (double Low, double High) span, Color color, string label, int bins = 24)
    {
        var shares = new double[bins];
        double width = (span.High - span.Low) / bins;
        for (int i = 0; i < values.Count; i++)
            shares[(int)Math.Clamp((values[i] - span.Low) / width, 0, bins - 1)] += weights?[i] ?? 1.0 / values.Count;
        plot.Curve(Enumerable.Range(0, 2 * bins + 2).Select(i => span.Low + i / 2 * width), [0, .. shares.SelectMany(share => new[] { share, share }), 0], color, 2, label);
    }

    /// <summary>Equal units on both axes, keeping all of the extent in view.</summary>
    public static void AsMap(this Plot plot) => plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));

    private static void Apply<T>(this T item, Action<T> change) => change(item);

    private sealed record ColorAxis(ScottPlot.Range Range) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = Ramp;

        public ScottPlot.Range GetRange() => Range;
    }
}
