using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Keeps the <c>Count</c> central modes of the middle axis of [outer][Length][Inner], and divides by the window's transform.</summary>
[Kernel]
internal struct CropKernel
{
    public ArrayView<float> Source, Destination, Correction;
    public int Outputs, Length, Count, Inner;

    public static void Run(CropKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Outputs)
            return;
        int line = thread / k.Inner, outer = line / k.Count, node = line - outer * k.Count;
        int from = (outer * k.Length + (node - (k.Count >> 1) + k.Length) % k.Length) * k.Inner + (thread - line * k.Inner);
        k.Destination[2 * thread] = k.Source[2 * from] * k.Correction[node];
        k.Destination[2 * thread + 1] = k.Source[2 * from + 1] * k.Correction[node];
    }
}

/// <summary>Joins the half spectra P and Q of two neighboring real lines into one full line, (P + iQ)(k) + (P* + iQ*)(−k).</summary>
[Kernel]
internal struct PairLinesKernel
{
    /// <summary>From [padded frequency][Lines] to [Length][Pairs].</summary>
    public ArrayView<float> Source, Destination;
    public int Length, Lines, Pairs;

    public static void Run(PairLinesKernel k)
    {
        int thread = Grid.GlobalIndex.X, frequency = thread / k.Pairs, p = 2 * (thread - frequency * k.Pairs), q = Math.Min(p + 1, k.Lines - 1);
        if (frequency >= k.Length)
            return;
        int padded = (k.Length >> 1) + 2 * TransformAxis.Margin + 1;
        float real = 0, imaginary = 0;
        for (int side = 1; side >= -1; side -= 2)
        {
            for (int row = (side * frequency + TransformAxis.Margin + k.Length) % k.Length; row < padded; row += k.Length)
            {
                real += k.Source[2 * (row * k.Lines + p)] - side * k.Source[2 * (row * k.Lines + q) + 1];
                imaginary += k.Source[2 * (row * k.Lines + q)] + side * k.Source[2 * (row * k.Lines + p) + 1];
            }
        }
        k.Destination[2 * thread] = real;
        k.Destination[2 * thread + 1] = imaginary;
    }
}

/// <summary>Crops and corrects the last axis, and adds the two real lines of each pair to the field.</summary>
[Kernel]
internal struct AddLinesKernel
{
    public ArrayView<float> Source, Field, Correction;
    public int Nodes, Length, Count, Lines, Pairs;

    public static void Run(AddLinesKernel k)
    {
        int thread = Grid.GlobalIndex.X, node = thread / k.Lines;
        if (thread < k.Nodes)
            k.Field[thread] += 0.5f * k.Correction[node] * k.Source[2 * k.Pairs * ((node - (k.Count >> 1) + k.Length) % k.Length) + (thread - node * k.Lines)];
    }
}
