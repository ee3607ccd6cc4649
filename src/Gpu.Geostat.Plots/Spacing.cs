using Gpu.Geostat.Numerics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Gpu.Geostat.Plots;

/// <summary>
/// How values are spread along an axis or a ramp of colors: evenly, or, where a long upper tail would squeeze most of
/// them into a corner, by their logarithm or their root.
/// </summary>
/// <param name="Name">For a label; empty for even spacing.</param>
/// <param name="Place">From a value to its place.</param>
/// <param name="ValueAt">The way back.</param>
internal sealed record Spacing(string Name, Func<double, double> Place, Func<double, double> ValueAt)
{
    /// <summary>
    /// Values are skewed if their median lies within this share of the way from their low end to the high.
    /// </summary>
    private const double SkewedMiddle = 0.25;

    /// <summary>So many ticks fit along a color bar or a short axis.</summary>
    private const int UsualTicks = 5;

    public static Spacing Even { get; } = new("", value => value, place => place);

    public static Spacing Log { get; } = new("log scale", Math.Log10, place => Math.Pow(10, place));

    public static Spacing Root { get; } = new("root scale", Math.Sqrt, place => place * place);

    /// <summary>The spacing that brings the median nearest to the middle, if even spacing leaves it far off.</summary>
    public static Spacing For(double low, double median, double high)
    {
        double MiddleUnder(Spacing spacing) =>
            (spacing.Place(median) - spacing.Place(low)) / (spacing.Place(high) - spacing.Place(low));

        if (low < 0 || high <= low || MiddleUnder(Even) >= SkewedMiddle)
            return Even;
        Spacing[] possible = low > 0 ? [Log, Root] : [Root];
        Spacing best = possible.MinBy(spacing => Math.Abs(MiddleUnder(spacing) - 0.5))!;

        // Values that differ by less than a factor of two look alike under any of these.
        return high > 2 * low ? best : Even;
    }

    /// <summary>The spacing for an axis that shows all of some values.</summary>
    public static Spacing For(IReadOnlyList<double> values)
    {
        double[] sorted = Sorted.Copy(values);
        return For(sorted[0], Sorted.Quantile(sorted, 0.5), sorted[^1]);
    }

    public double[] Places(IEnumerable<double> values) => [.. values.Select(Place)];

    public string Label(string name) => this == Even ? name : $"{name}, {Name}";

    /// <summary>Round values from one to another, whose places lie well apart.</summary>
    public double[] RoundValues(double low, double high)
    {
        const double LeastRatioForDecades = 8;
        if (this == Even || (low > 0 && high < LeastRatioForDecades * low))
            return EvenSteps(low, high);

        // From the top down: 1, 2 and 5 times the powers of ten, or those alone where they are many.
        const int MostDecadesWithSteps = 3;
        const int DecadesOfRoot = 3;
        double lowest = this == Log ? low : Math.Max(low, high / Math.Pow(10, DecadesOfRoot));
        int[] steps = this == Log && Math.Log10(high / low) > MostDecadesWithSteps ? [1] : [5, 2, 1];
        double leastGap = (Place(high) - Place(low)) / (2 * UsualTicks + 2);
        List<double> values = [];
        for (double power = Math.Floor(Math.Log10(high)); power >= Math.Floor(Math.Log10(lowest)); power--)
        {
            foreach (double value in steps.Select(step => step * Math.Pow(10, power)))
            {
                bool hasRoom = values.Count == 0 || Place(values[^1]) - Place(value) >= leastGap;
                if (value >= lowest && value <= high && hasRoom)
                    values.Add(value);
            }
        }
        return low == 0 ? [.. values.Where(value => Place(value) >= leastGap), 0] : [.. values];
    }

    /// <summary>Ticks that name values, on an axis that holds their places.</summary>
    public ITickGenerator Ticks(double low, double high)
    {
        if (this == Even)
            return Style.Ticks();
        double[] values = RoundValues(low, high);
        return new NumericManual(Places(values), Array.ConvertAll(values, Style.TickLabel));
    }

    private static double[] EvenSteps(double low, double high)
    {
        double step = Style.RoundUp((high - low) / (UsualTicks + 2));
        double first = Math.Ceiling(low / step);
        int count = (int)(Math.Floor(high / step + 1e-9) - first) + 1;
        return Arrays.From(count, index => (first + index) * step);
    }
}
