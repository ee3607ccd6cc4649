using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Adds one structure of a covariance sum for four realizations, a node per thread. Coordinates are already in the
/// structure's metric, each as two floats so that short lags stay exact; the sums are compensated (Kahan).
/// </summary>
[Kernel]
internal struct CovarianceSumKernel
{
    private const int Stage = KernelAttribute.GroupSize, Batch = 4, NodesPerLaunch = 1 << 20;
    private const int FractionBits = 23 - ProfileTable.PieceBits, FirstPiece = (127 + ProfileTable.LowestOctave) << ProfileTable.PieceBits;

    /// <summary>Six floats per node or site; four weights per site.</summary>
    public ArrayView<float> Nodes, Sites, Weights, Table, Fields;
    public int Count, SiteCount, FieldStride, Realizations;

    public static void Run(CovarianceSumKernel k)
    {
        var sites = SharedMemory.Allocate<float>(6 * Stage);
        var weights = SharedMemory.Allocate<float>(Batch * Stage);
        int node = Grid.GlobalIndex.X, at = 6 * Math.Min(node, k.Count - 1);
        float x = k.Nodes[at], xLow = k.Nodes[at + 1], y = k.Nodes[at + 2], yLow = k.Nodes[at + 3], z = k.Nodes[at + 4], zLow = k.Nodes[at + 5];
        float sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0, lost0 = 0, lost1 = 0, lost2 = 0, lost3 = 0;
        for (int start = 0; start < k.SiteCount; start += Stage)
        {
            int staged = Math.Min(Stage, k.SiteCount - start);
            Group.Barrier();
            for (int i = Group.IdxX; i < 6 * staged; i += Stage)
                sites[i] = k.Sites[6 * start + i];
            for (int i = Group.IdxX; i < Batch * staged; i += Stage)
                weights[i] = k.Weights[Batch * start + i];
            Group.Barrier();
            for (int i = 0; i < staged; i++)
            {
                float dx = x - sites[6 * i] + (xLow - sites[6 * i + 1]), dy = y - sites[6 * i + 2] + (yLow - sites[6 * i + 3]), dz = z - sites[6 * i + 4] + (zLow - sites[6 * i + 5]);
                float correlation = Correlation(k.Table, dx * dx + dy * dy + dz * dz);
                Add(ref sum0, ref lost0, correlation * weights[Batch * i]);
                Add(ref sum1, ref lost1, correlation * weights[Batch * i + 1]);
                Add(ref sum2, ref lost2, correlation * weights[Batch * i + 2]);
                Add(ref sum3, ref lost3, correlation * weights[Batch * i + 3]);
            }
        }

        if (node >= k.Count)
            return;
        k.Fields[node] += sum0;
        if (k.Realizations > 1)
            k.Fields[node + k.FieldStride] += sum1;
        if (k.Realizations > 2)
            k.Fields[node + 2 * k.FieldStride] += sum2;
        if (k.Realizations > 3)
            k.Fields[node + 3 * k.FieldStride] += sum3;
    }

    /// <summary>
    /// Whether float32 is enough. Each term is off by about 1e-7 of its weight, and an ill-conditioned system has huge
    /// weights that cancel; the limit keeps the error near 5e-5 standard deviations.
    /// </summary>
    public static bool IsAccurate(CovarianceSum sum, Nodes nodes)
    {
        double reach = 0, deviation = Math.Sqrt(sum.Covariance.Sum(term => term.Sill));
        for (int axis = 0; axis < 3; axis++)
        {
            var (a, b) = (nodes.Extent(axis), sum.Sites.Extent(axis));
            reach += Math.Pow(Math.Max(a.High - b.Low, b.High - a.Low), 2);
        }
        static double Stretch(Metric m) => m.SquaredLength(1, 0, 0) + m.SquaredLength(0, 1, 0) + m.SquaredLength(0, 0, 1);
        return sum.Covariance.All(term => reach * Stretch(term.Metric) < term.Profile.Table.SinglePrecisionReach)
            && sum.Weights.All(weights => Math.Sqrt(weights.Sum(w => w * w)) * deviation < 500);
    }

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(DeviceQueue queue, CovarianceSum sum, Nodes nodes, ArrayView<float> fields)
    {
        var (points, siteCount, batches) = (nodes.ToPoints(), sum.Sites.Count, (sum.Weights.Length + Batch - 1) / Batch);
        List<CovarianceSumKernel> launches = [];
        foreach (var (index, term) in sum.Covariance.Index())
        {
            var scaled = new float[batches * Batch * siteCount];
            for (int r = 0; r < sum.Weights.Length; r++)
            {
                for (int site = 0; site < siteCount; site++)
                    scaled[(r / Batch * siteCount + site) * Batch + r % Batch] = (float)(term.Sill * sum.Weights[r][site]);
            }
            var (at, sites) = (queue.Upload($"nodes{index}", Split(points, term.Metric, points)), queue.Upload($"sites{index}", Split(sum.Sites, term.Metric, points)));
            var (weights, table) = (queue.Upload($"weights{index}", scaled), queue.Upload($"profile{index}", Array.ConvertAll(term.Profile.Table.AllCoefficients(), c => (float)c)));
            int step = Math.Clamp(DeviceQueue.WorkPerLaunch / 4 / Math.Max(1, siteCount), Stage, NodesPerLaunch);
            for (int r = 0; r < sum.Weights.Length; r += Batch)
            {
                for (int node = 0; node < nodes.Count; node += step)
                {
                    launches.Add(new CovarianceSumKernel
                    {
                        Nodes = at.SubView(6 * node),
                        Sites = sites,
                        Weights = weights.SubView(r * siteCount),
                        Table = table,
                        Fields = fields.SubView(r * nodes.Count + node),
                        Count = Math.Min(step, nodes.Count - node),
                        SiteCount = siteCount,
                        FieldStride = nodes.Count,
                        Realizations = sum.Weights.Length - r,
                    });
                }
            }
        }
        return () => launches.ForEach(launch => queue.Launch(launch.Count, launch));
    }

    private static float[] Split(PointCloud points, Metric metric, PointCloud origin)
    {
        var parts = new float[6 * points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            var (x, y, z) = metric.Apply(points.X[i] - origin.X[0], points.Y[i] - origin.Y[0], points.Z[i] - origin.Z[0]);
            (parts[6 * i], parts[6 * i + 2], parts[6 * i + 4]) = ((float)x, (float)y, (float)z);
            (parts[6 * i + 1], parts[6 * i + 3], parts[6 * i + 5]) = ((float)(x - (float)x), (float)(y - (float)y), (float)(z - (float)z));
        }
        return parts;
    }

    private static float Correlation(ArrayView<float> table, float squaredDistance)
    {
        int bits = (int)Interop.FloatAsInt(squaredDistance), piece = (bits >> FractionBits) - FirstPiece;
        if (piece < 0)
            return 1;
        float t = (bits & ((1 << FractionBits) - 1)) * (1f / (1 << FractionBits));
        int at = ProfileTable.Terms * Math.Min(piece, ProfileTable.Pieces - 1);
        return table[at] + t * (table[at + 1] + t * (table[at + 2] + t * (table[at + 3] + t * (table[at + 4] + t * table[at + 5]))));
    }

    private static void Add(ref float sum, ref float lost, float term)
    {
        float corrected = term - lost, next = sum + corrected;
        lost = next - sum - corrected;
        sum = next;
    }
}
