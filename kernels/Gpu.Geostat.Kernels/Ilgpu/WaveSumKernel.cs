using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Sums waves at four points per thread. Coordinates are integers and frequencies are in 2⁻⁶⁴ turn per unit, so a phase
/// is three wrapping multiplications: exact at any size, with no float64.
/// </summary>
[Kernel]
internal struct WaveSumKernel
{
    private const int Stage = KernelAttribute.GroupSize, PointsPerThread = 4, NodesPerLaunch = 1 << 20;

    /// <summary>Bits per coordinate: rounding a frequency then costs 2⁻¹⁹ turn, and rounding a coordinate 2⁻⁴⁵ of the extent.</summary>
    private const int CoordinateBits = 44;

    /// <summary>Per point x, y, z; per wave three frequencies and the phase.</summary>
    public ArrayView<long> Points, Waves;
    public ArrayView<float> Amplitudes, Field;
    public int Count, WaveCount;

    public static void Run(WaveSumKernel k)
    {
        var waves = SharedMemory.Allocate<long>(4 * Stage);
        var amplitudes = SharedMemory.Allocate<float>(Stage);
        int first = Grid.IdxX * (PointsPerThread * Stage) + Group.IdxX, last = k.Count - 1;
        int a = 3 * Math.Min(first, last), b = 3 * Math.Min(first + Stage, last), c = 3 * Math.Min(first + 2 * Stage, last), d = 3 * Math.Min(first + 3 * Stage, last);
        long ax = k.Points[a], ay = k.Points[a + 1], az = k.Points[a + 2], bx = k.Points[b], by = k.Points[b + 1], bz = k.Points[b + 2];
        long cx = k.Points[c], cy = k.Points[c + 1], cz = k.Points[c + 2], dx = k.Points[d], dy = k.Points[d + 1], dz = k.Points[d + 2];
        float sumA = 0, sumB = 0, sumC = 0, sumD = 0;
        for (int start = 0; start < k.WaveCount; start += Stage)
        {
            int wave = Math.Min(start + Group.IdxX, k.WaveCount - 1);
            Group.Barrier();
            waves[4 * Group.IdxX] = k.Waves[4 * wave];
            waves[4 * Group.IdxX + 1] = k.Waves[4 * wave + 1];
            waves[4 * Group.IdxX + 2] = k.Waves[4 * wave + 2];
            waves[4 * Group.IdxX + 3] = k.Waves[4 * wave + 3];
            amplitudes[Group.IdxX] = k.Amplitudes[wave];
            Group.Barrier();
            int staged = Math.Min(Stage, k.WaveCount - start);
            for (int i = 0; i < staged; i++)
            {
                ulong fx = (ulong)waves[4 * i], fy = (ulong)waves[4 * i + 1], fz = (ulong)waves[4 * i + 2], phase = (ulong)waves[4 * i + 3];
                float amplitude = amplitudes[i];
                sumA += amplitude * Turns.Cos((int)((fx * (ulong)ax + fy * (ulong)ay + fz * (ulong)az + phase) >> 32));
                sumB += amplitude * Turns.Cos((int)((fx * (ulong)bx + fy * (ulong)by + fz * (ulong)bz + phase) >> 32));
                sumC += amplitude * Turns.Cos((int)((fx * (ulong)cx + fy * (ulong)cy + fz * (ulong)cz + phase) >> 32));
                sumD += amplitude * Turns.Cos((int)((fx * (ulong)dx + fy * (ulong)dy + fz * (ulong)dz + phase) >> 32));
            }
        }

        if (first <= last)
            k.Field[first] += sumA;
        if (first + Stage <= last)
            k.Field[first + Stage] += sumB;
        if (first + 2 * Stage <= last)
            k.Field[first + 2 * Stage] += sumC;
        if (first + 3 * Stage <= last)
            k.Field[first + 3 * Stage] += sumD;
    }

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(DeviceQueue queue, WaveSet[] sets, Nodes nodes, ArrayView<float> fields)
    {
        var cloud = nodes.ToPoints();
        var points = new long[3 * nodes.Count];
        double[] center = new double[3], unit = new double[3];
        for (int axis = 0; axis < 3; axis++)
        {
            var (low, high) = nodes.Extent(axis);
            center[axis] = 0.5 * (low + high);
            unit[axis] = high > low ? Math.ScaleB(1, Math.ILogB(high - low) - CoordinateBits) : 1;
            for (int i = 0; i < nodes.Count; i++)
                points[3 * i + axis] = (long)Math.Round((cloud[axis][i] - center[axis]) / unit[axis]);
        }

        int count = sets[0].Count;
        var (drawn, waves, amplitudes) = (new Wave[count], new long[4 * count * sets.Length], new float[count * sets.Length]);
        for (int r = 0; r < sets.Length; r++)
        {
            sets[r].Draw(drawn);
            for (int i = 0, at = r * count; i < count; i++, at++)
            {
                amplitudes[at] = drawn[i].Amplitude;
                waves[4 * at + 3] = Turns.ToFixed(drawn[i].Phase);
                for (int axis = 0; axis < 3; axis++)
                {
                    waves[4 * at + axis] = Turns.ToFixed(drawn[i].Frequency(axis) * unit[axis]);
                    waves[4 * at + 3] += Turns.ToFixed(drawn[i].Frequency(axis) * center[axis]);
                }
            }
        }

        var all = new WaveSumKernel { Points = queue.Upload("points", points), Waves = queue.Upload("waves", waves), Amplitudes = queue.Upload("amplitudes", amplitudes) };
        return () =>
        {
            for (int r = 0; r < sets.Length; r++)
            {
                for (int node = 0; node < nodes.Count; node += NodesPerLaunch)
                {
                    int length = Math.Min(NodesPerLaunch, nodes.Count - node), step = Math.Min(16384, DeviceQueue.WorkPerLaunch / length);
                    for (int wave = 0; wave < count; wave += step)
                    {
                        queue.Launch((length - 1) / PointsPerThread + 1, new WaveSumKernel
                        {
                            Points = all.Points.SubView(3 * node),
                            Waves = all.Waves.SubView(4 * (r * count + wave)),
                            Amplitudes = all.Amplitudes.SubView(r * count + wave),
                            Field = fields.SubView(r * nodes.Count + node),
                            Count = length,
                            WaveCount = Math.Min(step, count - wave),
                        });
                    }
                }
            }
        };
    }
}
