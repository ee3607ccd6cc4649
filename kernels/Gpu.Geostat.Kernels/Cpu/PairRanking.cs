using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The two passes over <see cref="PairEnds"/>. A <see cref="PairWalk{TV}"/> gives each pair its bin, and a scalar loop
/// then hands over the pairs that lie in the run.
/// </summary>
internal sealed unsafe class PairRanking<TV>(PairEnds ends)
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>Partial sums hold about a million cells in all, 32 MB, in parts enough to balance the threads.</summary>
    private const int CellsInAllParts = 1 << 20;
    private const int MostParts = 16;

    /// <summary>Partial counts take 64 MB in all, unless two alone take more.</summary>
    private const int SlotsInAllParts = 1 << 24;

    /// <summary>Takes one pair. A struct, so that it is compiled into the loop.</summary>
    private interface IPairVisitor
    {
        void Visit(int ownSlot, int otherSlot, int binInRun, double distance);
    }

    /// <summary>Whole numbers add up exactly, so here the parts may follow the threads.</summary>
    public int[] Count(Processor processor)
    {
        using PairWalk<TV> walk = StartWalk();
        int partsInMemory = SlotsInAllParts / Math.Max(1, ends.Slots);
        int partCount = Math.Min(processor.Threads, Math.Max(2, partsInMemory));
        int[] CountPart(int part)
        {
            var counts = new int[ends.Slots];
            fixed (int* slots = counts)
            {
                var counter = new RunFilter<Counter>(ends.Bins, new Counter(slots));
                walk.WalkPart(part, partCount, counter.Visit, processor.Cancellation);
            }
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
        using PairWalk<TV> walk = StartWalk();
        int partCount = Math.Clamp(CellsInAllParts / query.Cells, 2, MostParts);
        PairSums[] SumPart(int part)
        {
            var cells = new PairSums[query.Cells];
            fixed (PairSums* sums = cells)
            fixed (double* ranks = query.Ranks)
            fixed (int* classes = query.Classes)
            {
                var adder = new RunFilter<Adder>(ends.Bins, new Adder(sums, ranks, classes, query.ClassCount));
                walk.WalkPart(part, partCount, adder.Visit, processor.Cancellation);
            }
            return cells;
        }

        return PairSums.Total(processor.Map(Math.Min(partCount, walk.Blocks), block: 1, SumPart), query.Cells);
    }

    private PairWalk<TV> StartWalk() => new(ends.Points, ends.Lags, ends.FirstBin, ends.Bins);

    /// <summary>Hands over the pairs of a row that lie in the run.</summary>
    private sealed class RunFilter<TVisitor>(int binsInRun, TVisitor ofPairs)
        where TVisitor : struct, IPairVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(in PairRow row)
        {
            // Local copies stay in registers.
            TVisitor visitor = ofPairs;
            int runLength = binsInRun;
            double* bins = row.Bins;
            double* distances = row.Distances;

            int ownSlots = row.Own * runLength;
            int otherSlots = row.FirstPartner * runLength;
            for (nint pair = 0, count = row.Count; pair < count; pair++, otherSlots += runLength)
            {
                int bin = double.ConvertToIntegerNative<int>(bins[pair]);
                if ((uint)bin < (uint)runLength)
                    visitor.Visit(ownSlots + bin, otherSlots + bin, bin, distances[pair]);
            }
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
