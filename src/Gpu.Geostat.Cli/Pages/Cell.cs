using System.Globalization;

namespace Gpu.Geostat.Cli.Pages;

/// <summary>A cell of a table on the page.</summary>
internal sealed record Cell(Html Content, bool IsNumber = false)
{
    private const int UsualDigits = 4;
    private const int MostDigits = 15;

    public static implicit operator Cell(string text) => new(Content: text);

    /// <summary>A statistic in plain words, and as its command names it.</summary>
    public static Cell Named(string words, string name) => new(Html.Join(words, " ", Html.Tag("code", name)));

    /// <summary>A rounded number, which keeps all of its digits in the markup. A missing one is a dash.</summary>
    /// <param name="value">The number.</param>
    /// <param name="spread">See <see cref="Rounded"/>.</param>
    public static Cell Of(double? value, double spread = 0)
    {
        if (value is not { } number || double.IsNaN(number))
            return new Cell("–", IsNumber: true);
        return new Cell(
            Html.Tag("data", [("value", Invariant($"{number:R}"))], Rounded(number, spread)),
            IsNumber: true
        );
    }

    /// <summary>
    /// Four digits, and all before the point. Under a mean that dwarfs the spread, as many more as show that spread.
    /// </summary>
    public static string Rounded(double value, double spread = 0)
    {
        const double SmallestPlain = 1e-4;
        const double LargestPlain = 1e12;

        double size = Math.Abs(value);
        int more = spread > 0 && size > spread ? Math.Max(0, (int)Math.Log10(size / spread) - 1) : 0;
        int digits = Math.Min(UsualDigits + more, MostDigits);
        if (size is >= SmallestPlain and < LargestPlain)
        {
            int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
            return value.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
        }
        return size == 0 ? "0" : value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
    }

    public static string Percent(double share) => Invariant($"{100 * share:0.#} %");
}
