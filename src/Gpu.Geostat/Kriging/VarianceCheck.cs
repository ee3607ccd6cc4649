using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Measures by how much the variances from neighborhoods are too high, by solving for a few targets exactly.</summary>
internal static class VarianceCheck
{
    private const int Targets = 4;

    /// <summary>A standard deviation is then 2.5 % too high, which a map of it may begin to show.</summary>
    private const double NoticeableExcess = 0.05;

    /// <summary>The accuracy contract, in sills. A smaller excess does not count, however small the variance is.</summary>
    private const double LeastExcess = 1e-4;

    public static void Run(
        Processor processor,
        IterativeSystem system,
        Locations targets,
        NoteList notes,
        IProgress<double>? progress
    )
    {
        KrigingTargets[] probes = Arrays.From((int)Math.Min(Targets, targets.Count), probe =>
            system.TargetsOf(targets, TileOf(targets.Whole, probe)) with
            {
                OnSite = [],
            }
        );
        double[][] covariances = processor.Map(probes.Length, block: 1, probe => CovariancesOf(system, probes[probe]));
        double[][] solved = system.Solve(processor, covariances, progress);

        double worst = 0;
        foreach ((int index, KrigingTargets probe) in probes.Index())
        {
            double explained = Vectors.Dot(covariances[index], solved[index]);
            double excess = explained - system.Explained(processor, probe)[0];
            if (excess > LeastExcess * system.Model.Sill)
                worst = Math.Max(worst, excess / Math.Max(probe.Variance - explained, LeastExcess * system.Model.Sill));
        }

        if (worst <= NoticeableExcess)
        {
            notes.Inform(
                NoteKind.Neighborhood,
                $"Variances are from {CellNeighborhoods.Size} samples around each target. At {probes.Length} checked "
                    + $"target(s) they exceed the exact ones by {100 * worst:F1} % at most."
            );
            return;
        }

        notes.Warn(
            NoteKind.Neighborhood,
            $"variances are from {CellNeighborhoods.Size} samples around each target, and at {probes.Length} checked "
                + $"target(s) they exceed the exact ones by up to {100 * worst:F0} %. The means are exact. For exact "
                + $"variances, use as many neighbors as there are samples, or the sd of conditional realizations."
        );
    }

    /// <summary>One node. The probes are spread evenly over each axis, in a different order along each.</summary>
    private static Tile TileOf(Tile whole, int probe)
    {
        // The powers of 1 / 1.2207, the root of x⁴ = x + 1, give such a sequence (Roberts 2018).
        const double Step = 0.8191725133961645;
        int Along(int length, int power) => (int)(length * ((0.5 + probe * Math.Pow(Step, power)) % 1));
        return new Tile(Along(whole.Nx, 1), Along(whole.Ny, 2), Along(whole.Nz, 3), 1, 1, 1);
    }

    private static double[] CovariancesOf(KrigingSystem system, KrigingTargets probe)
    {
        PointCloud target = probe.Nodes.ToPoints();
        PointCloud sites = system.Sites.Cloud;
        var covariances = new double[sites.Count];
        foreach (SupportPoint point in probe.Support)
        {
            for (int site = 0; site < covariances.Length; site++)
            {
                Displacement lag = target.Between(0, sites, site);
                var fromPoint = new Displacement(lag.X + point.X, lag.Y + point.Y, lag.Z + point.Z);
                covariances[site] += point.Weight * system.Model.Tabulated(fromPoint);
            }
        }
        return covariances;
    }
}
