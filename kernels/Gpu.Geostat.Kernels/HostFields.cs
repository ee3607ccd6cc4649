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

    /// <summary>One realization's terms at each point, in float32.</summary>
    public static float[] TermsAt(Processor processor, FieldTerms terms, PointCloud points)
    {
        var values = new float[points.Count];
        using var field = new CpuField(processor, terms, points);
        field.Finish(values);
        return values;
    }
}
