using System.Collections.Concurrent;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>One axis of the non-uniform FFT: <c>Count</c> nodes cut from the middle of a transform of <c>Length</c>.</summary>
internal sealed class TransformAxis
{
    /// <summary>Padded index e stands for frequency e − Margin, so that no wave's footprint wraps while it is spread.</summary>
    public const int Margin = SpreadingKernel.Width / 2;

    private static readonly ConcurrentDictionary<(int, bool), TransformAxis> Cache = new();

    private TransformAxis(int count, SpreadingKernel kernel)
    {
        Count = count;
        Length = LengthFor(count, kernel.Oversampling);
        // Zeros pad the last pair of SIMD vectors.
        Correction = new float[(count + 31) & ~31];
        for (int i = 0; i < count; i++)
            Correction[i] = (float)(1 / kernel.Transform((double)(i - count / 2) / Length));
    }

    public int Count { get; }

    public int Length { get; }

    /// <summary>Per node, the reciprocal of the window's transform.</summary>
    public float[] Correction { get; }

    public static TransformAxis For(int count, bool volume)
    {
        if (Cache.Count > 256)
            Cache.Clear();
        return Cache.GetOrAdd((count, volume), key => new TransformAxis(key.Item1, SpreadingKernel.For(key.Item2)));
    }

    /// <summary>The radices of a length, odd ones first.</summary>
    public static int[] Radices(int length)
    {
        List<int> radices = [];
        foreach (int radix in (ReadOnlySpan<int>)[5, 3, 4, 2])
        {
            for (; length % radix == 0; length /= radix)
                radices.Add(radix);
        }
        return length == 1 ? [.. radices] : [];
    }

    /// <summary>The output of the FFT that holds a node.</summary>
    public int Mode(int node) => (node - Count / 2 + Length) % Length;

    /// <summary>How many padded frequencies waves can touch; the last axis needs only the non-negative half.</summary>
    public int PaddedLength(bool half) => (half ? Length / 2 : Length) + 2 * Margin + 1;

    private static int LengthFor(int count, double oversampling)
    {
        int length = Math.Max(16, ((int)Math.Ceiling(count * oversampling) + 7) & ~7);
        while (Radices(length).Length == 0)
            length += 8;
        return length;
    }
}
