using System.Collections.Concurrent;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// One axis of the non-uniform FFT: <c>Count</c> nodes cut from the middle of a transform of <c>Length</c>. Waves are
/// spread onto a padded line, so that no footprint wraps; its margins are folded in afterward.
/// <code>
/// padded index   0 ... 3   | 4 ...  Length + 3 | Length + 4 ...
/// frequency     −4 ... −1  | 0 ...  Length − 1 | Length ...
/// </code>
/// </summary>
internal sealed class TransformAxis
{
    public const int Margin = SpreadingKernel.Width / 2;

    /// <summary>Two of the widest vectors of floats, which the last pass writes at a time.</summary>
    public const int NodesPerPairOfVectors = 32;

    /// <summary>A line must be longer than its two margins, and is a multiple of the window's width.</summary>
    private const int ShortestLength = 2 * SpreadingKernel.Width;

    /// <summary>A run has a few tile shapes. This bounds the memory of a program that makes many runs.</summary>
    private const int MostCached = 256;

    // Axes by their count of nodes. Planes and volumes have different windows. One cache keyed by a tuple would be
    // compiled at every start, some twenty methods; the code for an integer key is already there.
    private static readonly ConcurrentDictionary<int, TransformAxis> OfPlanes = new();
    private static readonly ConcurrentDictionary<int, TransformAxis> OfVolumes = new();

    private TransformAxis(int count, SpreadingKernel kernel)
    {
        Count = count;
        Length = LengthFor(count, kernel.Oversampling);
        Correction = new float[Multiples.RoundUp(count, NodesPerPairOfVectors)];
        for (int node = 0; node < count; node++)
        {
            double frequency = (double)(node - count / 2) / Length;
            Correction[node] = (float)(1 / kernel.Transform(frequency));
        }
    }

    public int Count { get; }

    public int Length { get; }

    /// <summary>Per node, the reciprocal of the window's transform. Zeros pad the last pair of vectors.</summary>
    public float[] Correction { get; }

    public static TransformAxis For(int count, bool volume)
    {
        ConcurrentDictionary<int, TransformAxis> cache = volume ? OfVolumes : OfPlanes;
        if (cache.Count > MostCached)
            cache.Clear();
        return cache.GetOrAdd(count, _ => new TransformAxis(count, SpreadingKernel.For(volume)));
    }

    /// <summary>The radices of a length, odd ones first; none if it has a prime factor above 5.</summary>
    public static int[] Radices(int length)
    {
        ReadOnlySpan<int> available = [5, 3, 4, 2];
        List<int> radices = [];
        int rest = length;
        foreach (int radix in available)
        {
            for (; rest % radix == 0; rest /= radix)
                radices.Add(radix);
        }
        return rest == 1 ? [.. radices] : [];
    }

    /// <summary>The output of a transform of some length that holds a node. The middle node is output 0.</summary>
    public static int Mode(int node, int count, int length) => (node - (count >> 1) + length) % length;

    /// <summary>How many padded frequencies waves can touch when they lie from 0 up to a highest one.</summary>
    public static int PaddedLength(int highestFrequency) => highestFrequency + 2 * Margin + 1;

    private static int LengthFor(int count, double oversampling)
    {
        int least = Math.Max(ShortestLength, (int)Math.Ceiling(count * oversampling));
        int length = Multiples.RoundUp(least, SpreadingKernel.Width);
        while (Radices(length).Length == 0)
            length += SpreadingKernel.Width;
        return length;
    }
}
