using System.Globalization;

namespace Gpu.Geostat.Numerics;

/// <summary>How fitted numbers are shortened.</summary>
internal static class Rounding
{
    /// <summary>
    /// Fitted parameters are rounded before they are used, so that the model that is printed is the one in use.
    /// </summary>
    public static double ToSixDigits(double value) =>
        double.Parse(Invariant($"{value:G6}"), CultureInfo.InvariantCulture);
}
