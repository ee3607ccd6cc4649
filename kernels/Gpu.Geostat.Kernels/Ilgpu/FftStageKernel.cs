using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// One Stockham stage of an inverse FFT along the middle axis of a complex array [outer][Length][Inner]; a thread is a
/// butterfly.
/// </summary>
[Kernel]
internal struct FftStageKernel
{
    public ArrayView<ComplexFloat> Source;
    public ArrayView<ComplexFloat> Destination;

    /// <summary>exp(2πi j / Length).</summary>
    public ArrayView<ComplexFloat> Roots;
    public int Butterflies;
    public int Length;
    public int Inner;
    public int Radix;

    /// <summary>The product of the radices of earlier stages.</summary>
    public int Done;

    public static void Run(FftStageKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Butterflies)
            return;
        int perLine = k.Length / k.Radix;
        int row = thread / k.Inner;
        int outer = row / perLine;
        int butterfly = row - outer * perLine;
        int lineStart = outer * k.Length * k.Inner + (thread - row * k.Inner);

        // Inputs beyond the radix are zero, which lets one body serve radices 2 to 5 from registers.
        int from = lineStart + butterfly * k.Inner;
        int fromStep = perLine * k.Inner;
        ComplexFloat a = k.Source[from];
        ComplexFloat b = k.Source[from + fromStep];
        ComplexFloat c = default;
        ComplexFloat d = default;
        ComplexFloat e = default;
        if (k.Radix > 2)
            c = k.Source[from + 2 * fromStep];
        if (k.Radix > 3)
            d = k.Source[from + 3 * fromStep];
        if (k.Radix > 4)
            e = k.Source[from + 4 * fromStep];

        // Each output is a polynomial in one root of unity, which is its twiddle and its turn of the butterfly at once.
        int offset = butterfly % k.Done;
        int turn = offset * (perLine / k.Done);
        int to = lineStart + ((butterfly - offset) * k.Radix + offset) * k.Inner;
        for (int output = 0; output < k.Radix; output++)
        {
            ComplexFloat root = k.Roots[turn];
            k.Destination[to] = e.MultiplyAdd(root, d).MultiplyAdd(root, c).MultiplyAdd(root, b).MultiplyAdd(root, a);
            turn += perLine;
            to += k.Done * k.Inner;
        }
    }
}
