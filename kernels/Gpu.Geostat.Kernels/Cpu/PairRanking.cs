using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The two passes over <see cref="PairEnds"/>. One point meets a <see cref="PointBlock"/> in SIMD, which gives each pair
/// its bin, and a scalar loop then hands over the pairs that lie in the run.
/// </summary>
internal sealed unsafe class PairRanking<TV>(PairEnds ends)
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = PointBlock.Size;

    // The results of one point with one block: | 32 bins | 32 distances |
    private const int Bin = 0;
    private const int Distance = Block;
    private const int ResultsLength = 2 * Block;

    /// <summary>Partial sums hold about a million cells in all, 32 MB, in parts enough to balance the threads.</summary>
    private const int CellsInAllParts = 1 << 20;
    private const int MostParts = 16;

    /// <summary>Partial counts take 64 MB in all, unless two alone take more.</summary>
    private const int SlotsInAllParts = 1 << 24;

    private readonly PairBlocks _blocks = new(ends.Points, Block);
    private readonly bool _isPlain = ends.Lags.IsPlain;
    private readonly int _lagCount = ends.Lags.Count;
    private readonly double _classesPerUnit = 1 / ends.Lags.Width;
    private readonly double _reach = ends.Lags.Reach;

    /// <summary>Takes one pair. A struct, so that it is compiled into the loop.</summary>
    private interface IPairVisitor
    {
        void Visit(int ownSlot, int otherSlot, int binInRun, double distance);
    }

    /// <summary>Whole numbers add up exactly, so here the parts may follow the threads.</summary>
    public int[] Count(Processor processor)
    {
        using Scratch<double> packed = PointBlock.Pack(ends.Points, _blocks.Count);
        int partsInMemory = SlotsInAllParts / Math.Max(1, ends.Slots);
        int partCount = Math.Min(processor.Threads, Math.Max(2, partsInMemory));
        int[] CountPart(int part)
        {
            var counts = new int[ends.Slots];
            fixed (int* slots = counts)
                WalkPart(packed.Pointer, part, partCount, new Counter(slots), processor.Cancellation);
            return counts;
        }

        int[][] parts = processor.Map(partCount, block: 1, CountPart);
        int[] total = parts[0];
        foreach (int[] part in parts.Skip(1))
        {
            for (int slot = 0; slot < total.Length; slot++)
                total[slot] += part[slot];
        }
        return total;
    }

    /// <summary>A fixed number of partial sums, added in a fixed order, makes the result independent of the threads.</summary>
    public PairSums[] Sum(Processor processor, RankedPairs query)
    {
        using Scratch<double> packed = PointBlock.Pack(ends.Points, _blocks.Count);
        int partCount = Math.Clamp(CellsInAllParts / query.Cells, 2, MostParts);
        PairSums[] SumPart(int part)
        {
            var cells = new PairSums[query.Cells];
            fixed (PairSums* sums = cells)
            fixed (double* ranks = query.Ranks)
            fixed (int* classes = query.Classes)
            {
                var adder = new Adder(sums, ranks, classes, query.ClassCount);
                WalkPart(packed.Pointer, part, partCount, adder, processor.Cancellation);
            }
            return cells;
        }

        var total = new PairSums[query.Cells];
        foreach (PairSums[] part in processor.Map(Math.Min(partCount, _blocks.Count), block: 1, SumPart))
        {
            for (int cell = 0; cell < total.Length; cell++)
                total[cell] += part[cell];
        }
        return total;
    }

    /// <summary>Hands over one point's pairs with successive partners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void VisitRow<TVisitor>(
        double* pair,
        double* end,
        int ownSlots,
        int otherSlots,
        int runLength,
        TVisitor visitor
    )
        where TVisitor : struct, IPairVisitor
    {
        for (; pair < end; pair++, otherSlots += runLength)
        {
            int bin = double.ConvertToIntegerNative<int>(pair[Bin]);
            if ((uint)bin < (uint)runLength)
                visitor.Visit(ownSlots + bin, otherSlots + bin, bin, pair[Distance]);
        }
    }

    /// <summary>The parts take the blocks in turn, each with all later blocks within reach.</summary>
    private void WalkPart<TVisitor>(
        double* packed,
        int part,
        int partCount,
        TVisitor visitor,
        CancellationToken cancellation
    )
        where TVisitor : struct, IPairVisitor
    {
        List<int> near = [];
        for (int block = part; block < _blocks.Count; block += partCount)
        {
            cancellation.ThrowIfCancellationRequested();
            _blocks.ListNear(block, _reach, near);
            foreach (int otherBlock in near)
                WalkBlocks(packed, block, otherBlock, visitor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkBlocks<TVisitor>(double* packed, int block, int otherBlock, TVisitor visitor)
        where TVisitor : struct, IPairVisitor
    {
        int firstSector = ends.FirstBin / _lagCount;
        int lastSector = (ends.FirstBin + ends.Bins - 1) / _lagCount;
        double squaredReach = _reach * _reach;
        int runLength = ends.Bins;
        double* results = stackalloc double[ResultsLength];

        double* partners = packed + otherBlock * PointBlock.Length;
        int partnerCount = PointsIn(otherBlock);
        BoundingBox box = _blocks[otherBlock];
        for (int i = 0, count = PointsIn(block); i < count; i++)
        {
            double* point = packed + block * PointBlock.Length + i;
            var place = BoundingBox.Of(point[PointBlock.X], point[PointBlock.Y], point[PointBlock.Z]);
            if (box.SquaredGap(place) > squaredReach)
                continue;

            // Within one block, a point pairs only with the later ones.
            int firstPartner = block == otherBlock ? i + 1 : 0;
            int ownSlots = (block * Block + i) * runLength;
            for (int sector = firstSector; sector <= lastSector; sector++)
            {
                FillBins(point, partners, sector, results);
                int otherSlots = (otherBlock * Block + firstPartner) * runLength;
                VisitRow(results + firstPartner, results + partnerCount, ownSlots, otherSlots, runLength, visitor);
            }
        }
    }

    private int PointsIn(int block) => Math.Min(Block, ends.Points.Count - block * Block);

    /// <summary><see cref="LagClasses.BinOf"/> less the run's first bin, and −1 at distance zero or in no bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBins(double* point, double* partners, int sector, double* results)
    {
        LagClasses lags = ends.Lags;
        bool isPlain = _isPlain;
        TV one = TV.All(1);
        TV nowhere = TV.All(-1);
        TV perUnit = TV.All(_classesPerUnit);
        TV roundUp = TV.All(0.5 - Sector.Slack);
        TV reach = TV.All(_reach);
        TV classes = TV.All(_lagCount);
        TV beforeFirstClass = TV.All(sector * _lagCount - 1 - ends.FirstBin);
        TV x = TV.All(point[PointBlock.X]);
        TV y = TV.All(point[PointBlock.Y]);
        TV z = TV.All(point[PointBlock.Z]);
        for (int j = 0; j < Block; j += TV.Count)
        {
            TV dx = TV.Load(partners + PointBlock.X + j) - x;
            TV dy = TV.Load(partners + PointBlock.Y + j) - y;
            TV dz = TV.Load(partners + PointBlock.Z + j) - z;
            TV distance = TV.Sqrt(Lanes.SquaredLength(dx, dy, dz));
            TV classFromOne = TV.Round(TV.MultiplyAdd(distance, perUnit, roundUp));

            TV bin = TV.Min(classFromOne, classes) + beforeFirstClass;
            if (!isPlain)
                bin = PairLanes.InSector(lags.Sectors[sector], dx, dy, dz, distance, bin, nowhere);
            bin = TV.IfAtLeast(reach, distance, bin, nowhere);
            TV.Store(results + Bin + j, TV.IfAtLeast(classFromOne, one, bin, nowhere));
            TV.Store(results + Distance + j, distance);
        }
    }

    private readonly struct Counter(int* counts) : IPairVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int ownSlot, int otherSlot, int binInRun, double distance)
        {
            counts[ownSlot]++;
            counts[otherSlot]++;
        }
    }

    private readonly struct Adder(PairSums* cells, double* ranks, int* classes, int classCount) : IPairVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int ownSlot, int otherSlot, int binInRun, double distance)
        {
            double a = ranks[ownSlot];
            double b = ranks[otherSlot];
            double sum = a + b;
            PairSums* cell = cells + (binInRun * classCount + classes[ownSlot]) * classCount + classes[otherSlot];
            cell->Count += 1;
            cell->Distance += distance;
            cell->First += a * b;
            cell->Second += sum * sum * sum;
        }
    }
}
