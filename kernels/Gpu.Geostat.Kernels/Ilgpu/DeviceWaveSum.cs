using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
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

    /// <summary>A thread's float32 sum stays within the accuracy contract over this many waves.</summary>
    private const int MostWavesPerLaunch = 16384;

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(DeviceQueue queue, WaveSet[] sets, Nodes nodes, ArrayView<float> fields)
    {
        FixedAxis[] axes = [AxisOf(nodes, 0), AxisOf(nodes, 1), AxisOf(nodes, 2)];
        Wave[] drawn = [.. sets.SelectMany(set => set.ToArray())];
        ArrayView<FixedPoint> points = queue.Upload("points", ToFixed(nodes.ToPoints(), axes));
        ArrayView<FixedWave> waves = queue.Upload("waves", Array.ConvertAll(drawn, wave => ToFixed(wave, axes)));
        ArrayView<float> amplitudes = queue.Upload("amplitudes", Array.ConvertAll(drawn, wave => wave.Amplitude));

        int waveCount = sets[0].Count;
        void Launch(int realization, int firstNode)
        {
            int nodeCount = Math.Min(DeviceQueue.NodesPerLaunch, nodes.Count - firstNode);
            int wavesPerLaunch = Math.Min(MostWavesPerLaunch, DeviceQueue.WorkPerLaunch / nodeCount);
            for (int wave = 0; wave < waveCount; wave += wavesPerLaunch)
            {
                int firstWave = realization * waveCount + wave;
                var kernel = new WaveSumKernel
                {
                    Points = points.SubView(firstNode),
                    Waves = waves.SubView(firstWave),
                    Amplitudes = amplitudes.SubView(firstWave),
                    Field = fields.SubView(realization * nodes.Count + firstNode),
                    Count = nodeCount,
                    WaveCount = Math.Min(wavesPerLaunch, waveCount - wave),
                };
                queue.Launch(Multiples.Groups(nodeCount, WaveSumKernel.PointsPerThread), kernel);
            }
        }

        return () =>
        {
            for (int realization = 0; realization < sets.Length; realization++)
            {
                for (int node = 0; node < nodes.Count; node += DeviceQueue.NodesPerLaunch)
                    Launch(realization, node);
            }
        };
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

    private static FixedWave ToFixed(Wave wave, FixedAxis[] axes)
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
