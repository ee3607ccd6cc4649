using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Finds what moving neighborhoods need on their diagonal, by factoring a few of them.</summary>
internal static class NeighborhoodProbe
{
    /// <summary>
    /// Noise of this share of the sill keeps every pivot ten times above the one that <see cref="StableFactor"/>
    /// refuses.
    /// </summary>
    private const double SafeNoiseShare = 1e-5;

    /// <summary>This many neighborhoods lie around the closest pairs, and as many are spread evenly.</summary>
    private const int Probes = 8;

    private const int SitesPerWorkItem = 4096;

    /// <summary>
    /// The most that any probed neighborhood needs. <paramref name="residuals"/> are the data less their trend.
    /// </summary>
    public static double VarianceToAdd(MovingSystem system, KdTree tree, double[] residuals, Processor processor)
    {
        CovarianceModel model = system.Model;
        int sites = system.Sites.Count;
        if (model.Nugget + system.Options.MeasurementError > SafeNoiseShare * model.Sill || sites < 2)
            return 0;

        IEnumerable<int> crowded = Ranking.Order(SquaredGaps(tree, processor)).Take(Probes);
        int[] spread = Arrays.From(Probes, probe => probe * (sites / Probes));
        double overallSd = Math.Sqrt(Vectors.SquaredLength(residuals) / sites);
        double added = 0;
        foreach (int center in crowded.Concat(spread))
        {
            int[] near = tree.NearestIndices(tree.Points[center], system.Neighbors);
            PointCloud points = system.Sites.Cloud.Select(near);
            var stable = StableFactor.ForData(processor.Serial, model, points, _ => 0, residuals.Pick(near), overallSd);
            added = Math.Max(added, stable.Added);
        }
        return added;
    }

    /// <summary>Each site's squared distance to the nearest other.</summary>
    private static double[] SquaredGaps(KdTree tree, Processor processor)
    {
        var gaps = new double[tree.Points.Length];
        void Measure(int start, int count)
        {
            var selfAndNearest = new ulong[2];
            for (int site = start; site < start + count; site++)
            {
                tree.Nearest(tree.Points[site], selfAndNearest);
                gaps[site] = Hit.SquaredDistance(selfAndNearest[1]);
            }
        }

        processor.ForBlocks(gaps.Length, SitesPerWorkItem, Measure);
        return gaps;
    }
}
