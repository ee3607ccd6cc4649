using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Pair sums in float64. One point meets a block of 32 in SIMD; a scalar loop then adds each pair to its bin, in several
/// copies of the bins so that successive additions do not wait for each other.
/// </summary>
internal sealed unsafe class PairBinning<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    public const int Block = 32;

    /// <summary>Adding this to a small whole number leaves it in the low bits of the double.</summary>
    private const double ToInteger = 1L << 52;

    private readonly PairQuery _query;
    private readonly PairBlocks _blocks;
    private readonly int _copies, _stride;

    public PairBinning(PairQuery query)
    {
        (_query, _blocks) = (query, new PairBlocks(query.Points, Block));
        // One more bin takes the pairs that belong nowhere.
        _stride = query.Cells + query.CellsPerBin;
        _copies = _stride <= 128 ? 8 : _stride <= 512 ? 2 : 1;
    }

    private bool IsPlain => _query.Lags is { IsMap: false, Sectors: [{ Cosine: -1, Bandwidth: double.PositiveInfinity }] };

    public PairSums[] Run(Processor processor)
    {
        // Per block: x, y, z, value and class.
        using var packed = new Scratch<double>(5 * Block * _blocks.Count);
        for (int i = 0; i < Block * _blocks.Count; i++)
        {
            double* slot = packed.Pointer + i / Block * 5 * Block + i % Block;
            int point = Math.Min(i, _query.Points.Count - 1);
            (slot[0], slot[Block], slot[2 * Block]) = (_query.Points.X[point], _query.Points.Y[point], _query.Points.Z[point]);
            (slot[3 * Block], slot[4 * Block]) = (_query.Values[point], _query.Classes?[point] ?? 0);
        }

        // A fixed number of partial sums, added in a fixed order, makes the result independent of the threads.
        var parts = new PairSums[Math.Min(_blocks.Count, Math.Clamp((1 << 20) / _stride, 2, 256))][];
        processor.For(parts.Length, part =>
        {
            List<int> near = [];
            using var narrow = IsPlain && _query.ClassCount == 1 ? new NarrowPairs<TV>(_query.Lags, _query.Terms) : null;
            fixed (PairSums* sums = parts[part] = new PairSums[_copies * _stride])
            {
                for (int block = part; block < _blocks.Count; block += parts.Length)
                {
                    processor.Cancellation.ThrowIfCancellationRequested();
                    _blocks.Near(block, _query.Lags.Reach, near);
                    foreach (int other in near)
                        AddBlocks(packed.Pointer, block, other, sums, narrow);
                }

                for (int bin = 0; narrow is not null && bin < _query.Lags.Count; bin++)
                    sums[bin * _copies] += narrow.Total(bin);
            }
        });

        var total = new PairSums[_query.Cells];
        foreach (var part in parts)
        {
            for (int cell = 0; cell < total.Length; cell++)
            {
                for (int copy = 0; copy < _copies; copy++)
                    total[cell] += part[cell * _copies + copy];
            }
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlocks(double* packed, int block, int other, PairSums* sums, NarrowPairs<TV>? narrow)
    {
        var (lags, terms, box) = (_query.Lags, _query.Terms, _blocks[other]);
        double* own = packed + block * 5 * Block, them = packed + other * 5 * Block;
        double* results = stackalloc double[5 * Block];
        for (int j = 0; j < Block; j++)
            results[4 * Block + j] = them[4 * Block + j] * _copies + (j & (_copies - 1)) + ToInteger;

        int count = Math.Min(Block, _query.Points.Count - block * Block), end = Math.Min(Block, _query.Points.Count - other * Block), lagCount = lags.Count;
        bool plain = IsPlain;
        double reach = lags.Reach;
        TV one = TV.All(1), perWidth = TV.All(1 / lags.Width), roundUp = TV.All(0.5 - Sector.Slack), limit = TV.All(reach), last = TV.All(lagCount);
        TV zeroBin = TV.All(lags.ZeroBin), nowhere = zeroBin + one, perBin = TV.All(_query.CellsPerBin * _copies);
        for (int i = 0; i < count; i++)
        {
            double gap = box.SquaredGap(PairBlocks.Box.Of(own[i], own[Block + i], own[2 * Block + i]));
            if (gap > reach * reach || end == Block && narrow?.TryAdd(own + i, them, gap, box.SquaredReach(own[i], own[Block + i], own[2 * Block + i])) == true)
                continue;
            TV x = TV.All(own[i]), y = TV.All(own[Block + i]), z = TV.All(own[2 * Block + i]), value = TV.All(own[3 * Block + i]);
            TV row = TV.All(own[4 * Block + i] * _query.ClassCount * _copies);
            for (int s = 0; s < lags.Sectors.Length; s++)
            {
                for (int j = 0; j < Block; j += TV.Count)
                {
                    TV dx = TV.Load(them + j) - x, dy = TV.Load(them + Block + j) - y, dz = TV.Load(them + 2 * Block + j) - z;
                    TV distance = TV.Sqrt(TV.MultiplyAdd(dx, dx, TV.MultiplyAdd(dy, dy, dz * dz)));
                    TV lag = TV.Round(TV.MultiplyAdd(distance, perWidth, roundUp)), bin = TV.Min(lag, last) - one;
                    if (!plain)
                    {
                        bin = lags.IsMap ? TV.MultiplyAdd(TV.Round(dy * perWidth) + last, last + last + one, TV.Round(dx * perWidth) + last) : bin + TV.All(s * lagCount);
                        bin = InSector(lags.Sectors[s], dx, dy, dz, distance, bin, nowhere);
                    }
                    bin = TV.IfAtLeast(lag, one, TV.IfAtLeast(limit, distance, bin, nowhere), s == 0 ? zeroBin : nowhere);
                    TV.Store(results + j, TV.MultiplyAdd(bin, perBin, row) + TV.Load(results + 4 * Block + j));
                    TV.Store(results + Block + j, distance);

                    TV partner = TV.Load(them + 3 * Block + j), difference = partner - value, sum = partner + value;
                    TV.Store(results + 2 * Block + j, terms == PairTerms.RankMoments ? partner * value : difference * difference);
                    if (terms != PairTerms.Squares)
                        TV.Store(results + 3 * Block + j, terms == PairTerms.RankMoments ? sum * sum * sum : TV.Sqrt(TV.Max(difference, value - partner)));
                }
                Scatter(results + (block == other ? i + 1 : 0), results + end, terms != PairTerms.Squares, sums);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV InSector(in Sector sector, TV dx, TV dy, TV dz, TV distance, TV inside, TV outside)
    {
        TV along = TV.MultiplyAdd(dx, TV.All(sector.X), TV.MultiplyAdd(dy, TV.All(sector.Y), dz * TV.All(sector.Z)));
        inside = TV.IfAtLeast(TV.Max(along, default(TV) - along), distance * TV.All(sector.Cosine - Sector.Slack), inside, outside);
        return TV.IfAtLeast(TV.All(sector.Bandwidth * sector.Bandwidth), distance * distance * TV.All(1 - Sector.Slack) - along * along, inside, outside);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(double* pair, double* end, bool second, PairSums* sums)
    {
        for (; pair < end; pair++)
        {
            PairSums* cell = sums + *(uint*)pair;
            cell->Count += 1;
            cell->Distance += pair[Block];
            cell->First += pair[2 * Block];
            if (second)
                cell->Second += pair[3 * Block];
        }
    }
}
