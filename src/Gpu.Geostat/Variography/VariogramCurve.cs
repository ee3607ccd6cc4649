using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>How the pairs of a lag class become a semivariance.</summary>
public enum Estimator
{
    /// <summary>Half the mean squared difference.</summary>
    Classical,

    /// <summary>Cressie and Hawkins' fourth power of the mean root difference, which resists outliers.</summary>
    Cressie,

    /// <summary>Pairs weighted so that their values follow the declustered distribution, in 10 classes.</summary>
    Cdf,

    /// <summary>As <see cref="Cdf"/>, in 64 classes that are smoothed by a kernel.</summary>
    Pdf,
}

/// <summary>The estimate in one lag class.</summary>
/// <param name="Pairs">The number of pairs.</param>
/// <param name="Distance">Their mean distance.</param>
/// <param name="Gamma">The semivariance.</param>
public readonly record struct Semivariance(long Pairs, double Distance, double Gamma)
{
    /// <summary>Matheron's γ = ½ mean (a − b)².</summary>
    internal static double Classical(PairSums sums) => sums.First / sums.Count / 2;

    /// <summary>
    /// Cressie and Hawkins (1980): γ = ½ (mean √|a − b|)⁴ / (0.457 + 0.494 / N), which is unbiased for normal
    /// differences.
    /// </summary>
    internal static double Cressie(PairSums sums)
    {
        double meanRoot = sums.Second / sums.Count;
        double bias = 0.457 + 0.494 / sums.Count;
        return Math.Pow(meanRoot, 4) / bias / 2;
    }

    internal static Semivariance Of(PairSums sums, double gamma) =>
        new((long)sums.Count, sums.Distance / sums.Count, gamma);
}

/// <summary>The estimates of one estimator in one direction. Empty classes are left out.</summary>
/// <param name="Estimator">The estimator.</param>
/// <param name="Direction">The direction, or null for all.</param>
/// <param name="Lags">The classes, by distance.</param>
public sealed record VariogramCurve(Estimator Estimator, Direction? Direction, IReadOnlyList<Semivariance> Lags)
{
    /// <summary>The variance of the values that were paired, for a figure; null for a cross variogram.</summary>
    internal double? Variance { get; private init; }

    internal static VariogramCurve[] WithVariance(IEnumerable<VariogramCurve> curves, double variance) =>
        [.. curves.Select(curve => curve with { Variance = variance })];
}
