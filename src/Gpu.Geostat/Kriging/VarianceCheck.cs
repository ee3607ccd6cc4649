using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Measures by how much the variances from neighborhoods are too high, by solving for a few targets exactly.</summary>
internal sealed class VarianceCheck
{
    /// <summary>With the data and a constant mean, they fill twelve columns.</summary>
    private const int Targets = 10;

    /// <summary>A standard deviation is then 2.5 % too high, which a map of it may begin to show.</summary>
    private const double NoticeableExcess = 0.05;

    /// <summary>The accuracy contract, in sills. A smaller excess does not count, however small the variance is.</summary>
    private const double LeastExcess = 1e-4;

    private readonly Processor _processor;
    private readonly WholeSystem _system;
    private readonly KrigingTargets[] _probes;

    public VarianceCheck(Processor processor, WholeSystem system, Locations targets)
    {
        _processor = processor;
        _system = system;
        KrigingTargets ProbeAt(int probe) =>
            system.TargetsOf(targets, TileOf(targets.Whole, probe)) with
            {
                OnSite = [],
            };
        _probes = Arrays.From((int)Math.Min(Targets, targets.Count), ProbeAt);
        Covariances = processor.Map(_probes.Length, block: 1, probe => CovariancesOf(system, _probes[probe]));
    }

    /// <summary>Those of each checked target with all sites.</summary>
    public double[][] Covariances { get; }

    /// <summary>Says what the check found, given C⁻¹ times each of the <see cref="Covariances"/>.</summary>
    public void Report(double[][] solved, NoteList notes)
    {
        double least = LeastExcess * _system.Model.Sill;
        double worst = 0;
        foreach ((int index, KrigingTargets probe) in _probes.Index())
        {
            double explained = Vectors.Dot(Covariances[index], solved[index]);
            double excess = explained - _system.Explained(_processor, probe)[0];
            if (excess > least)
                worst = Math.Max(worst, excess / Math.Max(probe.Variance - explained, least));
        }

        if (worst <= NoticeableExcess)
        {
            notes.Inform(
                NoteKind.Neighborhood,
                $"Variances are from neighborhoods. At {_probes.Length} checked target(s) they exceed the exact ones by "
                    + $"{100 * worst:F1} % at most."
            );
            return;
        }

        notes.Warn(
            NoteKind.Neighborhood,
            $"variances are from neighborhoods, and at {_probes.Length} checked target(s) they exceed the exact ones by up "
                + $"to {100 * worst:F0} %. The Gaussian means are exact. For exact variances, use as many neighbors as "
                + $"there are samples, or take the sd of conditional realizations."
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
