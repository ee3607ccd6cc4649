using Gpu.Geostat.Kernels.Arithmetic;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>A point in whole units, which differ by axis.</summary>
internal struct FixedPoint
{
    public ulong X;
    public ulong Y;
    public ulong Z;
}

/// <summary>
/// A wave's frequencies in 2⁻⁶⁴ turn per unit of a <see cref="FixedPoint"/>, and its phase in 2⁻⁶⁴ turn.
/// </summary>
internal struct FixedWave
{
    public ulong X;
    public ulong Y;
    public ulong Z;
    public ulong Phase;

    /// <summary>Whole turns overflow and vanish, so the angle is exact at any size, with no float64.</summary>
    public readonly float CosineAt(FixedPoint point)
    {
        ulong angle = X * point.X + Y * point.Y + Z * point.Z + Phase;
        return Turns.Cos((int)(angle >> 32));
    }
}

/// <summary>
/// Sums waves at points. A group takes one slice of a realization's waves, which it stages in shared memory, at four
/// points per thread. So a few points still make many groups. The slices' sums are added as integers, which give the
/// same bits in any order.
/// <code>group   | realization | block of points | slice of waves |</code>
/// </summary>
[Kernel]
internal struct WaveSumKernel
{
    public const int WavesPerSlice = KernelAttribute.GroupSize;

    /// <summary>Each wave is read once for this many points, which lie a group apart.</summary>
    public const int PointsPerThread = 4;
    public const int PointsPerBlock = PointsPerThread * KernelAttribute.GroupSize;

    public ArrayView<FixedPoint> Points;

    // [realization][wave], in whole slices. Amplitudes are in the units of the totals.
    public ArrayView<FixedWave> Waves;
    public ArrayView<float> Amplitudes;

    /// <summary>[realization][point], and zero before the first launch.</summary>
    public ArrayView<long> Totals;
    public int Count;
    public int Blocks;
    public int Slices;
    public int FirstGroup;

    public static void Run(WaveSumKernel k)
    {
        const int Apart = KernelAttribute.GroupSize;
        int group = k.FirstGroup + Grid.IdxX;
        int slice = group % k.Slices;
        int block = group / k.Slices % k.Blocks;
        int realization = group / k.Slices / k.Blocks;

        ArrayView<FixedWave> waves = SharedMemory.Allocate<FixedWave>(WavesPerSlice);
        ArrayView<float> amplitudes = SharedMemory.Allocate<float>(WavesPerSlice);
        int toStage = (realization * k.Slices + slice) * WavesPerSlice + Group.IdxX;
        waves[Group.IdxX] = k.Waves[toStage];
        amplitudes[Group.IdxX] = k.Amplitudes[toStage];
        Group.Barrier();

        int first = block * PointsPerBlock + Group.IdxX;
        int last = k.Count - 1;
        if (first > last)
            return;

        // Points beyond the last repeat it.
        FixedPoint a = k.Points[first];
        FixedPoint b = k.Points[Math.Min(first + Apart, last)];
        FixedPoint c = k.Points[Math.Min(first + 2 * Apart, last)];
        FixedPoint d = k.Points[Math.Min(first + 3 * Apart, last)];
        float atA = 0;
        float atB = 0;
        float atC = 0;
        float atD = 0;
        for (int i = 0; i < WavesPerSlice; i++)
        {
            FixedWave wave = waves[i];
            float amplitude = amplitudes[i];
            atA += amplitude * wave.CosineAt(a);
            atB += amplitude * wave.CosineAt(b);
            atC += amplitude * wave.CosineAt(c);
            atD += amplitude * wave.CosineAt(d);
        }

        k.Add(realization, first, atA);
        k.Add(realization, first + Apart, atB);
        k.Add(realization, first + 2 * Apart, atC);
        k.Add(realization, first + 3 * Apart, atD);
    }

    private readonly void Add(int realization, int point, float sum)
    {
        if (point < Count)
            Atomic.Add(ref Totals[realization * Count + point], (long)sum);
    }
}

/// <summary>Adds the totals of <see cref="WaveSumKernel"/> to the fields. A thread is a value.</summary>
[Kernel]
internal struct AddTotalsKernel
{
    public ArrayView<long> Totals;
    public ArrayView<float> Fields;

    /// <summary>By realization.</summary>
    public ArrayView<float> Scales;

    // The values in all realizations, and in one.
    public int Count;
    public int Nodes;

    public static void Run(AddTotalsKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread < k.Count)
            k.Fields[thread] += k.Totals[thread] * FixedSum.ScalesPerUnit * k.Scales[thread / k.Nodes];
    }
}
