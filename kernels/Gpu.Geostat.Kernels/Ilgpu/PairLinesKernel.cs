using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Joins the half spectra P and Q of two neighboring real lines into one full line, (P + iQ)(k) + (P* + iQ*)(−k). A
/// thread is an output.
/// </summary>
[Kernel]
internal struct PairLinesKernel
{
    /// <summary>[padded frequency][Lines].</summary>
    public ArrayView<ComplexFloat> Source;

    /// <summary>[Length][Pairs].</summary>
    public ArrayView<ComplexFloat> Destination;
    public int Length;
    public int Lines;
    public int Pairs;

    public static void Run(PairLinesKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        int frequency = thread / k.Pairs;
        if (frequency >= k.Length)
            return;

        // An odd last line is paired with itself, and that half of the result is not read.
        int firstLine = 2 * (thread - frequency * k.Pairs);
        int secondLine = Math.Min(firstLine + 1, k.Lines - 1);
        int paddedLength = TransformAxis.PaddedLength(k.Length >> 1);
        ComplexFloat sum = default;
        for (int side = 1; side >= -1; side -= 2)
        {
            // Every padded row that aliases this frequency, or on the other side its negative.
            int firstRow = (side * frequency + TransformAxis.Margin + k.Length) % k.Length;
            for (int row = firstRow; row < paddedLength; row += k.Length)
            {
                ComplexFloat p = k.Source[row * k.Lines + firstLine];
                ComplexFloat q = k.Source[row * k.Lines + secondLine];
                sum.Real += p.Real - side * q.Imaginary;
                sum.Imaginary += q.Real + side * p.Imaginary;
            }
        }
        k.Destination[thread] = sum;
    }
}
