using MathNet.Numerics;

namespace Gpu.Geostat.Numerics;

/// <summary>The standard normal distribution, accurate in both tails.</summary>
internal static class Gauss
{
    /// <summary>ln √(2π).</summary>
    private const double LogRootTwoPi = 0.91893853320467274;

    /// <summary>Φ(g) = ½ erfc(−g / √2).</summary>
    public static double Cdf(double g) => 0.5 * SpecialFunctions.Erfc(-g / Constants.Sqrt2);

    public static double Density(double g) => Math.Exp(LogDensity(g));

    public static double LogDensity(double g) => -0.5 * g * g - LogRootTwoPi;

    /// <summary>Φ⁻¹(p). It is finite for every probability: 0 and 1 give ∓37.</summary>
    public static double Quantile(double p) => p <= 0.5 ? Score(below: p, above: 1) : Score(below: 1, above: 1 - p);

    /// <summary>The quantile from both tail probabilities, of which the smaller is the precise one.</summary>
    public static double Score(double below, double above)
    {
        double tail = Math.Clamp(Math.Min(below, above), Tiny.Value, 0.5);
        double distance = Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * tail);
        return below <= above ? -distance : distance;
    }

    /// <summary>
    /// P(low &lt; G &lt; high). In the upper tail it is mirrored, since two numbers near 1 would cancel.
    /// </summary>
    public static double Between(double low, double high) => low > 0 ? Cdf(-low) - Cdf(-high) : Cdf(high) - Cdf(low);

    public static double Mass(Interval interval) => Between(interval.Low, interval.High);

    /// <summary>The quantile at <paramref name="share"/> of the distribution cut to an interval.</summary>
    public static double Within(Interval interval, double share)
    {
        double mass = Mass(interval);
        double below = Cdf(interval.Low) + share * mass;
        double above = Cdf(-interval.High) + (1 - share) * mass;
        return Math.Clamp(Score(below, above), interval.Low, interval.High);
    }

    /// <summary>The median of the distribution cut to an interval.</summary>
    public static double Middle(Interval interval) => interval.IsPoint ? interval.Low : Within(interval, 0.5);
}
