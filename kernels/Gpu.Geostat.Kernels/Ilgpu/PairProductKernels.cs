using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Pair products: a group takes one pair of blocks, and sums in shared memory.</summary>
[Kernel]
internal struct PairProductKernel
{
    public ProductArguments Arguments;

    public static void Run(PairProductKernel k)
    {
        ArrayView<long> sums = SharedMemory.Allocate<long>(PairInput.SlotsPerCell * PairArguments.MostSharedCells);
        int cells = (k.Arguments.Pairs.Input.ZeroBin + 1) * k.Arguments.ProductCount;
        PairArguments.ClearShared(sums, cells);
        k.Arguments.AddPairsOfThread(sums);
        k.Arguments.Pairs.AddShared(sums, cells);
    }
}

/// <summary>Pair products whose cells are too many for shared memory.</summary>
[Kernel]
internal struct ManyPairProductsKernel
{
    public ProductArguments Arguments;

    public static void Run(ManyPairProductsKernel k) => k.Arguments.AddPairsOfThread(k.Arguments.Pairs.Sums);
}

/// <summary>A <see cref="Product"/> of values within ±½. The sizes of its weights sum to 1, so no term passes 1.</summary>
internal struct DeviceProduct
{
    public int First;
    public int Second;
    public float FirstWeight;
    public float SecondWeight;
}

/// <summary>One launch of either kernel of <see cref="PairProducts"/>.</summary>
internal struct ProductArguments
{
    /// <summary>Stands for a missing value, since a compiler for a device may assume that there is no NaN.</summary>
    public const float Missing = 2;

    public PairArguments Pairs;
    public ArrayView<DeviceProduct> Products;

    /// <summary>By point, and then by variable.</summary>
    public ArrayView<float> Values;
    public int ProductCount;
    public int VariableCount;

    /// <summary>Adds the pairs of this thread's point with the later points of the other block.</summary>
    public readonly void AddPairsOfThread(ArrayView<long> sums)
    {
        BlockPair blocks = Pairs.BlockPairs[Grid.IdxX];
        int own = blocks.Own + Group.IdxX;
        int end = Math.Min(blocks.Other + PairInput.Block, Pairs.Input.Count);
        for (int other = Math.Max(blocks.Other, own + 1); other < end; other++)
        {
            DeviceLag lag = Pairs.Points[other].Position.From(Pairs.Points[own].Position);
            float distance = MathF.Sqrt(lag.SquaredLength());
            for (int sector = 0; sector < Pairs.Input.SectorCount; sector++)
            {
                int bin = Pairs.Input.BinOf(lag, distance, sector, Pairs.Sectors[sector]);
                if (bin >= 0)
                    AddPair(sums, bin, distance, own * VariableCount, other * VariableCount);
            }
        }
    }

    private readonly void AddPair(ArrayView<long> sums, int bin, float distance, int ownValues, int otherValues)
    {
        for (int index = 0; index < ProductCount; index++)
        {
            DeviceProduct product = Products[index];
            float ownFirst = Values[ownValues + product.First];
            float ownSecond = Values[ownValues + product.Second];
            float otherFirst = Values[otherValues + product.First];
            float otherSecond = Values[otherValues + product.Second];
            float largest = Math.Max(Math.Max(ownFirst, ownSecond), Math.Max(otherFirst, otherSecond));
            if (largest == Missing)
                continue;

            float first = otherFirst - ownFirst;
            float second = otherSecond - ownSecond;
            int cell = bin * ProductCount + index;
            Pairs.Input.AddFirstTerm(sums, cell, distance, first * second);
            if (Pairs.Input.Terms == (int)PairTerms.Squares)
                continue;

            float mix = product.FirstWeight * first + product.SecondWeight * second;
            PairInput.AddSecondTerm(sums, cell, MathF.Sqrt(Math.Abs(mix)));
        }
    }
}
