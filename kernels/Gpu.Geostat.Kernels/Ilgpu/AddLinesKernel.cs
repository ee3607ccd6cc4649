using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Crops and corrects the last axis, and adds the two real lines of each pair to the field. A thread is a node.
/// </summary>
[Kernel]
internal struct AddLinesKernel
{
    /// <summary>
    /// Complex [Length][Pairs] read as floats, so that a row holds the lines in their order, each at twice its value.
    /// </summary>
    public ArrayView<float> Source;
    public ArrayView<float> Field;
    public ArrayView<float> Correction;
    public int Nodes;
    public int Length;
    public int Count;
    public int Lines;
    public int Pairs;

    public static void Run(AddLinesKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Nodes)
            return;
        int alongLast = thread / k.Lines;
        int line = thread - alongLast * k.Lines;
        int mode = TransformAxis.Mode(alongLast, k.Count, k.Length);
        k.Field[thread] += 0.5f * k.Correction[alongLast] * k.Source[2 * k.Pairs * mode + line];
    }
}
