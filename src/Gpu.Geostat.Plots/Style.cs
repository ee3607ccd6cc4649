using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.TickGenerators;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>The colors and scales that figures share.</summary>
internal static class Style
{
    public const int LabelSize = 14;

    /// <summary>More dots than this in a panel would only cover each other.</summary>
    private const int MostDots = 5000;

    /// <summary>Enough values to place the ends of a color range.</summary>
    private const int MostValuesForRange = 50_000;

    /// <summary>One value in so many, at each end, lies beyond a color range.</summary>
    private const int OutlierOneIn = 200;

    /// <summary>Okabe and Ito's colors, which stay distinct for color-blind readers.</summary>
    private static readonly string[] SeriesColors =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
        "#999999",
    ];

    public static Color Ink { get; } = Color.FromHex("#333333");

    public static IColormap Ramp { get; } = new ScottPlot.Colormaps.Viridis();

    /// <summary>From blue through light gray, which still shows on white, to red.</summary>
    public static IColormap TwoSidedRamp { get; } =
        new ScottPlot.Colormaps.CustomInterpolated([Series(0), Color.FromHex("#E4E4E4"), Series(1)]);

    public static Color Series(int index) => Color.FromHex(SeriesColors[index % SeriesColors.Length]);

    public static ITickGenerator Ticks() => new NumericAutomatic { LabelFormatter = TickLabel, TickDensity = 0.7 };

    /// <summary>Fewer ticks, for numbers that are written with an exponent.</summary>
    public static ITickGenerator ShortTicks() =>
        new NumericAutomatic { LabelFormatter = position => Invariant($"{position:G3}"), TickDensity = 0.5 };

    /// <summary>The least of 1, 2 and 5 times a power of ten that is not below a positive number.</summary>
    public static double RoundUp(double number)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(number)));
        int[] steps = [1, 2, 5, 10];
        return power * steps.FirstOrDefault(step => step * power >= number, defaultValue: 10);
    }

    /// <summary>A value with as many decimals as give three digits of some size.</summary>
    public static string ToThreeDigitsOf(double size, double value)
    {
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(size)) - 2);
        return TickLabel(Math.Round(value / lastDigit) * lastDigit);
    }

    /// <summary>At most this many of the items, evenly chosen.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, int most = MostDots) => Arrays.Thin(items, most);

    /// <summary>A color range that a few extreme values do not wash out. It is never empty.</summary>
    public static Range RangeOf(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        double[] sorted = [.. Thin(finite, MostValuesForRange).DefaultIfEmpty().Order()];
        int outliers = sorted.Length / OutlierOneIn;
        double low = sorted[outliers];
        double high = sorted[^(outliers + 1)];
        if (high > low)
            return new Range(low, high);
        if (sorted[^1] > sorted[0])
            return new Range(sorted[0], sorted[^1]);
        return new Range(low - 0.5, high + 0.5);
    }

    /// <summary>Ten digits hide a tick's rounding error, and the test keeps a minus sign off zero.</summary>
    public static string TickLabel(double position) => Math.Abs(position) < 1e-200 ? "0" : Invariant($"{position:G10}");
}
