using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.TickGenerators;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>From values to colors. Its bar says how they are spaced, and where values lie beyond its ends.</summary>
/// <param name="Range">The values at the ramp's ends.</param>
internal sealed record ColorScale(Range Range) : IColormap
{
    /// <summary>
    /// An extreme that lies within this share of the ramp beyond an end is taken in, and nothing is clipped.
    /// </summary>
    private const double WorthNoClipping = 0.15;

    /// <summary>A tick this near to a clipped end, as a share of the bar, would run into that end's label.</summary>
    private const double RoomOfLabel = 0.08;

    public Spacing Spacing { get; init; } = Spacing.Even;

    public IColormap Ramp { get; init; } = Style.Ramp;

    public bool ClipsLow { get; init; }

    public bool ClipsHigh { get; init; }

    public string Name => Ramp.Name;

    private double Span => Range.Max - Range.Min;

    /// <summary>A scale that suits some values. Those that are not finite do not count.</summary>
    public static ColorScale Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        Range usual = Style.RangeOf(finite);
        if (finite.Length == 0)
            return new ColorScale(usual);

        double median = Sorted.Quantile(Sorted.Copy(Style.Thin(finite)), 0.5);
        var spacing = Spacing.For(usual.Min, median, usual.Max);
        var inner = new ColorScale(usual) { Spacing = spacing };
        double low = Math.Min(finite.Min(), usual.Min);
        double high = Math.Max(finite.Max(), usual.Max);
        var range = new Range(
            inner.ShareOf(low) >= -WorthNoClipping ? low : usual.Min,
            inner.ShareOf(high) <= 1 + WorthNoClipping ? high : usual.Max
        );
        return (inner with { Range = range }).Showing(finite);
    }

    /// <summary>A scale that is pale at zero, for errors and differences.</summary>
    public static ColorScale AroundZero(IReadOnlyList<double> values)
    {
        // Errors of skewed values have a few giants, beside which all others would look like none.
        const double ShareShown = 0.97;
        double[] sizes = Sorted.Copy(values.Select(Math.Abs));
        double reach = Array.Find([Sorted.Quantile(sizes, ShareShown), sizes[^1], 1], size => size > 0);
        return new ColorScale(new Range(-reach, reach)) { Ramp = Style.TwoSidedRamp }.Showing(values);
    }

    /// <summary>This scale, which knows whether it clips some more values.</summary>
    public ColorScale Showing(IReadOnlyList<double> values) =>
        this with
        {
            ClipsLow = ClipsLow || values.Any(value => value < Range.Min),
            ClipsHigh = ClipsHigh || values.Any(value => value > Range.Max),
        };

    public Color ColorOf(double value) =>
        double.IsNaN(value) ? Colors.Transparent : Ramp.GetColor(ShareOf(Math.Clamp(value, Range.Min, Range.Max)));

    /// <summary>As a heat map asks: by the share of the way from the low end to the high, in even spacing.</summary>
    public Color GetColor(double position) => ColorOf(Range.Min + position * Span);

    public void AddBar(Plot plot, string quantity)
    {
        string[] remarks = [.. new[] { Spacing.Name, ClipsLow || ClipsHigh ? "clipped" : "" }.Except([""])];
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(new WholeRamp { Colormap = Ramp });
        bar.Label = remarks.Length == 0 ? quantity : $"{quantity}\n{string.Join(", ", remarks)}";
        bar.LabelStyle.FontSize = Style.LabelSize;
        bar.Width = 16;
        bar.Axis.TickGenerator = Ticks();
    }

    /// <summary>How far along the ramp a value lies. NaN if the spacing has no place for it.</summary>
    private double ShareOf(double value)
    {
        double start = Spacing.Place(Range.Min);
        return (Spacing.Place(value) - start) / (Spacing.Place(Range.Max) - start);
    }

    private NumericManual Ticks()
    {
        var ticks = new NumericManual();
        foreach (double value in Spacing.RoundValues(Range.Min, Range.Max))
        {
            double share = ShareOf(value);
            bool isCrowded = (ClipsLow && share < RoomOfLabel) || (ClipsHigh && share > 1 - RoomOfLabel);
            if (!isCrowded)
                ticks.AddMajor(share, Style.TickLabel(value));
        }
        if (ClipsLow)
            ticks.AddMajor(0, $"≤ {LabelOfEnd(Range.Min)}");
        if (ClipsHigh)
            ticks.AddMajor(1, $"≥ {LabelOfEnd(Range.Max)}");
        return ticks;
    }

    /// <summary>Three digits of the value, or of the range where that is narrower.</summary>
    private string LabelOfEnd(double value)
    {
        double size = value == 0 ? Span : Math.Min(Math.Abs(value), Span);
        return Style.ToThreeDigitsOf(size, value);
    }

    private sealed class WholeRamp : IHasColorAxis
    {
        public required IColormap Colormap { get; set; }

        public Range GetRange() => new(0, 1);
    }
}
