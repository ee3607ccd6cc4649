using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Adds a <see cref="LinearTrend"/>. A thread is a value.</summary>
[Kernel]
internal struct TrendKernel
{
    public ArrayView<float> Fields;

    /// <summary>By realization, the trend's terms along the axes.</summary>
    public ArrayView<float> Terms;

    /// <summary>The values in all realizations.</summary>
    public int Count;

    // The lattice's shape.
    public int Columns;
    public int Rows;
    public int Levels;

    public static void Run(TrendKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Count)
            return;
        int rowsBefore = thread / k.Columns;
        int levelsBefore = rowsBefore / k.Rows;
        int realization = levelsBefore / k.Levels;

        int first = realization * (k.Columns + k.Rows + k.Levels);
        float ofColumn = k.Terms[first + thread % k.Columns];
        float ofRow = k.Terms[first + k.Columns + rowsBefore % k.Rows];
        float ofLevel = k.Terms[first + k.Columns + k.Rows + levelsBefore % k.Levels];
        k.Fields[thread] += ofColumn + ofRow + ofLevel;
    }
}
