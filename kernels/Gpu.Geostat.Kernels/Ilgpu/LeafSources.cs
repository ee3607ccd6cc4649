using Gpu.Geostat.Kernels.Algebra;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>One leaf of a hierarchical sum. Its nodes come in parts, of which a group of threads takes one.</summary>
internal struct DeviceLeaf
{
    // Its first column, row and level, and its width and height. Scattered nodes are one row.
    public int StartX;
    public int StartY;
    public int StartZ;
    public int CountX;
    public int CountY;

    // The number of its first part. On a lattice a part is a patch 2 ^ WidthBits wide, and so many cover a level.
    public int FirstPart;
    public int WidthBits;
    public int PatchesX;
    public int PatchesY;

    // The far field: its terms along each axis, which are 0 if there is none, and the row of its first coefficient.
    public int OrderX;
    public int OrderY;
    public int OrderZ;
    public int FirstTerm;

    // From a place less the far field's middle to the range from −1 to 1.
    public float ScaleX;
    public float ScaleY;
    public float ScaleZ;

    // Where its near sites stand in the list of all.
    public int FirstNear;
    public int EndNear;
}

/// <summary>
/// What the leaves' kernels share: one structure's far fields and near sites, and the fields that they add to. All
/// threads of a group read the same sites, so those need no shared memory.
/// <code>group   | part, from the launch's first | batch of four realizations |</code>
/// </summary>
internal struct LeafSources
{
    public const int Batch = ColumnBlock.Step;

    public ArrayView<int> LeafOfPart;

    // By leaf.
    public ArrayView<DeviceLeaf> Leaves;
    public ArrayView<SplitPoint> Middles;

    public ArrayView<int> Near;
    public ArrayView<SplitPoint> Sites;

    // Rows of Width floats, with a column for each realization: by site times the sill, and by term.
    public ArrayView<float> Weights;
    public ArrayView<float> Terms;

    /// <summary>The structure's <see cref="Contracts.ProfileTable"/>.</summary>
    public ArrayView<float> Table;

    /// <summary>The first realization's values; each next one lies <see cref="FieldStride"/> later.</summary>
    public ArrayView<float> Fields;
    public int FieldStride;
    public int Width;
    public int Realizations;
    public int Batches;
    public int FirstPart;

    /// <summary>The structure's, on lags between places.</summary>
    public DeviceMetric Metric;

    /// <summary>The part that this group takes.</summary>
    public readonly int Part => FirstPart + Grid.IdxX / Batches;

    /// <summary>The first of the four realizations that this group takes.</summary>
    public readonly int FirstRealization => Grid.IdxX % Batches * Batch;

    /// <summary>Adds a leaf's near sites to a node's far fields, and all of it to the fields.</summary>
    public readonly void Finish(FourTotals totals, DeviceLeaf leaf, SplitPoint here, int node)
    {
        int realization = FirstRealization;
        for (int near = leaf.FirstNear; near < leaf.EndNear; near++)
        {
            int site = Near[near];
            DeviceLag scaled = Metric.Apply(here.From(Sites[site]));
            float correlation = CovarianceSumKernel.Correlation(Table, scaled.SquaredLength());
            int at = site * Width + realization;
            totals.Add(correlation, Weights[at], Weights[at + 1], Weights[at + 2], Weights[at + 3]);
        }
        totals.AddTo(Fields, realization * FieldStride + node, FieldStride, Realizations - realization);
    }
}
