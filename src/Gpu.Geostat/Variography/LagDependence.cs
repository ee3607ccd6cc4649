using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>The empirical copula of the pairs in one lag class.</summary>
public sealed class LagDependence
{
    private readonly double[] _density;

    private LagDependence(Direction? direction, PairSums sums, double[] density, int classes) =>
        (Direction, Pairs, Distance, Spearman, Asymmetry, _density, Classes) = (direction, (long)sums.Count, sums.Distance / sums.Count, 12 * sums.First / sums.Count, sums.Second / sums.Count, density, classes);

    /// <summary>The direction, or null for all.</summary>
    public Direction? Direction { get; }

    /// <summary>The number of pairs.</summary>
    public long Pairs { get; }

    /// <summary>Their mean distance.</summary>
    public double Distance { get; }

    /// <summary>12 · mean (u − ½)(v − ½), for ranks u = (rank − ½) / n with ties averaged.</summary>
    public double Spearman { get; }

    /// <summary>Mean (u + v − 1)³: positive when high values are the better connected.</summary>
    public double Asymmetry { get; }

    /// <summary>The number of rank classes along each side of the density.</summary>
    public int Classes { get; }

    /// <summary>The empirical copula of each lag class that has pairs, direction by direction.</summary>
    public static IReadOnlyList<LagDependence> Of(SampleSet samples, LagOptions? lags = null, int classes = 10, ComputeBackend? backend = null, CancellationToken cancellation = default) =>
        Of(new PairSet(samples, lags ??= new(), "A spatial copula", backend, cancellation), lags, Sample.Ranks(samples.Data), classes);

    /// <summary>The copula density in one cell, counted from the low ranks; it is 1 for independence.</summary>
    public double Density(int first, int second) => _density[Require.Between(first, 0, Classes - 1, "The class") * Classes + Require.Between(second, 0, Classes - 1, "The class")];

    internal static LagDependence[] Of(PairSet pairs, LagOptions lags, double[] ranks, int k)
    {
        Require.Between(k, 2, 100, "The number of rank classes");
        var cells = pairs.Sum(Array.ConvertAll(ranks, u => u - 0.5), PairTerms.RankMoments, Array.ConvertAll(ranks, u => (int)(u * k)), k);
        return
        [
            .. from sector in lags.Sectors
               from bin in Enumerable.Range(sector.Index * pairs.Lags.Count, pairs.Lags.Count)
               let own = cells[(bin * k * k)..((bin + 1) * k * k)]
               let total = own.Aggregate((a, b) => a + b)
               where total.Count > 0
               select new LagDependence(sector.Direction, total, [.. own.Select((cell, c) => (cell.Count + own[c % k * k + c / k].Count) * k * k / (2 * total.Count))], k),
        ];
    }
}
