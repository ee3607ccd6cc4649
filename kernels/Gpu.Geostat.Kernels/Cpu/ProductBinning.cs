using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary><see cref="PairProducts"/> in float64, in one <see cref="PairWalk{TV}"/>.</summary>
internal static class ProductBinning
{
    /// <summary>Partial sums hold about a million cells in all, 32 MB, in parts enough to balance the threads.</summary>
    private const int CellsInAllParts = 1 << 20;
    private const int MostParts = 256;

    /// <summary>A fixed number of partial sums, added in a fixed order, makes the result independent of the threads.</summary>
    public static PairSums[] Run<TV>(PairProducts query, Processor processor)
        where TV : unmanaged, ILanes<TV, double>
    {
        using var walk = new PairWalk<TV>(query.Points, query.Lags, firstBin: 0, bins: query.Lags.ZeroBin);
        int partCount = Math.Min(walk.Blocks, Math.Clamp(CellsInAllParts / query.Cells, 2, MostParts));
        PairSums[] SumPart(int part)
        {
            using var sums = new ProductSums<TV>(query);
            walk.WalkPart(part, partCount, sums.Add, processor.Cancellation);
            return sums.ToCells();
        }

        return PairSums.Total(processor.Map(partCount, block: 1, SumPart), query.Cells);
    }
}
