using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>Parametric copulas of two variables, for synthetic data with a known dependence.</summary>
public sealed class PairCopula
{
    private readonly Func<double, double, double> _cdf;
    private readonly Func<double, double, double> _conditionalInverse;

    private PairCopula(Func<double, double, double> cdf, Func<double, double, double> conditionalInverse)
    {
        _cdf = cdf;
        _conditionalInverse = conditionalInverse;
    }

    /// <summary>Plackett's copula with odds ratio theta: independent at 1, rising above it and falling below.</summary>
    public static PairCopula Plackett(double theta)
    {
        Require.Positive(theta, "theta of the Plackett copula");
        return new PairCopula(
            (u, v) => PlackettCdf(theta, u, v),
            (u, probability) => PlackettInverse(theta, u, probability)
        );
    }

    /// <summary>
    /// Squeezes one copula into u below <paramref name="at"/> and another into the rest, which gives dependence that is
    /// not monotone (Siburg and Stoimenov 2008).
    /// </summary>
    public static PairCopula Glue(PairCopula left, PairCopula right, double at = 0.5)
    {
        Require.Probability(at, "The gluing point");
        double InLeft(double u) => u / at;
        double InRight(double u) => (u - at) / (1 - at);
        double Cdf(double u, double v) =>
            u <= at ? at * left._cdf(InLeft(u), v) : at * v + (1 - at) * right._cdf(InRight(u), v);
        double Inverse(double u, double probability) =>
            u <= at
                ? left._conditionalInverse(InLeft(u), probability)
                : right._conditionalInverse(InRight(u), probability);

        return new PairCopula(Cdf, Inverse);
    }

    /// <summary>P(U ≤ u, V ≤ v).</summary>
    public double Cdf(double u, double v) => _cdf(Require.Between(u, 0, 1, "u"), Require.Between(v, 0, 1, "v"));

    /// <summary>The quantile of V given U = u.</summary>
    public double ConditionalInverse(double u, double probability)
    {
        Require.Between(u, 0, 1, "u");
        Require.Between(probability, 0, 1, "The probability");
        return Math.Clamp(_conditionalInverse(u, probability), 0, 1);
    }

    /// <summary>Independent draws.</summary>
    public (double[] U, double[] V) Sample(int count, long seed = 0)
    {
        Require.Between(count, 0, int.MaxValue, "The count");
        RandomStream random = Streams.Open(seed, Purpose.Rows);
        double[] first = random.Uniforms(count);
        double[] second = Array.ConvertAll(first, u => ConditionalInverse(u, random.NextDouble()));
        return (first, second);
    }

    /// <summary>
    /// 2θuv / (s + √(s² − 4θ(θ − 1)uv)) with s = 1 + (θ − 1)(u + v). Unlike the usual form, this holds at θ = 1.
    /// </summary>
    private static double PlackettCdf(double theta, double u, double v)
    {
        double excess = theta - 1;
        double s = 1 + excess * (u + v);
        double root = Math.Sqrt(s * s - 4 * theta * excess * u * v);
        return 2 * theta * u * v / (s + root);
    }

    /// <summary>Johnson's (1987) solution of ∂C / ∂u = p, as in exercise 3.38 of Nelsen (2006).</summary>
    private static double PlackettInverse(double theta, double u, double p)
    {
        double excess = theta - 1;
        double a = p * (1 - p);
        double b = theta + a * excess * excess;
        double c = 2 * a * (u * theta * theta + 1 - u) + theta * (1 - 2 * a);
        double d = Math.Sqrt(theta * (theta + 4 * a * u * (1 - u) * excess * excess));
        return (c - (1 - 2 * p) * d) / (2 * b);
    }
}
