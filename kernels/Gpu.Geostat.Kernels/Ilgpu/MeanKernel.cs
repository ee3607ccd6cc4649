using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Adds each realization's mean. A thread is a value.</summary>
[Kernel]
internal struct MeanKernel
{
    public ArrayView<float> Fields;
    public ArrayView<float> Means;

    // The values in all realizations, and in one.
    public int Count;
    public int Nodes;

    public static void Run(MeanKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread < k.Count)
            k.Fields[thread] += k.Means[thread / k.Nodes];
    }
}
