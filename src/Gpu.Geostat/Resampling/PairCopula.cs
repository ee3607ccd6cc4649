using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Resampling;

/// <summary>Parametric copulas of two variables, for synthetic data with a known dependence.</summary>
public sealed class PairCopula
{
    private readonly Func<double, double, double> _cdf, _inverse;

    private PairCopula(Func<double, double, double> cdf, Func<double, double, double> inverse) => (_cdf, _inverse) = (cdf, inverse);

    /// <summary>Plackett's copula with odds ratio theta: independent at 1, rising above it and falling below.</summary>
    public static PairCopula Plackett(double theta)
    {
        double excess = Require.Positive(theta, "theta of the Plackett copula") - 1;
        return new(
            (u, v) => 1 + excess * (u + v) is var s ? 2 * theta * u * v / (s + Math.Sqrt(s * s - 4 * theta * excess * u * v)) : 0,
            (u, p) =>
            {
                double a = p * (1 - p), root = Math.Sqrt(theta * (theta + 4 * a * u * (1 - u) * excess * excess));
                return (2 * a * (u * theta * theta + 1 - u) + theta * (1 - 2 * a) - (1 - 2 * p) * root) / (2 * (theta + a * excess * excess));
            });
    }

    /// <summary>Squeezes one copula into u below <paramref name="at"/> and another into the rest, which gives dependence that is not monotone.</summary>
    public static PairCopula Glue(PairCopula left, PairCopula right, double at = 0.5)
    {
        Require.Probability(at, "The gluing point");
        return new(
            (u, v) => u <= at ? at * left._cdf(u / at, v) : at * v + (1 - at) * right._cdf((u - at) / (1 - at), v),
            (u, p) => u <= at ? left._inverse(u / at, p) : right._inverse((u - at) / (1 - at), p));
    }

    /// <summary>P(U ≤ u, V ≤ v).</summary>
    public double Cdf(double u, double v) => _cdf(Require.Between(u, 0, 1, "u"), Require.Between(v, 0, 1, "v"));

    /// <summary>The quantile of V given U = u.</summary>
    public double ConditionalInverse(double u, double probability) => Math.Clamp(_inverse(Require.Between(u, 0, 1, "u"), Require.Between(probability, 0, 1, "The probability")), 0, 1);

    /// <summary>Independent draws.</summary>
    public (double[] U, double[] V) Sample(int count, long seed = 0)
    {
        var random = Streams.Open(seed, Purpose.Rows);
        double[] u = [.. Enumerable.Range(0, Require.Between(count, 0, int.MaxValue, "The count")).Select(_ => random.NextDouble())];
        return (u, Array.ConvertAll(u, each => ConditionalInverse(each, random.NextDouble())));
    }
}
