using MathNet.Numerics.RootFinding;

namespace Gpu.Geostat.Numerics;

/// <summary>MathNet's root finder, made to return its best point instead of throwing.</summary>
internal static class Roots
{
    /// <summary>2²⁰⁰ steps reach beyond any number that a model holds.</summary>
    private const int MostDoublings = 200;

    /// <summary>Some fifty roundings of float64, relative to the bracket's ends.</summary>
    private const double RelativeAccuracy = 1e-14;

    /// <summary>Bisection alone would reach that accuracy in 47 steps.</summary>
    private const int MostIterations = 100;

    /// <summary>The root of an increasing function, bracketed by doubling steps from a guess.</summary>
    public static double Near(Func<double, double> increasing, double guess, double step)
    {
        double low = guess - step;
        double high = guess + step;
        for (int i = 0; i < MostDoublings && increasing(low) > 0; i++)
        {
            step *= 2;
            high = low;
            low -= step;
        }
        for (int i = 0; i < MostDoublings && increasing(high) < 0; i++)
        {
            step *= 2;
            low = high;
            high += step;
        }
        return Between(increasing, low, high);
    }

    /// <summary>The root in a bracket, by Brent's method.</summary>
    public static double Between(Func<double, double> function, double low, double high)
    {
        double accuracy = RelativeAccuracy * Math.Max(Math.Abs(low), Math.Abs(high)) + Tiny.Value;
        Brent.TryFindRoot(function, low, high, accuracy, MostIterations, out double root);
        return double.IsFinite(root) ? Math.Clamp(root, low, high) : low;
    }
}
