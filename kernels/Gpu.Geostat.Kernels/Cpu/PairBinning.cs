using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// Pair sums in float64. One point meets a <see cref="PointBlock"/> in SIMD; a scalar loop then adds each pair to its
/// cell, in several copies of the cells so that successive additions do not wait for each other.
/// </summary>
internal sealed unsafe class PairBinning<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = PointBlock.Size;

    // The results of one point with one block, an attribute after the other: | 32 slots | 32 distances | 32 first terms
    // | 32 second terms |
    private const int Slot = 0;
    private const int Distance = Block;
    private const int First = 2 * Block;
    private const int Second = 3 * Block;
    private const int ResultsLength = 4 * Block;

    /// <summary>Cells are copied while all copies fit the first-level cache, which holds this many.</summary>
    private const int CachedCells = 1024;

    /// <summary>
    /// Partial sums hold about a million cells in all, 32 MB, in parts enough to balance the threads.
    /// </summary>
    private const int CellsInAllParts = 1 << 20;
    private const int MostParts = 256;

    private readonly PairQuery _query;
    private readonly PairBlocks _blocks;

    /// <summary>The query's cells, and those of one more bin for the pairs that belong nowhere.</summary>
    private readonly int _cells;

    /// <summary>A power of two. Copy c of cell i is slot i · copies + c.</summary>
    private readonly int _copies;
    private readonly bool _isPlain;

    public PairBinning(PairQuery query)
    {
        _query = query;
        _blocks = new PairBlocks(query.Points, Block);
        _cells = query.Cells + query.CellsPerBin;
        _copies = _cells switch
        {
            <= CachedCells / 8 => 8,
            <= CachedCells / 2 => 2,
            _ => 1,
        };
        _isPlain = query.Lags.IsPlain;
    }

    public PairSums[] Run(Processor processor)
    {
        // A fixed number of partial sums, added in a fixed order, makes the result independent of the threads.
        using Scratch<double> packed = PointBlock.Pack(_query.Points, _blocks.Count, _query);
        int partCount = Math.Min(_blocks.Count, Math.Clamp(CellsInAllParts / _cells, 2, MostParts));
        PairSums[][] parts = processor.Map(partCount, block: 1, part =>
            SumPart(packed.Pointer, part, partCount, processor.Cancellation)
        );

        var total = new PairSums[_query.Cells];
        foreach (PairSums[] part in parts)
        {
            for (int cell = 0; cell < total.Length; cell++)
            {
                for (int copy = 0; copy < _copies; copy++)
                    total[cell] += part[cell * _copies + copy];
            }
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(double* pair, double* end, bool hasSecond, PairSums* sums)
    {
        for (; pair < end; pair++)
        {
            PairSums* cell = sums + *(uint*)(pair + Slot);
            cell->Count += 1;
            cell->Distance += pair[Distance];
            cell->First += pair[First];
            if (hasSecond)
                cell->Second += pair[Second];
        }
    }

    /// <summary>
    /// From each point of a block to the nearest and the farthest place in a box. The loops over the pairs branch on
    /// these, and recover from a wrong guess much sooner if they need not wait for a root.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillDistances(
        double* points,
        in BoundingBox box,
        double* squaredGaps,
        double* nearest,
        double* farthest
    )
    {
        for (int i = 0; i < Block; i += TV.Count)
        {
            TV squaredGap = default;
            TV squaredReach = default;
            AddAxis(TV.Load(points + PointBlock.X + i), box.LowX, box.HighX, ref squaredGap, ref squaredReach);
            AddAxis(TV.Load(points + PointBlock.Y + i), box.LowY, box.HighY, ref squaredGap, ref squaredReach);
            AddAxis(TV.Load(points + PointBlock.Z + i), box.LowZ, box.HighZ, ref squaredGap, ref squaredReach);
            TV.Store(squaredGaps + i, squaredGap);
            TV.Store(nearest + i, TV.Sqrt(squaredGap));
            TV.Store(farthest + i, TV.Sqrt(squaredReach));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAxis(TV coordinate, double low, double high, ref TV squaredGap, ref TV squaredReach)
    {
        TV gap = TV.Max(default, TV.Max(TV.All(low) - coordinate, coordinate - TV.All(high)));
        TV reach = TV.Max(coordinate - TV.All(low), TV.All(high) - coordinate);
        squaredGap += gap * gap;
        squaredReach += reach * reach;
    }

    /// <summary>The parts take the blocks in turn, each with all later blocks within reach.</summary>
    private PairSums[] SumPart(double* packed, int part, int partCount, CancellationToken cancellation)
    {
        var slots = new PairSums[_copies * _cells];
        using NarrowPairs<TV>? narrow =
            _isPlain && _query.ClassCount == 1 ? new NarrowPairs<TV>(_query.Lags, _query.Terms) : null;
        List<int> near = [];
        fixed (PairSums* sums = slots)
        {
            for (int block = part; block < _blocks.Count; block += partCount)
            {
                cancellation.ThrowIfCancellationRequested();
                _blocks.ListNear(block, _query.Lags.Reach, near);
                foreach (int other in near)
                    AddBlocks(packed, block, other, sums, narrow);
            }
        }

        if (narrow is null)
            return slots;
        for (int bin = 0; bin < _query.Lags.Count; bin++)
            slots[bin * _copies] += narrow.Total(bin);
        return slots;
    }

    private int PointsIn(int block) => Math.Min(Block, _query.Points.Count - block * Block);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlocks(double* packed, int block, int other, PairSums* sums, NarrowPairs<TV>? narrow)
    {
        double* partners = packed + other * PointBlock.Length;
        int partnerCount = PointsIn(other);
        BoundingBox box = _blocks[other];
        var constants = new Constants(_query, _copies);
        double squaredReach = constants.Reach * constants.Reach;

        // What each partner adds to a slot: its class and its copy. The large constant leaves the slot in the sum's low
        // bits.
        double* ofPartner = stackalloc double[Block];
        for (int j = 0; j < Block; j++)
            ofPartner[j] = partners[PointBlock.Class + j] * _copies + (j & (_copies - 1)) + Float64.ToInteger;

        double* squaredGaps = stackalloc double[Block];
        double* nearest = stackalloc double[Block];
        double* farthest = stackalloc double[Block];
        FillDistances(packed + block * PointBlock.Length, box, squaredGaps, nearest, farthest);

        double* results = stackalloc double[ResultsLength];
        for (int i = 0, count = PointsIn(block); i < count; i++)
        {
            double* point = packed + block * PointBlock.Length + i;
            if (squaredGaps[i] > squaredReach)
                continue;
            if (narrow is not null && partnerCount == Block)
            {
                bool isDone = narrow.TryAdd(point, partners, nearest[i], farthest[i]);
                if (isDone)
                    continue;
            }

            // Within one block, a point pairs only with the later ones.
            int firstPartner = block == other ? i + 1 : 0;
            for (int sector = 0; sector < _query.Lags.Sectors.Length; sector++)
            {
                FillResults(point, partners, ofPartner, sector, constants, results);
                bool hasSecond = _query.Terms != PairTerms.Squares;
                Scatter(results + firstPartner, results + partnerCount, hasSecond, sums);
            }
        }
    }

    /// <summary><see cref="LagClasses.BinOf"/> and the terms, for one point with a block in one sector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillResults(
        double* point,
        double* partners,
        double* ofPartner,
        int sector,
        in Constants constants,
        double* results
    )
    {
        PairTerms terms = _query.Terms;
        LagClasses lags = _query.Lags;
        bool isPlain = _isPlain;
        TV one = TV.All(1);
        TV roundUp = TV.All(0.5 - Sector.Slack);
        TV perUnit = TV.All(constants.ClassesPerUnit);
        TV reach = TV.All(constants.Reach);
        TV classes = TV.All(constants.Classes);
        TV slotsPerBin = TV.All(constants.SlotsPerBin);
        TV nowhere = TV.All(constants.ZeroBin + 1);
        TV ifCoincident = sector == 0 ? TV.All(constants.ZeroBin) : nowhere;
        TV x = TV.All(point[PointBlock.X]);
        TV y = TV.All(point[PointBlock.Y]);
        TV z = TV.All(point[PointBlock.Z]);
        TV value = TV.All(point[PointBlock.Value]);
        TV ofPoint = TV.All(point[PointBlock.Class] * constants.SlotsPerClass);
        for (int j = 0; j < Block; j += TV.Count)
        {
            TV dx = TV.Load(partners + PointBlock.X + j) - x;
            TV dy = TV.Load(partners + PointBlock.Y + j) - y;
            TV dz = TV.Load(partners + PointBlock.Z + j) - z;
            TV distance = TV.Sqrt(Lanes.SquaredLength(dx, dy, dz));
            TV classFromOne = TV.Round(TV.MultiplyAdd(distance, perUnit, roundUp));
            TV bin = TV.Min(classFromOne, classes) - one;
            if (!isPlain)
            {
                if (lags.IsMap)
                {
                    bin = TV.MultiplyAdd(
                        TV.Round(dy * perUnit) + classes,
                        classes + classes + one,
                        TV.Round(dx * perUnit) + classes
                    );
                }
                else
                {
                    bin += TV.All(sector * constants.Classes);
                }

                bin = PairLanes.InSector(lags.Sectors[sector], dx, dy, dz, distance, bin, nowhere);
            }
            bin = TV.IfAtLeast(reach, distance, bin, nowhere);
            bin = TV.IfAtLeast(classFromOne, one, bin, ifCoincident);
            TV.Store(results + Slot + j, TV.MultiplyAdd(bin, slotsPerBin, ofPoint) + TV.Load(ofPartner + j));
            TV.Store(results + Distance + j, distance);

            TV partner = TV.Load(partners + PointBlock.Value + j);
            TV.Store(results + First + j, PairLanes.Square(value, partner));
            if (terms != PairTerms.Squares)
                TV.Store(results + Second + j, PairLanes.Root(value, partner));
        }
    }

    /// <summary>The query's numbers as doubles, ready to broadcast.</summary>
    private readonly struct Constants(PairQuery query, int copies)
    {
        public readonly double ClassesPerUnit = 1 / query.Lags.Width;
        public readonly double Reach = query.Lags.Reach;
        public readonly double Classes = query.Lags.Count;
        public readonly double ZeroBin = query.Lags.ZeroBin;
        public readonly double SlotsPerBin = query.CellsPerBin * copies;
        public readonly double SlotsPerClass = query.ClassCount * copies;
    }
}
