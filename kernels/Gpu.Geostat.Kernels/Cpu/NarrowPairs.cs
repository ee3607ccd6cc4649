using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The common case of pair binning: all directions, no classes, and a block that spans few lag classes as seen from a point.
/// A masked vector sum for each of those classes is then much cheaper than adding pairs to their bins one by one.
/// </summary>
internal sealed unsafe class NarrowPairs<TV>(LagClasses lags, PairTerms terms) : IDisposable
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = PairBinning<TV>.Block, MostClasses = 8;

    private readonly Scratch<TV> _sums = Zeros(4 * (lags.Count + Block));
    private readonly (double PerWidth, double Reach, int Count) _lags = (1 / lags.Width, lags.Reach, lags.Count);

    /// <summary>Adds the pairs of one point with a full block, or returns false if they span too many classes or may coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(double* point, double* block, double squaredGap, double squaredReach)
    {
        double near = Math.Sqrt(squaredGap) * _lags.PerWidth - 1e-6, far = Math.Sqrt(squaredReach) * _lags.PerWidth + 1e-6;
        if (near <= 0 || far - near > MostClasses)
            return false;
        TV* pairs = _sums.Pointer + 4 * _lags.Count, end = pairs + 4 * (Block / TV.Count);
        TV x = TV.All(point[0]), y = TV.All(point[Block]), z = TV.All(point[2 * Block]), value = TV.All(point[3 * Block]), one = TV.All(1);
        TV perWidth = TV.All(_lags.PerWidth), roundUp = TV.All(0.5 - Sector.Slack), limit = TV.All(_lags.Reach), last = TV.All(_lags.Count);
        PairTerms kind = terms;
        for (TV* pair = pairs; pair < end; pair += 4, block += TV.Count)
        {
            TV dx = TV.Load(block) - x, dy = TV.Load(block + Block) - y, dz = TV.Load(block + 2 * Block) - z, partner = TV.Load(block + 3 * Block), difference = partner - value;
            TV distance = pair[1] = TV.Sqrt(TV.MultiplyAdd(dx, dx, TV.MultiplyAdd(dy, dy, dz * dz)));
            pair[0] = TV.IfAtLeast(limit, distance, TV.Min(TV.Round(TV.MultiplyAdd(distance, perWidth, roundUp)), last), default);
            pair[2] = kind == PairTerms.RankMoments ? partner * value : difference * difference;
            if (kind != PairTerms.Squares)
                pair[3] = kind == PairTerms.RankMoments ? (partner + value) * (partner + value) * (partner + value) : TV.Sqrt(TV.Max(difference, value - partner));
        }

        for (int bin = double.ConvertToIntegerNative<int>(near), top = Math.Min(double.ConvertToIntegerNative<int>(far), _lags.Count - 1); bin <= top; bin++)
        {
            TV* sums = _sums.Pointer + 4 * bin;
            TV lag = TV.All(bin + 1), count = default, distances = default, first = default;
            for (TV* pair = pairs; pair < end; pair += 4)
            {
                TV own = pair[0];
                count += TV.WhereEqual(own, lag, one);
                distances += TV.WhereEqual(own, lag, pair[1]);
                first += TV.WhereEqual(own, lag, pair[2]);
            }

            sums[0] += count;
            sums[1] += distances;
            sums[2] += first;
            for (TV* pair = pairs; kind != PairTerms.Squares && pair < end; pair += 4)
                sums[3] += TV.WhereEqual(pair[0], lag, pair[3]);
        }

        return true;
    }

    public PairSums Total(int bin) => new(TV.Sum(_sums.Pointer[4 * bin]), TV.Sum(_sums.Pointer[4 * bin + 1]), TV.Sum(_sums.Pointer[4 * bin + 2]), TV.Sum(_sums.Pointer[4 * bin + 3]));

    public void Dispose() => _sums.Dispose();

    private static Scratch<TV> Zeros(int length)
    {
        var memory = new Scratch<TV>(length);
        memory.Span.Clear();
        return memory;
    }
}
