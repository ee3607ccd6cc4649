using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Both passes over the ends of pairs. They are one kernel, so that a pair on a boundary is rounded into the same bin in
/// both. A group takes one pair of blocks, and a thread one point with the later points of the other block.
/// </summary>
[Kernel]
internal struct PairRankKernel
{
    public PairArguments Arguments;

    // By slot: the counts of the first pass, and the ranks and their classes for the second.
    public ArrayView<int> Counts;
    public ArrayView<float> Ranks;
    public ArrayView<int> RankClasses;

    public int FirstBin;
    public int Bins;

    /// <summary>1 in the first pass. A kernel takes no bool.</summary>
    public int IsCounting;

    public static void Run(PairRankKernel k)
    {
        PairInput input = k.Arguments.Input;
        BlockPair blocks = k.Arguments.BlockPairs[Grid.IdxX];
        int own = blocks.Own + Group.IdxX;
        int end = Math.Min(blocks.Other + PairInput.Block, input.Count);
        for (int other = Math.Max(blocks.Other, own + 1); other < end; other++)
        {
            DeviceLag lag = k.Arguments.Points[other].Position.From(k.Arguments.Points[own].Position);
            float distance = MathF.Sqrt(lag.SquaredLength());
            for (int sector = 0; sector < input.SectorCount; sector++)
            {
                int binInRun = input.BinOf(lag, distance, sector, k.Arguments.Sectors[sector]) - k.FirstBin;
                if (binInRun >= 0 && binInRun < k.Bins)
                    k.Visit(own * k.Bins + binInRun, other * k.Bins + binInRun, binInRun, distance);
            }
        }
    }

    private readonly void Visit(int ownSlot, int otherSlot, int binInRun, float distance)
    {
        if (IsCounting == 1)
        {
            Atomic.Add(ref Counts[ownSlot], 1);
            Atomic.Add(ref Counts[otherSlot], 1);
            return;
        }

        float a = Ranks[ownSlot];
        float b = Ranks[otherSlot];
        int cell = (binInRun * Arguments.Classes + RankClasses[ownSlot]) * Arguments.Classes + RankClasses[otherSlot];
        Arguments.Input.AddFirstTerm(Arguments.Sums, cell, distance, a * b);
        PairInput.AddSecondTerm(Arguments.Sums, cell, (a + b) * (a + b) * (a + b));
    }
}
