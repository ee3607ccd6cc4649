using MathNet.Numerics;

namespace Gpu.Geostat.Basics;

/// <summary>The standard normal distribution, accurate in both tails.</summary>
internal static class Gauss
{
    public const double LogRootTwoPi = 0.91893853320467274;

    public static double Cdf(double g) => 0.5 * SpecialFunctions.Erfc(-g / Constants.Sqrt2);

    public static double Density(double g) => Math.Exp(LogDensity(g));

    public static double LogDensity(double g) => -0.5 * g * g - LogRootTwoPi;

    /// <summary>Finite for every probability: 0 and 1 give ∓37.</summary>
    public static double Quantile(double p) => p <= 0.5 ? Score(p, 1) : Score(1, 1 - p);

    /// <summary>The quantile from both tail probabilities, of which the smaller is the precise one.</summary>
    public static double Score(double below, double above) =>
        (below <= above ? -1 : 1) * Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Clamp(Math.Min(below, above), 1e-300, 0.5));

    /// <summary>P(low &lt; G &lt; high).</summary>
    public static double Between(double low, double high) => low > 0 ? Cdf(-low) - Cdf(-high) : Cdf(high) - Cdf(low);

    /// <summary>The quantile at <paramref name="share"/> of the distribution cut to an interval.</summary>
    public static double Within(double low, double high, double share)
    {
        double mass = Between(low, high);
        return Math.Clamp(Score(Cdf(low) + share * mass, Cdf(-high) + (1 - share) * mass), low, high);
    }
}
