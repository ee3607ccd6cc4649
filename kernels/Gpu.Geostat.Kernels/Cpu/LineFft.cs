using System.Collections.Concurrent;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// An in-place inverse FFT of one line per SIMD lane; an element is a vector of real parts followed by one of imaginary
/// parts. Decimation in frequency leaves the output in digit-reversed order, which the reader undoes as it crops.
/// </summary>
internal sealed unsafe class LineFft
{
    /// <summary>Blocks up to this length fit the first-level cache, and run all their remaining stages at once.</summary>
    private const int CachedLength = 256;

    private static readonly ConcurrentDictionary<int, LineFft> Cache = new();

    private readonly int[] _radices;
    private readonly float[][] _twiddles;

    private LineFft(int length)
    {
        _radices = TransformAxis.Radices(length);
        _twiddles = new float[_radices.Length][];
        Length = length;
        for (int stage = 0, n = length; stage < _radices.Length; n /= _radices[stage++])
        {
            int others = _radices[stage] - 1;
            float[] twiddles = _twiddles[stage] = new float[2 * others * (n / _radices[stage])];
            for (int i = 0; 2 * i < twiddles.Length; i++)
            {
                var (sine, cosine) = double.SinCosPi(2.0 * (i / others) * (i % others + 1) / n);
                (twiddles[2 * i], twiddles[2 * i + 1]) = ((float)cosine, (float)sine);
            }
        }

        Positions = new int[length];
        for (int mode = 0; mode < length; mode++)
        {
            for (int stage = 0, n = length, rest = mode; stage < _radices.Length; rest /= _radices[stage++])
                Positions[mode] += rest % _radices[stage] * (n /= _radices[stage]);
        }
    }

    public int Length { get; }

    /// <summary>Where each output ends up.</summary>
    public int[] Positions { get; }

    public static LineFft For(int length) => Cache.GetOrAdd(length, n => new LineFft(n));

    public void Run<TV>(TV* line)
        where TV : unmanaged, ILanes<TV, float> => Run(line, Length, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<TV>(TV* block, int length, int stage)
        where TV : unmanaged, ILanes<TV, float>
    {
        for (int n = length; stage < _radices.Length; n /= _radices[stage++])
        {
            int radix = _radices[stage];
            fixed (float* twiddles = _twiddles[stage])
                Butterflies<TV>.Stage(radix, block, block + 2 * length, n / radix, twiddles);
            if (length <= CachedLength)
                continue;
            for (int part = 0; part < radix; part++)
                Run(block + 2 * part * (length / radix), length / radix, stage + 1);
            return;
        }
    }
}
