using Gpu.Geostat.Kernels.Algebra;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>What one group of threads does: some nodes of one leaf of a hierarchical sum.</summary>
internal struct LeafPart
{
    // The leaf's first column, row and level, and its width and height. Scattered nodes are one row.
    public int StartX;
    public int StartY;
    public int StartZ;
    public int CountX;
    public int CountY;

    // The group's first node within the leaf, and the end of the leaf's.
    public int First;
    public int End;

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
/// Adds the leaves of one structure's hierarchical sum for four realizations, a node per thread: the far field's
/// Chebyshev series, and the near sites. All threads of a group read the same terms and sites, so no shared memory is
/// needed.
/// </summary>
[Kernel]
internal struct LeafSumKernel
{
    public const int Batch = ColumnBlock.Step;

    // By group.
    public ArrayView<LeafPart> Parts;
    public ArrayView<SplitPoint> Middles;

    /// <summary>
    /// Scattered nodes leaf by leaf. For a lattice, entry i has the x of column i, the y of row i and so on.
    /// </summary>
    public ArrayView<SplitPoint> Places;

    /// <summary>The number of each scattered node.</summary>
    public ArrayView<int> Nodes;

    /// <summary>The lattice's columns and rows; 0 for scattered nodes.</summary>
    public int Columns;
    public int Rows;

    public ArrayView<int> Near;
    public ArrayView<SplitPoint> Sites;

    // Rows of Width floats, from the first of the four realizations on: by site times the sill, and by term.
    public ArrayView<float> Weights;
    public ArrayView<float> Terms;
    public int Width;

    // The structure's metric on lags between places, and its ProfileTable.
    public float XX;
    public float XY;
    public float XZ;
    public float YY;
    public float YZ;
    public float ZZ;
    public ArrayView<float> Table;

    /// <summary>The first realization's values; each next one lies <see cref="FieldStride"/> later.</summary>
    public ArrayView<float> Fields;
    public int FieldStride;

    /// <summary>The realizations that are left, which may be fewer than four.</summary>
    public int Realizations;

    public static void Run(LeafSumKernel k)
    {
        LeafPart part = k.Parts[Grid.IdxX];
        int index = part.First + Group.IdxX;
        if (index >= part.End)
            return;

        int column = part.StartX + index % part.CountX;
        SplitPoint here = k.Places[column];
        int node;
        if (k.Columns == 0)
        {
            node = k.Nodes[column];
        }
        else
        {
            int row = part.StartY + index / part.CountX % part.CountY;
            int level = part.StartZ + index / part.CountX / part.CountY;
            here.Y = k.Places[row].Y;
            here.LostY = k.Places[row].LostY;
            here.Z = k.Places[level].Z;
            here.LostZ = k.Places[level].LostZ;
            node = (level * k.Rows + row) * k.Columns + column;
        }

        // The far field.
        FourTotals totals = default;
        DeviceLag fromMiddle = here.From(k.Middles[Grid.IdxX]);
        int term = part.FirstTerm * k.Width;
        var alongZ = new ChebyshevSteps(fromMiddle.Z * part.ScaleZ);
        for (int z = 0; z < part.OrderZ; z++, alongZ.Next())
        {
            var alongY = new ChebyshevSteps(fromMiddle.Y * part.ScaleY);
            for (int y = 0; y < part.OrderY; y++, alongY.Next())
            {
                var alongX = new ChebyshevSteps(fromMiddle.X * part.ScaleX);
                for (int x = 0; x < part.OrderX; x++, alongX.Next(), term += k.Width)
                {
                    float basis = alongX.Value * alongY.Value * alongZ.Value;
                    totals.Add(basis, k.Terms[term], k.Terms[term + 1], k.Terms[term + 2], k.Terms[term + 3]);
                }
            }
        }

        // The near sites.
        for (int near = part.FirstNear; near < part.EndNear; near++)
        {
            int site = k.Near[near];
            DeviceLag lag = here.From(k.Sites[site]);
            var scaled = new DeviceLag
            {
                X = k.XX * lag.X + k.XY * lag.Y + k.XZ * lag.Z,
                Y = k.YY * lag.Y + k.YZ * lag.Z,
                Z = k.ZZ * lag.Z,
            };
            float correlation = CovarianceSumKernel.Correlation(k.Table, scaled.SquaredLength());
            int at = site * k.Width;
            totals.Add(correlation, k.Weights[at], k.Weights[at + 1], k.Weights[at + 2], k.Weights[at + 3]);
        }

        totals.AddTo(k.Fields, node, k.FieldStride, k.Realizations);
    }
}

/// <summary>
/// T₀(t), T₁(t) and so on, by Tₙ₊₁ = 2t Tₙ − Tₙ₋₁. It needs no array, which a device would keep in slow memory.
/// </summary>
internal struct ChebyshevSteps(float t)
{
    public float Value = 1;
    private readonly float _twice = 2 * t;

    /// <summary>T₋₁ is T₁.</summary>
    private float _before = t;

    public void Next()
    {
        float next = _twice * Value - _before;
        _before = Value;
        Value = next;
    }
}
