using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>One Stockham stage of an inverse FFT along the middle axis of a complex array [outer][Length][Inner]; a thread is a butterfly.</summary>
[Kernel]
internal struct FftStageKernel
{
    public ArrayView<float> Source, Destination;

    /// <summary>exp(2πi j / Length).</summary>
    public ArrayView<float> Roots;

    /// <summary><c>Done</c> is the product of the radices of earlier stages.</summary>
    public int Butterflies, Length, Inner, Radix, Done;

    public static void Run(FftStageKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Butterflies)
            return;
        int span = k.Length / k.Radix, line = thread / k.Inner, outer = line / span, j = line - outer * span, offset = j % k.Done;
        int origin = outer * k.Length * k.Inner + (thread - line * k.Inner), turn = offset * (span / k.Done);
        int from = origin + j * k.Inner, fromStep = span * k.Inner, to = origin + ((j - offset) * k.Radix + offset) * k.Inner;

        // Inputs beyond the radix are zero, which lets one body serve radices 2 to 5 from registers.
        Pair a = Read(k.Source, from), b = Read(k.Source, from + fromStep), c = default, d = default, e = default;
        if (k.Radix > 2)
            c = Read(k.Source, from + 2 * fromStep);
        if (k.Radix > 3)
            d = Read(k.Source, from + 3 * fromStep);
        if (k.Radix > 4)
            e = Read(k.Source, from + 4 * fromStep);
        for (int output = 0; output < k.Radix; output++, turn += span, to += k.Done * k.Inner)
        {
            Pair root = Read(k.Roots, turn);
            Pair sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(MultiplyAdd(e, root, d), root, c), root, b), root, a);
            k.Destination[2 * to] = sum.Real;
            k.Destination[2 * to + 1] = sum.Imaginary;
        }
    }

    private static Pair Read(ArrayView<float> array, int index) => new() { Real = array[2 * index], Imaginary = array[2 * index + 1] };

    private static Pair MultiplyAdd(Pair a, Pair b, Pair c) =>
        new() { Real = a.Real * b.Real - a.Imaginary * b.Imaginary + c.Real, Imaginary = a.Real * b.Imaginary + a.Imaginary * b.Real + c.Imaginary };

    internal struct Pair
    {
        public float Real, Imaginary;
    }
}
