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

    /// <summary>Partial sums hold about a million cells in all, 32 MB, in parts enough to balance the threads.</summary>
    private const int CellsInAllParts = 1 << 20;
    private const int MostParts = 16;

    private readonly PairBlocks _blocks = new(ends.Points, Block);

    /// <summary>Takes one pair. A struct, so that it is compiled into the loop.</summary>
    private interface IPairVisitor
    {
        void Visit(int own, int other, int binInRun, double distance);
    }

    /// <summary>Each block counts for its own points against all others, so no two threads share a slot.</summary>
    public int[] Count(Processor processor)
    {
        using Scratch<double> packed = PointBlock.Pack(ends.Points, _blocks.Count);
        var counts = new int[ends.Slots];
        processor.For(_blocks.Count, block =>
            Walk(packed.Pointer, block, withEarlier: true, new Counter(counts, ends.Bins))
        );
        return counts;
    }

    /// <summary>A fixed number of partial sums, added in a fixed order, makes the result independent of the threads.</summary>
    public PairSums[] Sum(Processor processor, RankedPairs query)
    {
        using Scratch<double> packed = PointBlock.Pack(ends.Points, _blocks.Count);
        int partCount = Math.Clamp(CellsInAllParts / query.Cells, 2, MostParts);
        PairSums[] SumPart(int part)
        {
            var cells = new PairSums[query.Cells];
            for (int block = part; block < _blocks.Count; block += partCount)
            {
                processor.Cancellation.ThrowIfCancellationRequested();
                Walk(packed.Pointer, block, withEarlier: false, new Adder(query, cells));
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

    /// <summary>Visits the pairs of a block's points with all later points, and perhaps with the earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk<TVisitor>(double* packed, int block, bool withEarlier, TVisitor visitor)
        where TVisitor : struct, IPairVisitor
    {
        LagClasses lags = ends.Lags;
        int firstSector = ends.FirstBin / lags.Count;
        int lastSector = (ends.FirstBin + ends.Bins - 1) / lags.Count;
        int points = ends.Points.Count;
        double* bins = stackalloc double[Block];
        double* distances = stackalloc double[Block];

        List<int> near = [];
        _blocks.ListNear(block, lags.Reach, near, withEarlier);
        foreach (int otherBlock in near)
        {
            int firstOther = otherBlock * Block;
            int partners = Math.Min(Block, points - firstOther);
            for (int own = block * Block; own < Math.Min(points, (block + 1) * Block); own++)
            {
                double* point = packed + block * PointBlock.Length + own % Block;
                int firstPartner = withEarlier ? 0 : Math.Max(0, own + 1 - firstOther);
                for (int sector = firstSector; sector <= lastSector; sector++)
                {
                    FillBins(point, packed + otherBlock * PointBlock.Length, sector, bins, distances);
                    for (int j = firstPartner; j < partners; j++)
                    {
                        int binInRun = double.ConvertToIntegerNative<int>(bins[j]);
                        if ((uint)binInRun < (uint)ends.Bins)
                            visitor.Visit(own, firstOther + j, binInRun, distances[j]);
                    }
                }
            }
        }
    }

    /// <summary><see cref="LagClasses.BinOf"/> less the run's first bin, and −1 at distance zero or in no bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBins(double* point, double* partners, int sector, double* bins, double* distances)
    {
        LagClasses lags = ends.Lags;
        int classCount = lags.Count;
        TV one = TV.All(1);
        TV nowhere = TV.All(-1);
        TV perUnit = TV.All(1 / lags.Width);
        TV roundUp = TV.All(0.5 - Sector.Slack);
        TV beforeFirstClass = TV.All(sector * classCount - 1 - ends.FirstBin);
        for (int j = 0; j < Block; j += TV.Count)
        {
            TV dx = TV.Load(partners + PointBlock.X + j) - TV.All(point[PointBlock.X]);
            TV dy = TV.Load(partners + PointBlock.Y + j) - TV.All(point[PointBlock.Y]);
            TV dz = TV.Load(partners + PointBlock.Z + j) - TV.All(point[PointBlock.Z]);
            TV distance = TV.Sqrt(Lanes.SquaredLength(dx, dy, dz));
            TV classFromOne = TV.Round(TV.MultiplyAdd(distance, perUnit, roundUp));

            TV bin = TV.Min(classFromOne, TV.All(classCount)) + beforeFirstClass;
            bin = PairLanes.InSector(lags.Sectors[sector], dx, dy, dz, distance, bin, nowhere);
            bin = TV.IfAtLeast(TV.All(lags.Reach), distance, bin, nowhere);
            TV.Store(bins + j, TV.IfAtLeast(classFromOne, one, bin, nowhere));
            TV.Store(distances + j, distance);
        }
    }

    private readonly struct Counter(int[] counts, int bins) : IPairVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int own, int other, int binInRun, double distance) => counts[own * bins + binInRun]++;
    }

    private readonly struct Adder(RankedPairs query, PairSums[] cells) : IPairVisitor
    {
        private readonly int _bins = query.Ends.Bins;
        private readonly int _classCount = query.ClassCount;
        private readonly double[] _ranks = query.Ranks;
        private readonly int[] _classes = query.Classes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int own, int other, int binInRun, double distance)
        {
            int ownSlot = own * _bins + binInRun;
            int otherSlot = other * _bins + binInRun;
            double a = _ranks[ownSlot];
            double b = _ranks[otherSlot];
            int cell = (binInRun * _classCount + _classes[ownSlot]) * _classCount + _classes[otherSlot];
            cells[cell] += new PairSums(Count: 1, distance, a * b, (a + b) * (a + b) * (a + b));
        }
    }
}
