using MathNet.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>The variogram γ(h) = h^α, with 0 &lt; α &lt; 2. It has no sill, and so no covariance and no mean.</summary>
internal static class PowerLaw
{
    public static Correlation CorrelationOf(double exponent)
    {
        if (exponent != 1)
            return new Correlation(r => 1 - Math.Pow(r, exponent));
        return new Correlation(r => 1 - r);
    }

    /// <summary>
    /// A length L for which L^α − γ is a covariance within a ball of some radius. In three dimensions that holds from
    /// L^α = radius^α · Γ((3 + α) / 2) Γ(1 − α / 2) / Γ(3 / 2) on (Matheron 1973; Gneiting, Sasvári and Schlather
    /// 2001).
    /// </summary>
    public static double ScaleWithin(double radius, double exponent)
    {
        double factor =
            SpecialFunctions.Gamma((3 + exponent) / 2)
            * SpecialFunctions.Gamma(1 - exponent / 2)
            / SpecialFunctions.Gamma(1.5);
        return radius * Math.Pow(factor, 1 / exponent);
    }

    /// <summary>
    /// In d dimensions, the waves between k and k + dk hold the variance c · k^(−α − 1) dk, with c = α 2^α Γ((d + α) /
    /// 2) / (Γ(d / 2) Γ(1 − α / 2)). This is c.
    /// </summary>
    public static double SpectralFactor(double exponent, int dimension)
    {
        double above = exponent * Math.Pow(2, exponent) * SpecialFunctions.Gamma((dimension + exponent) / 2);
        return above / (SpecialFunctions.Gamma(dimension / 2.0) * SpecialFunctions.Gamma(1 - exponent / 2));
    }
}
