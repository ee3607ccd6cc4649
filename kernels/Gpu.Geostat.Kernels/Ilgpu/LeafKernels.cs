using Gpu.Geostat.Kernels.Interpolation;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Adds the leaves of one structure's hierarchical sum on a lattice: each one's Chebyshev series, and its near sites. A
/// group takes a patch of one level of a leaf, for four realizations, a node per thread. It sums the series along z and
/// then along y in shared memory, which leaves each node only the terms along x.
/// </summary>
[Kernel]
internal struct LatticeLeafKernel
{
    /// <summary>A patch is at least 2⁴ nodes wide, so it has at most eight rows.</summary>
    public const int LeastWidthBits = 4;

    private const int MostRows = KernelAttribute.GroupSize >> LeastWidthBits;
    private const int Batch = LeafSources.Batch;

    public LeafSources Sources;

    /// <summary>Entry i has the x of column i, the y of row i, and the z of level i.</summary>
    public ArrayView<SplitPoint> Places;
    public int Columns;
    public int Rows;

    public static void Run(LatticeLeafKernel k)
    {
        // [y term][x term][realization], and [row][x term][realization].
        ArrayView<float> ofLevel = SharedMemory.Allocate<float>(Orders.Most * Orders.Most * Batch);
        ArrayView<float> ofRows = SharedMemory.Allocate<float>(MostRows * Orders.Most * Batch);

        LeafSources sources = k.Sources;
        int realization = sources.FirstRealization;
        DeviceLeaf leaf = sources.Leaves[sources.LeafOfPart[sources.Part]];
        SplitPoint middle = sources.Middles[sources.LeafOfPart[sources.Part]];

        // Patches run along x, then y, then z. Threads beyond the leaf repeat its edge, to reach the barriers.
        int patch = sources.Part - leaf.FirstPart;
        int patchWidth = 1 << leaf.WidthBits;
        int patchHeight = KernelAttribute.GroupSize >> leaf.WidthBits;
        int columnInPatch = Group.IdxX & (patchWidth - 1);
        int rowInPatch = Group.IdxX >> leaf.WidthBits;
        int columnInLeaf = patch % leaf.PatchesX * patchWidth + columnInPatch;
        int rowInLeaf = patch / leaf.PatchesX % leaf.PatchesY * patchHeight + rowInPatch;
        int column = leaf.StartX + Math.Min(columnInLeaf, leaf.CountX - 1);
        int row = leaf.StartY + Math.Min(rowInLeaf, leaf.CountY - 1);
        int level = leaf.StartZ + patch / leaf.PatchesX / leaf.PatchesY;
        SplitPoint here = k.PlaceOf(column, row, level);
        DeviceLag fromMiddle = here.From(middle);

        int rowLength = leaf.OrderX * Batch;
        int levelTerms = leaf.OrderX * leaf.OrderY;
        for (int i = Group.IdxX; i < levelTerms * Batch; i += KernelAttribute.GroupSize)
        {
            int first = (leaf.FirstTerm + i / Batch) * sources.Width + realization + (i & (Batch - 1));
            ofLevel[i] = Series(
                sources.Terms,
                first,
                levelTerms * sources.Width,
                leaf.OrderZ,
                fromMiddle.Z * leaf.ScaleZ
            );
        }
        Group.Barrier();

        // The threads of a row share out its terms.
        int ofRow = rowInPatch * rowLength;
        for (int i = columnInPatch; i < rowLength; i += patchWidth)
            ofRows[ofRow + i] = Series(ofLevel, i, rowLength, leaf.OrderY, fromMiddle.Y * leaf.ScaleY);
        Group.Barrier();

        if (columnInLeaf >= leaf.CountX || rowInLeaf >= leaf.CountY)
            return;
        FourTotals totals = default;
        var alongX = new ChebyshevSteps(fromMiddle.X * leaf.ScaleX);
        for (int at = ofRow; at < ofRow + rowLength; at += Batch)
        {
            totals.Add(alongX.Value, ofRows[at], ofRows[at + 1], ofRows[at + 2], ofRows[at + 3]);
            alongX.Next();
        }
        sources.Finish(totals, leaf, here, node: (level * k.Rows + row) * k.Columns + column);
    }

    /// <summary>Σ cₙ Tₙ(t), for coefficients that lie a stride apart.</summary>
    private static float Series(ArrayView<float> coefficients, int first, int stride, int order, float t)
    {
        float sum = 0;
        var polynomial = new ChebyshevSteps(t);
        for (int n = 0; n < order; n++)
        {
            sum += polynomial.Value * coefficients[first + n * stride];
            polynomial.Next();
        }
        return sum;
    }

    private readonly SplitPoint PlaceOf(int column, int row, int level)
    {
        SplitPoint place = Places[column];
        place.Y = Places[row].Y;
        place.LostY = Places[row].LostY;
        place.Z = Places[level].Z;
        place.LostZ = Places[level].LostZ;
        return place;
    }
}

/// <summary>The same at scattered nodes, which share no coordinate, so each sums the whole series.</summary>
[Kernel]
internal struct PointLeafKernel
{
    public LeafSources Sources;

    // The nodes leaf by leaf, and the number of each among all nodes.
    public ArrayView<SplitPoint> Places;
    public ArrayView<int> Nodes;

    public static void Run(PointLeafKernel k)
    {
        LeafSources sources = k.Sources;
        DeviceLeaf leaf = sources.Leaves[sources.LeafOfPart[sources.Part]];
        int index = (sources.Part - leaf.FirstPart) * KernelAttribute.GroupSize + Group.IdxX;
        if (index >= leaf.CountX)
            return;

        SplitPoint here = k.Places[leaf.StartX + index];
        DeviceLag fromMiddle = here.From(sources.Middles[sources.LeafOfPart[sources.Part]]);
        ArrayView<float> terms = sources.Terms;
        int at = leaf.FirstTerm * sources.Width + sources.FirstRealization;
        FourTotals totals = default;
        var alongZ = new ChebyshevSteps(fromMiddle.Z * leaf.ScaleZ);
        for (int z = 0; z < leaf.OrderZ; z++, alongZ.Next())
        {
            var alongY = new ChebyshevSteps(fromMiddle.Y * leaf.ScaleY);
            for (int y = 0; y < leaf.OrderY; y++, alongY.Next())
            {
                var alongX = new ChebyshevSteps(fromMiddle.X * leaf.ScaleX);
                for (int x = 0; x < leaf.OrderX; x++, alongX.Next(), at += sources.Width)
                {
                    float basis = alongX.Value * alongY.Value * alongZ.Value;
                    totals.Add(basis, terms[at], terms[at + 1], terms[at + 2], terms[at + 3]);
                }
            }
        }
        sources.Finish(totals, leaf, here, k.Nodes[leaf.StartX + index]);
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
