using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Runs a <see cref="CovarianceSum"/> on a device, a structure and four realizations at a time.</summary>
internal static class DeviceCovarianceSum
{
    private const int Batch = CovarianceSumKernel.Batch;

    /// <summary>
    /// Each term is off by about 1e-7 of its weight. Weights up to this length, in units of 1 / σ, keep the error near
    /// 5e-5 σ.
    /// </summary>
    public const double LongestWeights = 500;

    /// <summary>
    /// Whether float32 is enough: an ill-conditioned system has huge weights that cancel, and a table may be too coarse
    /// at some lag.
    /// </summary>
    public static bool IsAccurate(CovarianceSum sum, Nodes nodes)
    {
        double deviation = Math.Sqrt(sum.Covariance.Sum(term => term.Sill));
        bool AreSmall(double[] weights) =>
            Math.Sqrt(weights.Sum(weight => weight * weight)) * deviation < LongestWeights;
        return TablesSuffice(sum, nodes) && sum.Weights.All(AreSmall);
    }

    /// <summary>Whether each structure's table serves float32 at all lags between the sites and the nodes.</summary>
    public static bool TablesSuffice(CovarianceSum sum, Nodes nodes)
    {
        double longestSquaredLag = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            (double lowestNode, double highestNode) = nodes.Extent(axis);
            (double lowestSite, double highestSite) = sum.Sites.Extent(axis);
            longestSquaredLag += Math.Pow(Math.Max(highestNode - lowestSite, highestSite - lowestNode), 2);
        }

        return sum.Covariance.All(term =>
            longestSquaredLag * SquaredStretch(term.Metric) < term.Profile.Table.SinglePrecisionReach
        );
    }

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(DeviceQueue queue, CovarianceSum sum, Nodes nodes, ArrayView<float> fields)
    {
        PointCloud points = nodes.ToPoints();
        List<CovarianceSumKernel> launches = [];
        foreach ((int index, CovarianceTerm term) in sum.Covariance.Index())
        {
            var whole = new CovarianceSumKernel
            {
                Nodes = queue.Upload($"nodes{index}", InMetric(points, term.Metric, origin: points)),
                Sites = queue.Upload($"sites{index}", InMetric(sum.Sites, term.Metric, origin: points)),
                Weights = queue.Upload($"weights{index}", Interleave(sum, term.Sill)),
                Table = queue.UploadRounded($"profile{index}", term.Profile.Table.AllCoefficients()),
                Fields = fields,
                FieldStride = nodes.Count,
                Count = nodes.Count,
                SiteCount = sum.Sites.Count,
                Realizations = sum.Weights.Length,
            };
            launches.AddRange(Split(whole));
        }
        return () => launches.ForEach(launch => queue.Launch(launch.Count, launch));
    }

    /// <summary>The squared Frobenius norm, which bounds how much the metric can lengthen a lag.</summary>
    private static double SquaredStretch(Metric metric) =>
        metric.SquaredLength(1, 0, 0) + metric.SquaredLength(0, 1, 0) + metric.SquaredLength(0, 0, 1);

    /// <summary>Launches of four realizations and a bounded number of nodes.</summary>
    private static IEnumerable<CovarianceSumKernel> Split(CovarianceSumKernel whole)
    {
        int affordable = DeviceQueue.WorkPerLaunch / Batch / Math.Max(1, whole.SiteCount);
        int nodesPerLaunch = Math.Max(affordable, KernelAttribute.GroupSize);
        for (int realization = 0; realization < whole.Realizations; realization += Batch)
        {
            for (int node = 0; node < whole.Count; node += nodesPerLaunch)
            {
                yield return whole with
                {
                    Nodes = whole.Nodes.SubView(node),
                    Weights = whole.Weights.SubView(realization * whole.SiteCount),
                    Fields = whole.Fields.SubView(realization * whole.FieldStride + node),
                    Count = Math.Min(nodesPerLaunch, whole.Count - node),
                    Realizations = whole.Realizations - realization,
                };
            }
        }
    }

    /// <summary>
    /// The weights times a sill, as [batch][site][realization in the batch]. Zeros pad the last batch.
    /// </summary>
    private static float[] Interleave(CovarianceSum sum, double sill)
    {
        int sites = sum.Sites.Count;
        var interleaved = new float[Multiples.RoundUp(sum.Weights.Length, Batch) * sites];
        foreach ((int realization, double[] weights) in sum.Weights.Index())
        {
            (int batch, int member) = Math.DivRem(realization, Batch);
            for (int site = 0; site < sites; site++)
                interleaved[(batch * sites + site) * Batch + member] = (float)(sill * weights[site]);
        }
        return interleaved;
    }

    /// <summary>The points in a metric's space, measured from the first of some others.</summary>
    private static SplitPoint[] InMetric(PointCloud points, Metric metric, PointCloud origin)
    {
        var mapped = new SplitPoint[points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            Displacement offset = points.Between(i, origin, 0);
            (double x, double y, double z) = metric.Apply(offset.X, offset.Y, offset.Z);
            mapped[i] = SplitPoint.Of(x, y, z);
        }
        return mapped;
    }
}
