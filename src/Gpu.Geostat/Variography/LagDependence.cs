using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>The empirical copula of the pairs in one lag class (Bárdossy 2006).</summary>
public sealed class LagDependence
{
    /// <summary>Finer cells would be empty for any survey.</summary>
    private const int MostClasses = 100;

    /// <summary>By the first rank's class, and then the second's.</summary>
    private readonly double[] _density;

    /// <summary>The sums are those of (u − ½)(v − ½) and of (u + v − 1)³.</summary>
    private LagDependence(Direction? direction, PairSums sums, double[] density, int classes)
    {
        Direction = direction;
        Pairs = (long)sums.Count;
        Distance = sums.Distance / sums.Count;
        Spearman = 12 * sums.First / sums.Count;
        Asymmetry = sums.Second / sums.Count;
        Classes = classes;
        _density = density;
    }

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
    public static IReadOnlyList<LagDependence> Of(
        SampleSet samples,
        LagOptions? lags = null,
        int classes = 10,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        lags ??= new LagOptions();
        var pairs = new PairSet(samples, lags, "A spatial copula", backend, cancellation);
        return Of(pairs, lags, Ranking.Ranks(samples.Data), classes);
    }

    /// <summary>The copula density in one cell, counted from the low ranks; it is 1 for independence.</summary>
    public double Density(int first, int second)
    {
        Require.Between(first, 0, Classes - 1, "The class");
        Require.Between(second, 0, Classes - 1, "The class");
        return _density[first * Classes + second];
    }

    internal static LagDependence[] Of(PairSet pairs, LagOptions lags, double[] ranks, int classes)
    {
        Require.Between(classes, 2, MostClasses, "The number of rank classes");
        double[] centered = Array.ConvertAll(ranks, rank => rank - 0.5);
        int[] classOfSample = Array.ConvertAll(ranks, rank => (int)(rank * classes));
        PairSums[] allCells = pairs.Sum(centered, PairTerms.RankMoments, classOfSample, classes);

        int cellsPerBin = classes * classes;
        List<LagDependence> results = [];
        foreach ((int sector, Direction? direction) in lags.Sectors)
        {
            foreach (int bin in pairs.Lags.BinsOf(sector))
            {
                var cells = new ArraySegment<PairSums>(allCells, bin * cellsPerBin, cellsPerBin);
                PairSums total = cells.Aggregate((sum, cell) => sum + cell);
                if (total.Count > 0)
                    results.Add(new LagDependence(direction, total, DensityOf(cells, classes, total.Count), classes));
            }
        }
        return [.. results];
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
