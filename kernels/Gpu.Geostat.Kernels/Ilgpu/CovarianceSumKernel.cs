using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Adds one structure of a covariance sum for four realizations, a node per thread. Coordinates are already in the
/// structure's metric. A group stages the sites in shared memory, as many at a time as it has threads.
/// </summary>
[Kernel]
internal struct CovarianceSumKernel
{
    /// <summary>The realizations that share each covariance. Their sums take eight registers.</summary>
    public const int Batch = 4;

    private const int Stage = KernelAttribute.GroupSize;

    // The bits of a float32 index a ProfileTable as those of a float64 do.
    private const int PlaceBits = Float32.FractionBits - ProfileTable.PieceBits;
    private const int FirstPiece = (Float32.ExponentBias + ProfileTable.LowestOctave) << ProfileTable.PieceBits;

    public ArrayView<SplitPoint> Nodes;
    public ArrayView<SplitPoint> Sites;

    /// <summary>Site by site, its weight times the sill in each of the four realizations.</summary>
    public ArrayView<float> Weights;

    /// <summary>The coefficients of the structure's <see cref="ProfileTable"/>.</summary>
    public ArrayView<float> Table;

    /// <summary>The first realization's values; each next one lies <see cref="FieldStride"/> later.</summary>
    public ArrayView<float> Fields;
    public int FieldStride;

    public int Count;
    public int SiteCount;

    /// <summary>The realizations that are left, which may be fewer than four.</summary>
    public int Realizations;

    public static void Run(CovarianceSumKernel k)
    {
        ArrayView<SplitPoint> sites = SharedMemory.Allocate<SplitPoint>(Stage);
        ArrayView<float> weights = SharedMemory.Allocate<float>(Batch * Stage);

        // Threads beyond the last node repeat it, since all must reach the barriers.
        int node = Grid.GlobalIndex.X;
        SplitPoint here = k.Nodes[Math.Min(node, k.Count - 1)];
        FourTotals totals = default;
        for (int start = 0; start < k.SiteCount; start += Stage)
        {
            int staged = Math.Min(Stage, k.SiteCount - start);
            Group.Barrier();
            if (Group.IdxX < staged)
                sites[Group.IdxX] = k.Sites[start + Group.IdxX];
            for (int i = Group.IdxX; i < Batch * staged; i += Stage)
                weights[i] = k.Weights[Batch * start + i];
            Group.Barrier();

            for (int site = 0; site < staged; site++)
            {
                float correlation = Correlation(k.Table, here.From(sites[site]).SquaredLength());
                int at = Batch * site;
                totals.Add(correlation, weights[at], weights[at + 1], weights[at + 2], weights[at + 3]);
            }
        }

        if (node < k.Count)
            totals.AddTo(k.Fields, node, k.FieldStride, k.Realizations);
    }

    /// <summary>Reads a <see cref="ProfileTable"/>.</summary>
    public static float Correlation(ArrayView<float> table, float squaredDistance)
    {
        int bits = (int)Interop.FloatAsInt(squaredDistance);
        int piece = (bits >> PlaceBits) - FirstPiece;
        if (piece < 0)
            return 1;

        float t = (bits & ((1 << PlaceBits) - 1)) * (1f / (1 << PlaceBits));
        int at = ProfileTable.Terms * Math.Min(piece, ProfileTable.Pieces - 1);
        float upperTerms = table[at + 3] + t * (table[at + 4] + t * table[at + 5]);
        return table[at] + t * (table[at + 1] + t * (table[at + 2] + t * upperTerms));
    }
}
