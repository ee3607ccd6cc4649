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
/// Sums waves at four points per thread. A group stages the waves in shared memory, as many at a time as it has
/// threads.
/// </summary>
[Kernel]
internal struct WaveSumKernel
{
    /// <summary>Each wave is read once for this many points, which lie a group apart.</summary>
    public const int PointsPerThread = 4;

    private const int Stage = KernelAttribute.GroupSize;

    public ArrayView<FixedPoint> Points;
    public ArrayView<FixedWave> Waves;
    public ArrayView<float> Amplitudes;
    public ArrayView<float> Field;
    public int Count;
    public int WaveCount;

    public static void Run(WaveSumKernel k)
    {
        ArrayView<FixedWave> waves = SharedMemory.Allocate<FixedWave>(Stage);
        ArrayView<float> amplitudes = SharedMemory.Allocate<float>(Stage);

        // Points beyond the last repeat it, since all threads must reach the barriers.
        int first = Grid.IdxX * (PointsPerThread * Stage) + Group.IdxX;
        int last = k.Count - 1;
        FixedPoint a = k.Points[Math.Min(first, last)];
        FixedPoint b = k.Points[Math.Min(first + Stage, last)];
        FixedPoint c = k.Points[Math.Min(first + 2 * Stage, last)];
        FixedPoint d = k.Points[Math.Min(first + 3 * Stage, last)];
        float atA = 0;
        float atB = 0;
        float atC = 0;
        float atD = 0;
        for (int start = 0; start < k.WaveCount; start += Stage)
        {
            int toStage = Math.Min(start + Group.IdxX, k.WaveCount - 1);
            Group.Barrier();
            waves[Group.IdxX] = k.Waves[toStage];
            amplitudes[Group.IdxX] = k.Amplitudes[toStage];
            Group.Barrier();

            int staged = Math.Min(Stage, k.WaveCount - start);
            for (int i = 0; i < staged; i++)
            {
                FixedWave wave = waves[i];
                float amplitude = amplitudes[i];
                atA += amplitude * wave.CosineAt(a);
                atB += amplitude * wave.CosineAt(b);
                atC += amplitude * wave.CosineAt(c);
                atD += amplitude * wave.CosineAt(d);
            }
        }

        if (first <= last)
            k.Field[first] += atA;
        if (first + Stage <= last)
            k.Field[first + Stage] += atB;
        if (first + 2 * Stage <= last)
            k.Field[first + 2 * Stage] += atC;
        if (first + 3 * Stage <= last)
            k.Field[first + 3 * Stage] += atD;
    }
}
