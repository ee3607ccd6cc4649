using System.Numerics;
using System.Runtime.InteropServices;

namespace Gpu.Geostat.Numerics;

/// <summary>
/// Arithmetic on runs of float32. Every entry has the same bits, whether a vector or the remainder holds it.
/// </summary>
internal static class Floats
{
    /// <summary>sum += factor · term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> term, float factor)
    {
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(sum);
        ReadOnlySpan<Vector<float>> terms = MemoryMarshal.Cast<float, Vector<float>>(term)[..sums.Length];
        var factors = new Vector<float>(factor);
        for (int i = 0; i < sums.Length; i++)
            sums[i] += terms[i] * factors;
        for (int i = sums.Length * Vector<float>.Count; i < sum.Length; i++)
            sum[i] += term[i] * factor;
    }

    /// <summary>value = offset + factor · value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(Span<float> values, float factor, float offset)
    {
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        var factors = new Vector<float>(factor);
        var offsets = new Vector<float>(offset);
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] = vectors[i] * factors + offsets;
        for (int i = vectors.Length * Vector<float>.Count; i < values.Length; i++)
            values[i] = values[i] * factor + offset;
    }
}
