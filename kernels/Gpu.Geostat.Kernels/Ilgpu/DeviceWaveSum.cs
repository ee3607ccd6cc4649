using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Runs the direct wave sum on a device, with nodes and waves in fixed point about the middle of the nodes.
/// </summary>
internal static class DeviceWaveSum
{
    /// <summary>
    /// Bits per coordinate: rounding a frequency then costs 2⁻¹⁹ turn, and rounding a coordinate 2⁻⁴⁵ of the extent.
    /// </summary>
    private const int CoordinateBits = 44;

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(
        DeviceQueue queue,
        Processor host,
        WaveSet[] sets,
        Nodes nodes,
        ArrayView<float> fields
    )
    {
        FixedAxis[] axes = [AxisOf(nodes, 0), AxisOf(nodes, 1), AxisOf(nodes, 2)];
        int padded = Multiples.RoundUp(sets[0].Count, WaveSumKernel.WavesPerSlice);
        using var waves = new Scratch<FixedWave>(padded * sets.Length);
        using var amplitudes = new Scratch<float>(padded * sets.Length);
        var scales = new float[sets.Length];
        void Draw(int set)
        {
            Range ofSet = (set * padded)..((set + 1) * padded);
            scales[set] = DrawFixed(sets[set], axes, waves.Span[ofSet], amplitudes.Span[ofSet]);
        }

        host.For(sets.Length, Draw);
        var sum = new WaveSumKernel
        {
            Points = queue.Upload("points", ToFixed(nodes.ToPoints(), axes)),
            Waves = queue.Upload("waves", waves.Span),
            Amplitudes = queue.Upload("amplitudes", amplitudes.Span),
            Count = nodes.Count,
            Blocks = Multiples.Groups(nodes.Count, WaveSumKernel.PointsPerBlock),
            Slices = padded / WaveSumKernel.WavesPerSlice,
        };
        ArrayView<float> scalesOnDevice = queue.Upload("scales", scales);
        return () => LaunchAll(queue, sum, scalesOnDevice, fields);
    }

    /// <summary>Takes as many realizations at a time as the work memory holds totals for.</summary>
    private static void LaunchAll(
        DeviceQueue queue,
        WaveSumKernel all,
        ArrayView<float> scales,
        ArrayView<float> fields
    )
    {
        const int WorkPerThread = WaveSumKernel.PointsPerThread * WaveSumKernel.WavesPerSlice;
        int groupsPerRealization = checked(all.Blocks * all.Slices);
        long byMemory = queue.WorkBytes / sizeof(long) / all.Count;

        // Groups are numbered in 32 bits, with room to step past the last.
        const int MostGroups = int.MaxValue / 2;
        long byGroups = MostGroups / groupsPerRealization;
        int atATime = (int)Math.Clamp(Math.Min(byMemory, byGroups), 1, scales.Length);
        for (int first = 0; first < scales.Length; first += atATime)
        {
            int count = Math.Min(atATime, scales.IntLength - first);
            int firstWave = first * all.Slices * WaveSumKernel.WavesPerSlice;
            WaveSumKernel sum = all with
            {
                Waves = all.Waves.SubView(firstWave),
                Amplitudes = all.Amplitudes.SubView(firstWave),
                Totals = queue.Buffer<long>("totals", count * all.Count),
            };
            queue.Clear(sum.Totals);
            queue.LaunchInParts(count * groupsPerRealization, WorkPerThread, group => sum with { FirstGroup = group });

            var add = new AddTotalsKernel
            {
                Totals = sum.Totals,
                Fields = fields.SubView(first * all.Count),
                Scales = scales.SubView(first),
                Count = count * all.Count,
                Nodes = all.Count,
            };
            queue.Launch(add.Count, add);
        }
    }

    /// <summary>Returns the scale of the totals. Waves with no amplitude fill the last slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float DrawFixed(WaveSet set, FixedAxis[] axes, Span<FixedWave> waves, Span<float> amplitudes)
    {
        using var scratch = new Scratch<Wave>(set.Count);
        Span<Wave> drawn = scratch.Span;
        set.Draw(drawn);
        float bound = 0;
        foreach (ref readonly Wave wave in drawn)
            bound += Math.Abs(wave.Amplitude);

        float scale = FixedSum.ScaleAbove(bound);
        for (int i = 0; i < drawn.Length; i++)
        {
            waves[i] = ToFixed(drawn[i], axes);
            amplitudes[i] = FixedSum.InUnits(drawn[i].Amplitude, scale);
        }
        waves[drawn.Length..].Clear();
        amplitudes[drawn.Length..].Clear();
        return scale;
    }

    /// <summary>The unit is a power of two, so that scaling by it is exact.</summary>
    private static FixedAxis AxisOf(Nodes nodes, int axis)
    {
        double side = nodes.Side(axis);
        double unit = side > 0 ? Math.ScaleB(1, Math.ILogB(side) - CoordinateBits) : 1;
        return new FixedAxis(nodes.Middle(axis), unit);
    }

    private static FixedPoint[] ToFixed(PointCloud cloud, FixedAxis[] axes)
    {
        var points = new FixedPoint[cloud.Count];
        for (int i = 0; i < points.Length; i++)
        {
            points[i].X = axes[0].Coordinate(cloud.X[i]);
            points[i].Y = axes[1].Coordinate(cloud.Y[i]);
            points[i].Z = axes[2].Coordinate(cloud.Z[i]);
        }
        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FixedWave ToFixed(in Wave wave, FixedAxis[] axes)
    {
        ulong toCenter = axes[0].PhaseAtCenter(wave.X) + axes[1].PhaseAtCenter(wave.Y) + axes[2].PhaseAtCenter(wave.Z);
        return new FixedWave
        {
            X = axes[0].Frequency(wave.X),
            Y = axes[1].Frequency(wave.Y),
            Z = axes[2].Frequency(wave.Z),
            Phase = (ulong)Turns.ToFixed(wave.Phase) + toCenter,
        };
    }

    /// <summary>Negative numbers wrap around, which changes no product modulo 2⁶⁴.</summary>
    private readonly record struct FixedAxis(double Center, double Unit)
    {
        public ulong Coordinate(double coordinate) => (ulong)(long)Math.Round((coordinate - Center) / Unit);

        public ulong Frequency(double frequency) => (ulong)Turns.ToFixed(frequency * Unit);

        public ulong PhaseAtCenter(double frequency) => (ulong)Turns.ToFixed(frequency * Center);
    }
}
