namespace Gpu.Geostat.Numerics;

/// <summary>
/// Functions that would cancel near 0, by Kahan's device: the rounding of u = 1 + x or exp(x) divides out. Those of .NET
/// cancel, and MathNet's Expm1 stops at eight digits.
/// </summary>
internal static class SmallArguments
{
    /// <summary>exp(x) − 1.</summary>
    public static double ExpMinusOne(double x)
    {
        double u = Math.Exp(x);
        if (Math.Abs(x) > 1)
            return u - 1;
        return u == 1 ? x : (u - 1) * x / Math.Log(u);
    }

    /// <summary>ln(1 + x).</summary>
    public static double LogOnePlus(double x)
    {
        double u = 1 + x;
        if (x > 1)
            return Math.Log(u);
        return u == 1 ? x : Math.Log(u) * x / (u - 1);
    }
}
