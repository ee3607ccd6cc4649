using System.Numerics;

namespace Gpu.Geostat.Numerics;

/// <summary>Arithmetic on runs of float32. Every entry has the same bits, whether a vector or the remainder holds it.</summary>
internal static class Floats
{
    /// <summary>sum += factor · term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> term, float factor)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= sum.Length; i += Vector<float>.Count)
            (new Vector<float>(sum[i..]) + new Vector<float>(term[i..]) * factor).CopyTo(sum[i..]);
        for (; i < sum.Length; i++)
            sum[i] += term[i] * factor;
    }

    /// <summary>value = offset + factor · value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(Span<float> values, float factor, float offset)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= values.Length; i += Vector<float>.Count)
            (new Vector<float>(values[i..]) * factor + new Vector<float>(offset)).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = values[i] * factor + offset;
    }
}
