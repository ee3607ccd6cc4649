using System.Collections.Concurrent;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// An in-place inverse FFT of one line per SIMD lane. Decimation in frequency leaves the output in digit-reversed
/// order, which the reader undoes as it crops.
/// </summary>
internal sealed unsafe class LineFft
{
    /// <summary>
    /// Blocks up to this length fit the first-level cache, and run all their remaining stages at once.
    /// </summary>
    private const int CachedLength = 256;

    private static readonly ConcurrentDictionary<int, LineFft> Cache = new();

    private readonly int[] _radices;
    private readonly float[][] _twiddles;

    private LineFft(int length)
    {
        Length = length;
        _radices = TransformAxis.Radices(length);
        _twiddles = new float[_radices.Length][];
        int blockLength = length;
        foreach ((int stage, int radix) in _radices.Index())
        {
            _twiddles[stage] = TwiddlesOf(blockLength, radix);
            blockLength /= radix;
        }
        Positions = [.. Enumerable.Range(0, length).Select(ReverseDigits)];
    }

    public int Length { get; }

    /// <summary>Where each output ends up.</summary>
    public int[] Positions { get; }

    public static LineFft For(int length) => Cache.GetOrAdd(length, key => new LineFft(key));

    public void Run<TV>(ComplexLanes<TV>* line)
        where TV : unmanaged, ILanes<TV, float> => Run(line, Length, firstStage: 0);

    /// <summary>
    /// For each butterfly j of a block and each of its outputs k from 1 on, the cosine and the sine of 2π j k / length.
    /// </summary>
    private static float[] TwiddlesOf(int blockLength, int radix)
    {
        List<float> twiddles = [];
        for (int butterfly = 0; butterfly < blockLength / radix; butterfly++)
        {
            for (int output = 1; output < radix; output++)
            {
                (double sine, double cosine) = double.SinCosPi(2.0 * butterfly * output / blockLength);
                twiddles.Add((float)cosine);
                twiddles.Add((float)sine);
            }
        }
        return [.. twiddles];
    }

    /// <summary>
    /// Each stage takes the lowest digit that is left of an output's number, and sends it to that sub-block.
    /// </summary>
    private int ReverseDigits(int output)
    {
        int position = 0;
        int blockLength = Length;
        foreach (int radix in _radices)
        {
            blockLength /= radix;
            position += output % radix * blockLength;
            output /= radix;
        }
        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<TV>(ComplexLanes<TV>* block, int length, int firstStage)
        where TV : unmanaged, ILanes<TV, float>
    {
        int step = length;
        for (int stage = firstStage; stage < _radices.Length; stage++)
        {
            int radix = _radices[stage];
            step /= radix;
            fixed (float* twiddles = _twiddles[stage])
                Butterflies<TV>.Stage(radix, block, block + length, step, twiddles);
            if (length <= CachedLength)
                continue;

            // A long block goes on depth first, so that each part stays in the cache until it is done.
            for (int part = 0; part < radix; part++)
                Run(block + part * step, step, stage + 1);
            return;
        }
    }
}
