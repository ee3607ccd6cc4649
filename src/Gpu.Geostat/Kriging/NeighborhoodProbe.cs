using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Finds the <see cref="Stability"/> of moving neighborhoods, by factoring a few of them.</summary>
internal static class NeighborhoodProbe
{
    /// <summary>Noise of this share of the sill keeps even the closest pair far from singular.</summary>
    private const double SafeNoiseShare = 1e-5;

    /// <summary>This many neighborhoods lie around the closest pairs, and as many are spread evenly.</summary>
    private const int Probes = 8;

    private const int SitesPerWorkItem = 4096;

    /// <summary>
    /// The most that any probed neighborhood needs, and the innovations of them all. <paramref name="residuals"/> are
    /// the data less their trend.
    /// </summary>
    public static Stability Run(MovingSystem system, KdTree tree, double[] residuals, Processor processor)
    {
        CovarianceModel model = system.Model;
        int sites = system.Sites.Count;
        IEnumerable<int> centers = Arrays.From(Probes, probe => probe * (sites / Probes));
        if (sites > 1 && model.Nugget + system.Options.MeasurementError <= SafeNoiseShare * model.Sill)
            centers = centers.Concat(Ranking.Order(SquaredGaps(tree, processor)).Take(Probes));

        double meanSquare = Vectors.SquaredLength(residuals) / sites;
        Stability Probe(int center)
        {
            int[] near = tree.NearestIndices(tree.Points[center], system.Neighbors);
            PointCloud points = system.Sites.Cloud.Select(near);
            double ErrorAt(int neighbor) => system.ErrorAt(near[neighbor]);
            var stable = new StableFactor(processor.Serial, model, points, ErrorAt, StableFactor.RoundingPower);
            return new Stabilizer(stable, model.Sill, residuals.Pick(near), meanSquare).Run();
        }

        Stability[] probes = [.. centers.Distinct().Select(Probe)];
        // Among probes that add the same, one that agrees with sampler version 1 comes first.
        Stability worst = probes.OrderBy(probe => !probe.IsAsInVersion1).MaxBy(probe => probe.Added)!;
        bool isAtLimit = worst.IsAsInVersion1 && worst.Added >= Math.Pow(10, StableFactor.HighestPower) * model.Sill;
        return worst with
        {
            Count = probes.Sum(probe => probe.Count),
            Squares = probes.Sum(probe => probe.Squares),
            IsNearlySingular = probes.Any(probe => probe.IsNearlySingular),
            IsAsInVersion1 = isAtLimit || probes.All(probe => probe.IsAsInVersion1),
        };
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
