using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels;

/// <summary>
/// The terms of a field at a few points, on the host's threads.
/// </summary>
internal static class HostFields
{
    /// <summary>The sum of the waves at each point, in float64.</summary>
    public static double[] WavesAt(Processor processor, WaveSet waves, PointCloud points) =>
        DirectWaveSum.Precise(processor, waves, points);

    /// <summary>
    /// The same, with the rounding errors of float32 if those do no harm, which is several times faster.
    /// </summary>
    public static double[] WavesAt(Processor processor, WaveSet waves, PointCloud points, bool float32Suffices)
    {
        if (!float32Suffices)
            return WavesAt(processor, waves, points);
        return Array.ConvertAll(TermsAt(processor, new FieldTerms(Means: [0]) { Waves = [waves] }, points), value =>
            (double)value
        );
    }

    /// <summary>One realization's terms at each point, in float32.</summary>
    public static float[] TermsAt(Processor processor, FieldTerms terms, PointCloud points)
    {
        var values = new float[points.Count];
        using var field = new CpuField(processor, terms, points);
        field.Finish(values);
        return values;
    }

    /// <summary>Adds standard noise to the values of the nodes from one on.</summary>
    public static void AddNoise(ulong key, NodeCodes codes, int firstNode, Span<float> values) =>
        NuggetNoise.Add(key, deviation: 1, codes, firstNode, values);

    /// <summary>Replaces Gaussian values by their images.</summary>
    public static void Map(ValueMap map, Span<float> values) => ValueMapping.Apply(map, values);
}
