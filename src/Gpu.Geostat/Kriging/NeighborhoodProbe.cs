using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Finds the <see cref="Stability"/> of a system with no factor, by factoring a few neighborhoods.</summary>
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
    public static Stability Run(
        KrigingSystem system,
        int neighbors,
        KdTree tree,
        double[] residuals,
        Processor processor
    )
    {
        CovarianceModel model = system.Model;
        int sites = system.Sites.Count;
        IEnumerable<int> centers = Arrays.From(Probes, probe => probe * (sites / Probes));
        if (sites > 1 && model.Nugget + system.Options.MeasurementError <= SafeNoiseShare * model.Sill)
            centers = centers.Concat(Ranking.Order(SquaredGaps(tree, processor)).Take(Probes));

        double meanSquare = Vectors.SquaredLength(residuals) / sites;
        Stability Probe(int center)
        {
            int[] near = tree.NearestIndices(tree.Points[center], neighbors);
            StableFactor stable = FactorOf(system, near, processor);
            return new Stabilizer(stable, model.Sill, residuals.Pick(near), meanSquare).Run();
        }

        Stability[] probes = [.. centers.Distinct().Select(Probe)];
        // Among probes that add the same, one that agrees with sampler version 1 comes first.
        Stability worst = Stability.WorstOf([.. probes.OrderBy(probe => !probe.IsAsInVersion1)]);
        bool isAtLimit = worst.IsAsInVersion1 && worst.Added >= Math.Pow(10, StableFactor.HighestPower) * model.Sill;
        return worst with { IsAsInVersion1 = isAtLimit || probes.All(probe => probe.IsAsInVersion1) };
    }

    /// <summary>
    /// Whether most sites are all but determined by their neighbors, as with a smooth model and no noise.
    /// </summary>
    public static bool AreSitesDetermined(KrigingSystem system, KdTree tree, Processor processor)
    {
        bool IsDetermined(int probe)
        {
            // The site itself is the nearest, and comes last.
            KdPoint center = tree.Points[(int)((probe + 0.5) * tree.Points.Length / Probes)];
            int[] near = [.. tree.NearestIndices(center, KrigingSystem.DefaultNeighbors).Reverse()];
            double sd = FactorOf(system, near, processor).Factor[near.Length - 1, near.Length - 1];

            // A rough model with a long range leaves little unknown too, but not little of what varies among the sites.
            double variation =
                system.Model.Sill - system.Model.Covariance(system.Sites.Cloud.Between(near[0], near[^1]));
            return sd * sd
                <= Math.Min(Stabilizer.NearlySingularPivot * system.Model.Sill, Stabilizer.RoughPivot * variation);
        }

        return Enumerable.Range(0, Probes).Count(IsDetermined) >= Probes / 2;
    }

    private static StableFactor FactorOf(KrigingSystem system, int[] sites, Processor processor)
    {
        double ErrorAt(int index) => system.ErrorAt(sites[index]);
        PointCloud points = system.Sites.Cloud.Select(sites);
        return new StableFactor(processor.Serial, system.Model, points, ErrorAt, StableFactor.RoundingPower);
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
