using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Pair binning: a group takes one pair of blocks, and sums in shared memory.</summary>
[Kernel]
internal struct PairBinKernel
{
    public PairArguments Arguments;

    public static void Run(PairBinKernel k)
    {
        ArrayView<long> sums = SharedMemory.Allocate<long>(PairInput.SlotsPerCell * PairArguments.MostSharedCells);
        int cells = k.Arguments.Input.ZeroBin + 1;
        PairArguments.ClearShared(sums, cells);
        k.Arguments.AddPairsOfThread(sums);
        k.Arguments.AddShared(sums, cells);
    }
}

/// <summary>
/// Pair histograms and maps: their cells are too many for shared memory, and too many to contend for.
/// </summary>
[Kernel]
internal struct PairHistogramKernel
{
    public PairArguments Arguments;

    public static void Run(PairHistogramKernel k) => k.Arguments.AddPairsOfThread(k.Arguments.Sums);
}

/// <summary>One launch of a pair kernel.</summary>
internal struct PairArguments
{
    /// <summary>Their slots take 16 KB, half of the least shared memory that a device may have.</summary>
    public const int MostSharedCells = 512;

    public ArrayView<PairPoint> Points;
    public ArrayView<DeviceSector> Sectors;

    /// <summary>One per group.</summary>
    public ArrayView<BlockPair> BlockPairs;
    public ArrayView<long> Sums;
    public PairInput Input;
    public int Classes;

    /// <summary>All threads of a group clear its sums, and wait for each other.</summary>
    public static void ClearShared(ArrayView<long> shared, int cells)
    {
        for (int slot = Group.IdxX; slot < PairInput.SlotsPerCell * cells; slot += PairInput.Block)
            shared[slot] = 0;
        Group.Barrier();
    }

    /// <summary>All threads of a group wait for each other, and add its sums to those of the launch.</summary>
    public readonly void AddShared(ArrayView<long> shared, int cells)
    {
        Group.Barrier();
        for (int slot = Group.IdxX; slot < PairInput.SlotsPerCell * cells; slot += PairInput.Block)
            Atomic.Add(ref Sums[slot], shared[slot]);
    }

    /// <summary>Adds the pairs of this thread's point with the later points of the other block.</summary>
    public readonly void AddPairsOfThread(ArrayView<long> sums)
    {
        BlockPair blocks = BlockPairs[Grid.IdxX];
        int own = blocks.Own + Group.IdxX;
        int end = Math.Min(blocks.Other + PairInput.Block, Input.Count);
        for (int other = Math.Max(blocks.Other, own + 1); other < end; other++)
        {
            PairPoint from = Points[own];
            PairPoint to = Points[other];
            DeviceLag lag = to.Position.From(from.Position);
            float distance = MathF.Sqrt(lag.SquaredLength());
            for (int sector = 0; sector < Input.SectorCount; sector++)
            {
                int bin = Input.BinOf(lag, distance, sector, Sectors[sector]);
                if (bin >= 0)
                    Input.Add(sums, (bin * Classes + from.Class) * Classes + to.Class, distance, from.Value, to.Value);
            }
        }
    }
}
