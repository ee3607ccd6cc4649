using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Ranks the 2N ends of each lag class's N pairs among themselves: u = (rank − ½) / 2N, ties averaged. Ranks over all
/// samples would not do, since the close pairs of a clustered survey lie where values are alike, and often high. A
/// sample's rank follows from how many of the class's pairs it is in, so one pass counts those and a second sums.
/// </summary>
internal sealed class LagRanking
{
    /// <summary>Finer cells would be empty for any survey.</summary>
    private const int MostClasses = 100;

    /// <summary>A pass takes as many lag classes as have this many slots, which take 128 MB, and one in any case.</summary>
    private const int MostSlots = 1 << 23;

    private readonly PairSet _pairs;
    private readonly Direction?[] _directions;
    private readonly int _classes;
    private readonly List<PairEnds> _runs = [];

    /// <summary>The counts do not depend on the values, and are kept where a single run has them all.</summary>
    private int[]? _countsOfOnlyRun;

    public LagRanking(PairSet pairs, LagOptions lags, int samples, int classes, int mostSlots = MostSlots)
    {
        _pairs = pairs;
        _directions = [.. lags.Sectors.Select(sector => sector.Direction)];
        _classes = Require.Between(classes, 2, MostClasses, "The number of rank classes");

        int allBins = pairs.Lags.ZeroBin;
        int binsPerRun = Math.Clamp(mostSlots / samples, 1, PairSet.MostCells / (classes * classes));
        for (int first = 0; first < allBins; first += binsPerRun)
            _runs.Add(pairs.EndsIn(first, Math.Min(binsPerRun, allBins - first)));
    }

    /// <summary>The empirical copula of each lag class that has pairs.</summary>
    public LagDependence[] CopulasOf(double[] values)
    {
        double[] ordered = _pairs.InOwnOrder(values);
        int[] ascending = Ranking.Order(ordered);
        int[][] ties = [.. Sorted.Runs(ordered.Pick(ascending)).Select(run => ascending[run.Start..run.End])];

        int cellsPerBin = _classes * _classes;
        List<LagDependence> results = [];
        foreach (PairEnds run in _runs)
        {
            int[] counts = _runs.Count == 1 ? _countsOfOnlyRun ??= _pairs.Count(run) : _pairs.Count(run);
            var query = new RankedPairs(run, new double[run.Slots], new int[run.Slots], _classes);
            double[] variances = Arrays.From(run.Bins, bin => Rank(query, bin, counts, ties));
            PairSums[] cells = _pairs.Sum(query);
            for (int bin = 0; bin < run.Bins; bin++)
            {
                PairSums[] ofBin = cells[(bin * cellsPerBin)..((bin + 1) * cellsPerBin)];
                Direction? direction = _directions[(run.FirstBin + bin) / _pairs.Lags.Count];
                if (ofBin.Any(cell => cell.Count > 0))
                    results.Add(new LagDependence(direction, ofBin, _classes, variances[bin]));
            }
        }

        if (results.Count == 0)
            throw _pairs.NoPairs();
        return [.. results];
    }

    /// <summary>Fills one bin's ranks and their classes, and returns the ranks' variance, which ties take below 1/12.</summary>
    /// <param name="query">What is filled.</param>
    /// <param name="bin">The bin in the run.</param>
    /// <param name="counts">By slot, the ends.</param>
    /// <param name="ties">The points of each value, in ascending order of the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Rank(RankedPairs query, int bin, int[] counts, int[][] ties)
    {
        int bins = query.Ends.Bins;
        long allEnds = 0;
        for (int slot = bin; slot < counts.Length; slot += bins)
            allEnds += counts[slot];

        long below = 0;
        double variance = 0;
        foreach (int[] tied in ties)
        {
            long ends = 0;
            foreach (int point in tied)
                ends += counts[point * bins + bin];
            if (ends == 0)
                continue;

            // In whole numbers, a rank on the border of two classes is not left to rounding.
            long twiceMiddle = 2 * below + ends;
            double centered = 0.5 * (twiceMiddle - allEnds) / allEnds;
            int rankClass = (int)(twiceMiddle * _classes / (2 * allEnds));
            foreach (int point in tied)
            {
                query.Ranks[point * bins + bin] = centered;
                query.Classes[point * bins + bin] = rankClass;
            }
            variance += centered * centered * ends / allEnds;
            below += ends;
        }
        return variance;
    }
}
