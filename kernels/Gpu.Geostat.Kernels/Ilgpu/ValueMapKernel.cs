using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Applies a <see cref="ValueMap"/>: the cell narrows the search to a knot or two. A thread is a value.
/// </summary>
[Kernel]
internal struct ValueMapKernel
{
    public ArrayView<float> Fields;
    public int Count;

    // The map's members of the same names. Whole is 1 or 0, since a kernel takes no bool.
    public ArrayView<float> Knots;
    public ArrayView<float> Values;
    public ArrayView<int> FirstKnots;
    public int Whole;
    public float CellsPerUnit;

    public static void Run(ValueMapKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Count)
            return;
        float gaussian = k.Fields[thread];
        float position = gaussian * k.CellsPerUnit + ValueMap.Cells / 2;
        int cell = (int)Math.Min(Math.Max(position, 1f), ValueMap.Cells - 1f);

        // Rounding may have carried the position into the next cell, so the search starts a cell early.
        int low = k.FirstKnots[cell - 1];
        int high = k.FirstKnots[cell + 1];
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            if (k.Knots[middle] <= gaussian)
                low = middle;
            else
                high = middle - 1;
        }

        float share = (gaussian - k.Knots[low]) / (k.Knots[low + 1] - k.Knots[low]);
        float value = k.Values[low] + (k.Values[low + 1] - k.Values[low]) * share;
        k.Fields[thread] = k.Whole != 0 ? (int)(value + 0.5f) : value;
    }
}
