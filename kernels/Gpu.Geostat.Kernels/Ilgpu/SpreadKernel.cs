using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Spreads waves onto the half spectra of some realizations. A thread takes one tap of the window over a run of waves,
/// so its work is the same for any model. The sums are integers, whose atomic additions give the same bits in any
/// order. Waves come sorted by cell, so where many share one, a whole run costs each thread a single addition.
/// <code>thread   | run of waves | tap along z, in a volume | tap along y | tap along x |</code>
/// </summary>
[Kernel]
internal struct SpreadKernel
{
    public const int WavesPerRun = 32;

    /// <summary>The window is 2³ cells wide.</summary>
    public const int BitsPerTap = 3;

    private const int TapMask = SpreadingKernel.Width - 1;

    /// <summary>[realization][wave].</summary>
    public ArrayView<PlacedWave> Waves;

    /// <summary>By realization, the scale of its <see cref="FixedSum"/>.</summary>
    public ArrayView<float> Scales;

    /// <summary>The window's table.</summary>
    public ArrayView<float> Table;

    /// <summary>
    /// [realization][last, from 0 to half of its length][middle][x][real, imaginary], and zero on entry.
    /// </summary>
    public ArrayView<long> Spectra;

    // The lengths of the transforms. A plane has no middle axis, and 1 stands for that.
    public int LengthX;
    public int MiddleLength;
    public int LastLength;

    public int Realizations;
    public int WaveCount;
    public int RunCount;

    /// <summary>The bits of a thread's number that tell its tap.</summary>
    public int TapBits;
    public int FirstGroup;

    public static void Run(SpreadKernel k)
    {
        int thread = (k.FirstGroup + Grid.IdxX) * KernelAttribute.GroupSize + Group.IdxX;
        int run = thread >> k.TapBits;
        int realization = run / k.RunCount;
        if (realization >= k.Realizations)
            return;

        bool isVolume = k.MiddleLength > 1;
        int tapX = thread & TapMask;
        int tapY = (thread >> BitsPerTap) & TapMask;
        int tapZ = isVolume ? (thread >> (2 * BitsPerTap)) & TapMask : 0;
        int firstOfSet = realization * k.WaveCount;
        int first = firstOfSet + (run - realization * k.RunCount) * WavesPerRun;
        int end = Math.Min(first + WavesPerRun, firstOfSet + k.WaveCount);

        ComplexFloat sum = default;
        for (int i = first; i < end; i++)
        {
            PlacedWave wave = k.Waves[i];
            float weight = Window(k.Table, wave.RowX, tapX) * Window(k.Table, wave.RowY, tapY);
            if (isVolume)
                weight *= Window(k.Table, wave.RowZ, tapZ);
            sum = sum.Plus(new ComplexFloat(wave.Real, wave.Imaginary).Times(weight));

            PlacedWave next = k.Waves[Math.Min(i + 1, end - 1)];
            int cellsDiffer = (next.CellX ^ wave.CellX) | (next.CellY ^ wave.CellY) | (next.CellZ ^ wave.CellZ);
            if (cellsDiffer == 0 && i + 1 < end)
                continue;

            int x = wave.CellX + tapX - TransformAxis.Margin;
            int y = wave.CellY + tapY - TransformAxis.Margin;
            int z = wave.CellZ + tapZ - TransformAxis.Margin;
            k.AddTo(realization, x, middle: isVolume ? y : 0, last: isVolume ? z : y, sum);
            sum = default;
        }
    }

    /// <summary>One weight, interpolated between two rows of the table.</summary>
    private static float Window(ArrayView<float> table, float row, int tap)
    {
        int whole = (int)row;
        int at = SpreadingKernel.Padding + whole * SpreadingKernel.RowStride + tap;
        float below = table[at];
        return below + (row - whole) * (table[at + SpreadingKernel.RowStride] - below);
    }

    /// <summary>
    /// A frequency that may lie up to a length and a margin from 0, brought into the transform's range.
    /// </summary>
    private static int Wrapped(int frequency, int length) => (frequency + 2 * length) % length;

    /// <summary>
    /// Only the real part of the transform is kept, so a term that falls outside the half spectrum counts as its
    /// conjugate at the opposite frequency.
    /// </summary>
    private readonly void AddTo(int realization, int x, int middle, int last, ComplexFloat term)
    {
        int half = LastLength >> 1;
        int side = last < 0 || last > half ? -1 : 1;
        int row = realization * (half + 1) + Wrapped(side * last, LastLength);
        int line = row * MiddleLength + Wrapped(side * middle, MiddleLength);
        int cell = line * LengthX + Wrapped(side * x, LengthX);

        float scale = Scales[realization];
        Atomic.Add(ref Spectra[2 * cell], (long)FixedSum.InUnits(term.Real, scale));
        Atomic.Add(ref Spectra[2 * cell + 1], (long)FixedSum.InUnits(side * term.Imaginary, scale));
    }
}
