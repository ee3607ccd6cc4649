using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The common case of pair binning: all directions, no classes, and a block that spans few lag classes as seen from a
/// point. A masked vector sum for each of those classes is then much cheaper than adding pairs to their bins one by
/// one.
/// </summary>
internal sealed unsafe class NarrowPairs<TV> : IDisposable
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>With more classes than this, a pass for each costs more than scattering the pairs.</summary>
    private const int MostClasses = 8;

    /// <summary>
    /// The span of classes is widened by this share of one, against the rounding of the box's distances.
    /// </summary>
    private const double SpanMargin = 1e-6;

    private readonly PairTerms _terms;
    private readonly double _classesPerUnit;
    private readonly double _reach;
    private readonly int _classes;
    private readonly Scratch<ClassSums> _sums;
    private readonly Scratch<Pairs> _pairs;

    public NarrowPairs(LagClasses lags, PairTerms terms)
    {
        _terms = terms;
        _classesPerUnit = 1 / lags.Width;
        _reach = lags.Reach;
        _classes = lags.Count;
        _pairs = new Scratch<Pairs>(PointBlock.Size / TV.Count);
        _sums = new Scratch<ClassSums>(lags.Count);
        _sums.Span.Clear();
    }

    /// <summary>
    /// Adds the pairs of one point with a full block, or returns false if they span too many classes or may coincide.
    /// </summary>
    /// <param name="point">Its slot in its own block.</param>
    /// <param name="block">The other block.</param>
    /// <param name="gap">From the point to the nearest place in that block's box.</param>
    /// <param name="reach">To the farthest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(double* point, double* block, double gap, double reach)
    {
        double nearest = gap * _classesPerUnit - SpanMargin;
        double farthest = reach * _classesPerUnit + SpanMargin;
        if (nearest <= 0 || farthest - nearest > MostClasses)
            return false;

        int firstBin = double.ConvertToIntegerNative<int>(nearest);
        int lastBin = Math.Min(double.ConvertToIntegerNative<int>(farthest), _classes - 1);
        FillPairs(point, block);
        for (int bin = firstBin; bin <= lastBin; bin++)
            AddPairsOf(bin);
        return true;
    }

    public PairSums Total(int bin)
    {
        ClassSums* sums = _sums.Pointer + bin;
        return new PairSums(TV.Sum(sums->Count), TV.Sum(sums->Distance), TV.Sum(sums->First), TV.Sum(sums->Second));
    }

    public void Dispose()
    {
        _sums.Dispose();
        _pairs.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillPairs(double* point, double* block)
    {
        TV x = TV.All(point[PointBlock.X]);
        TV y = TV.All(point[PointBlock.Y]);
        TV z = TV.All(point[PointBlock.Z]);
        TV value = TV.All(point[PointBlock.Value]);
        TV perUnit = TV.All(_classesPerUnit);
        TV roundUp = TV.All(0.5 - Sector.Slack);
        TV reach = TV.All(_reach);
        TV lastClass = TV.All(_classes);
        PairTerms terms = _terms;
        Pairs* end = _pairs.Pointer + PointBlock.Size / TV.Count;
        for (Pairs* pairs = _pairs.Pointer; pairs < end; pairs++, block += TV.Count)
        {
            TV dx = TV.Load(block + PointBlock.X) - x;
            TV dy = TV.Load(block + PointBlock.Y) - y;
            TV dz = TV.Load(block + PointBlock.Z) - z;
            TV distance = TV.Sqrt(Lanes.SquaredLength(dx, dy, dz));
            TV classFromOne = TV.Min(TV.Round(TV.MultiplyAdd(distance, perUnit, roundUp)), lastClass);
            pairs->ClassFromOne = TV.IfAtLeast(reach, distance, classFromOne, otherwise: default);
            pairs->Distance = distance;

            TV partner = TV.Load(block + PointBlock.Value);
            pairs->First = PairLanes.Square(value, partner);
            if (terms != PairTerms.Squares)
                pairs->Second = PairLanes.Root(value, partner);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPairsOf(int bin)
    {
        TV wanted = TV.All(bin + 1);
        TV one = TV.All(1);
        TV count = default;
        TV distances = default;
        TV firsts = default;
        Pairs* end = _pairs.Pointer + PointBlock.Size / TV.Count;
        for (Pairs* pairs = _pairs.Pointer; pairs < end; pairs++)
        {
            // A factor of 1 or 0 masks and adds in one step.
            TV belongs = TV.WhereEqual(pairs->ClassFromOne, wanted, one);
            count += belongs;
            distances = TV.MultiplyAdd(belongs, pairs->Distance, distances);
            firsts = TV.MultiplyAdd(belongs, pairs->First, firsts);
        }

        ClassSums* sums = _sums.Pointer + bin;
        sums->Count += count;
        sums->Distance += distances;
        sums->First += firsts;
        if (_terms == PairTerms.Squares)
            return;
        for (Pairs* pairs = _pairs.Pointer; pairs < end; pairs++)
            sums->Second += TV.WhereEqual(pairs->ClassFromOne, wanted, pairs->Second);
    }

    /// <summary>A vector of pairs. Their class is 0 beyond the cutoff.</summary>
    private struct Pairs
    {
        public TV ClassFromOne;
        public TV Distance;
        public TV First;
        public TV Second;
    }

    /// <summary>The <see cref="PairSums"/> of one class, still spread over the lanes.</summary>
    private struct ClassSums
    {
        public TV Count;
        public TV Distance;
        public TV First;
        public TV Second;
    }
}
