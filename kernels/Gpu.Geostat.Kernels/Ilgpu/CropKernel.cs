using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Keeps the <c>Count</c> central modes of the middle axis of [outer][Length][Inner], and divides by the window's
/// transform. A thread is an output.
/// </summary>
[Kernel]
internal struct CropKernel
{
    public ArrayView<ComplexFloat> Source;
    public ArrayView<ComplexFloat> Destination;
    public ArrayView<float> Correction;
    public int Outputs;
    public int Length;
    public int Count;
    public int Inner;

    public static void Run(CropKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Outputs)
            return;
        int line = thread / k.Inner;
        int inner = thread - line * k.Inner;
        int outer = line / k.Count;
        int node = line - outer * k.Count;

        int mode = TransformAxis.Mode(node, k.Count, k.Length);
        ComplexFloat value = k.Source[(outer * k.Length + mode) * k.Inner + inner];
        float correction = k.Correction[node];
        k.Destination[thread] = new ComplexFloat(value.Real * correction, value.Imaginary * correction);
    }
}
