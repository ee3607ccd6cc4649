using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// What both pair kernels read. Lengths are in lag widths and values lie within ±½. Terms are added as 64-bit fixed-point
/// numbers: integer atomics commute, so the result does not depend on the order of threads.
/// </summary>
internal struct PairInput
{
    public const int Block = KernelAttribute.GroupSize;

    /// <summary>Per point: x, y and z as two floats each, the value and the class.</summary>
    public const int PointSize = 8;

    /// <summary>A term of 1 is this many units, so 2²⁸ pairs fit in a sum.</summary>
    public const float Unit = 1L << 34;

    public int Count, Lags, SectorCount, IsMap, ZeroBin, Terms;
    public float Reach;

    /// <summary>As <see cref="LagClasses.BinOf"/>, with a slack that suits float32.</summary>
    public readonly int BinOf(ArrayView<float> sectors, int sector, float dx, float dy, float dz, float distance)
    {
        if (distance == 0)
            return sector == 0 ? ZeroBin : -1;
        float along = Math.Abs(dx * sectors[5 * sector] + dy * sectors[5 * sector + 1] + dz * sectors[5 * sector + 2]), shrunk = distance * (1 - 3e-7f);
        if (shrunk > Reach || along < shrunk * sectors[5 * sector + 3] || shrunk * shrunk - along * along > sectors[5 * sector + 4])
            return -1;
        return IsMap != 0 ? (int)(dx + (Lags + 0.5f)) + (2 * Lags + 1) * (int)(dy + (Lags + 0.5f)) : sector * Lags + Math.Min((int)shrunk, Lags - 1);
    }

    public readonly long First(float a, float b) => Fixed(Terms == (int)PairTerms.RankMoments ? a * b : (a - b) * (a - b));

    public readonly long Second(float a, float b) => Fixed(Terms == (int)PairTerms.RankMoments ? (a + b) * (a + b) * (a + b) : MathF.Sqrt(Math.Abs(a - b)));

    public static long Fixed(float term) => (long)(term * Unit + (term < 0 ? -0.5f : 0.5f));

    public static float Gap(ArrayView<float> points, int from, int to) => points[to] - points[from] + (points[to + 1] - points[from + 1]);
}

/// <summary>Pair binning: a group takes one pair of blocks, and sums in shared memory.</summary>
[Kernel]
internal struct PairBinKernel
{
    public const int MostBins = 512;

    public ArrayView<float> Points, Sectors;
    public ArrayView<int> BlockPairs;
    public ArrayView<long> Sums;
    public PairInput Input;

    public static void Run(PairBinKernel k)
    {
        var sums = SharedMemory.Allocate<long>(4 * MostBins);
        int slots = 4 * (k.Input.ZeroBin + 1), i = k.BlockPairs[2 * Grid.IdxX] + Group.IdxX, first = k.BlockPairs[2 * Grid.IdxX + 1];
        for (int slot = Group.IdxX; slot < slots; slot += PairInput.Block)
            sums[slot] = 0;
        Group.Barrier();
        for (int j = Math.Max(first, i + 1); j < Math.Min(first + PairInput.Block, k.Input.Count); j++)
        {
            int a = PairInput.PointSize * i, b = PairInput.PointSize * j;
            float dx = PairInput.Gap(k.Points, a, b), dy = PairInput.Gap(k.Points, a + 2, b + 2), dz = PairInput.Gap(k.Points, a + 4, b + 4);
            float distance = MathF.Sqrt(dx * dx + dy * dy + dz * dz);
            for (int sector = 0; sector < k.Input.SectorCount; sector++)
            {
                int at = 4 * k.Input.BinOf(k.Sectors, sector, dx, dy, dz, distance);
                if (at < 0)
                    continue;
                Atomic.Add(ref sums[at], 1L);
                Atomic.Add(ref sums[at + 1], PairInput.Fixed(distance / k.Input.Lags));
                Atomic.Add(ref sums[at + 2], k.Input.First(k.Points[a + 6], k.Points[b + 6]));
                if (k.Input.Terms != (int)PairTerms.Squares)
                    Atomic.Add(ref sums[at + 3], k.Input.Second(k.Points[a + 6], k.Points[b + 6]));
            }
        }
        Group.Barrier();
        for (int slot = Group.IdxX; slot < slots; slot += PairInput.Block)
            Atomic.Add(ref k.Sums[slot], sums[slot]);
    }
}

/// <summary>Pair histograms and maps: their cells are too many for shared memory, and too many to contend for.</summary>
[Kernel]
internal struct PairHistogramKernel
{
    public ArrayView<float> Points, Sectors;
    public ArrayView<int> BlockPairs;
    public ArrayView<long> Sums;
    public PairInput Input;
    public int Classes;

    public static void Run(PairHistogramKernel k)
    {
        int i = k.BlockPairs[2 * Grid.IdxX] + Group.IdxX, first = k.BlockPairs[2 * Grid.IdxX + 1];
        for (int j = Math.Max(first, i + 1); j < Math.Min(first + PairInput.Block, k.Input.Count); j++)
        {
            int a = PairInput.PointSize * i, b = PairInput.PointSize * j;
            float dx = PairInput.Gap(k.Points, a, b), dy = PairInput.Gap(k.Points, a + 2, b + 2), dz = PairInput.Gap(k.Points, a + 4, b + 4);
            float distance = MathF.Sqrt(dx * dx + dy * dy + dz * dz);
            for (int sector = 0; sector < k.Input.SectorCount; sector++)
            {
                int bin = k.Input.BinOf(k.Sectors, sector, dx, dy, dz, distance), at = 4 * ((bin * k.Classes + (int)k.Points[a + 7]) * k.Classes + (int)k.Points[b + 7]);
                if (bin < 0)
                    continue;
                Atomic.Add(ref k.Sums[at], 1L);
                Atomic.Add(ref k.Sums[at + 1], PairInput.Fixed(distance / k.Input.Lags));
                Atomic.Add(ref k.Sums[at + 2], k.Input.First(k.Points[a + 6], k.Points[b + 6]));
                if (k.Input.Terms != (int)PairTerms.Squares)
                    Atomic.Add(ref k.Sums[at + 3], k.Input.Second(k.Points[a + 6], k.Points[b + 6]));
            }
        }
    }
}
