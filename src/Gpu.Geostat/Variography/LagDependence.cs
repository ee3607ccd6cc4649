using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// The empirical copula of the pairs in one lag class (Bárdossy 2006). The 2N ends of its N pairs are ranked among
/// themselves, as u = (rank − ½) / 2N with ties averaged.
/// </summary>
public sealed class LagDependence
{
    /// <summary>By the first rank's class, and then the second's.</summary>
    private readonly double[] _density;

    /// <summary>The sums are those of (u − ½)(v − ½) and of (u + v − 1)³.</summary>
    internal LagDependence(Direction? direction, PairSums[] cells, int classes, double rankVariance)
    {
        PairSums sums = cells.Aggregate((sum, cell) => sum + cell);
        Direction = direction;
        Pairs = (long)sums.Count;
        Distance = sums.Distance / sums.Count;

        // A device's float32 terms can carry a perfect correlation just beyond 1.
        Spearman = rankVariance > 0 ? Math.Clamp(sums.First / sums.Count / rankVariance, -1, 1) : 0;
        Asymmetry = sums.Second / sums.Count;
        Classes = classes;
        _density = DensityOf(cells, classes, sums.Count);
    }

    /// <summary>The direction, or null for all.</summary>
    public Direction? Direction { get; }

    /// <summary>The number of pairs.</summary>
    public long Pairs { get; }

    /// <summary>Their mean distance.</summary>
    public double Distance { get; }

    /// <summary>The correlation of the two ends' ranks u and v; 0 if all ends have the same value.</summary>
    public double Spearman { get; }

    /// <summary>Mean (u + v − 1)³: positive when high values are the better connected.</summary>
    public double Asymmetry { get; }

    /// <summary>The number of rank classes along each side of the density.</summary>
    public int Classes { get; }

    /// <summary>
    /// The empirical copula of each lag class that has pairs, direction by direction. Non-detects have no ranks, so all
    /// values below the highest detection limit count as tied, and so do all above the lowest upper limit.
    /// </summary>
    public static IReadOnlyList<LagDependence> Of(
        SampleSet samples,
        LagOptions? lags = null,
        int classes = 10,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        lags ??= new LagOptions();
        samples = TiedBeyondLimits(samples);
        var pairs = new PairSet(samples, lags, "A spatial copula", backend, cancellation);
        return new LagRanking(pairs, lags, samples.Count, classes).CopulasOf(samples.Data);
    }

    /// <summary>The copula density in one cell, counted from the low ranks; it is 1 for independence.</summary>
    public double Density(int first, int second)
    {
        Require.Between(first, 0, Classes - 1, "The class");
        Require.Between(second, 0, Classes - 1, "The class");
        return _density[first * Classes + second];
    }

    /// <summary>The samples with one number for all that the limits cannot tell apart.</summary>
    internal static SampleSet TiedBeyondLimits(SampleSet samples)
    {
        if (samples.Limits is null)
            return samples;
        IEnumerable<double> LimitsOf(Censoring kind) =>
            samples.Data.Where((_, sample) => samples.LimitOf(sample) == kind);
        double low = LimitsOf(Censoring.Below).DefaultIfEmpty(double.NegativeInfinity).Max();
        double high = LimitsOf(Censoring.Above).DefaultIfEmpty(double.PositiveInfinity).Min();

        double Tied(int sample)
        {
            double value = samples.Data[sample];
            if (samples.LimitOf(sample) == Censoring.Below || value < low)
                return Math.BitDecrement(low);
            return samples.LimitOf(sample) == Censoring.Above || value > high ? Math.BitIncrement(high) : value;
        }
        return samples.WithValues(Arrays.From(samples.Count, Tied));
    }

    /// <summary>
    /// Either end of a pair may be called the first, so each of its two orders counts half. A cell's area is 1 /
    /// classes².
    /// </summary>
    private static double[] DensityOf(ReadOnlySpan<PairSums> cells, int classes, double pairs)
    {
        var density = new double[cells.Length];
        for (int first = 0; first < classes; first++)
        {
            for (int second = 0; second < classes; second++)
            {
                double inEitherOrder = cells[first * classes + second].Count + cells[second * classes + first].Count;
                density[first * classes + second] = inEitherOrder * classes * classes / (2 * pairs);
            }
        }
        return density;
    }
}
