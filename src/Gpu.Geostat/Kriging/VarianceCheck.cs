using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Measures by how much the variances from neighborhoods are too high, by solving for a few targets exactly. Their
/// columns ride along with the first solve, which they make little longer.
/// </summary>
internal sealed class VarianceCheck
{
    /// <summary>With the data and a constant mean, they fill twelve columns.</summary>
    private const int Count = 10;

    /// <summary>A standard deviation is then 2.5 % too high, which a map of it may begin to show.</summary>
    private const double NoticeableExcess = 0.05;

    /// <summary>In sills. The solve for a target is not much more exact than this.</summary>
    private const double LeastExcess = 1e-8;

    private readonly Processor _processor;
    private readonly WholeSystem _system;
    private readonly KrigingTargets[] _probes;
    private readonly bool _leavesOut;

    private VarianceCheck(Processor processor, WholeSystem system, KrigingTargets[] probes, bool leavesOut)
    {
        _processor = processor;
        _system = system;
        _probes = probes;
        _leavesOut = leavesOut;
    }

    public static VarianceCheck AtTargets(Processor processor, WholeSystem system, Locations targets)
    {
        KrigingTargets ProbeAt(int probe) =>
            system.TargetsOf(targets, TileOf(targets.Whole, probe)) with
            {
                OnSite = [],
            };
        return new VarianceCheck(
            processor,
            system,
            Arrays.From((int)Math.Min(Count, targets.Count), ProbeAt),
            leavesOut: false
        );
    }

    /// <summary>The same for sites that are left out, whose variance is 1 / C⁻¹ᵢᵢ.</summary>
    public static VarianceCheck AtSites(Processor processor, WholeSystem system)
    {
        KrigingTargets ProbeAt(int probe) => system.UnitTargets([TileOf(system.Sites.Points.Whole, probe).X]);
        return new VarianceCheck(processor, system, Arrays.From(Count, ProbeAt), leavesOut: true);
    }

    /// <summary>C⁻¹ times each vector. It says what the check found.</summary>
    public double[][] Solve(double[][] vectors, NoteList notes, IProgress<double>? progress)
    {
        double[][] covariances = _processor.Map(_probes.Length, block: 1, probe => CovariancesOf(_probes[probe]));
        double[][] solved = _system.Solve(_processor, [.. vectors, .. covariances], progress);
        double ExcessAt(int probe) =>
            ExcessOf(_probes[probe], Vectors.Dot(covariances[probe], solved[vectors.Length + probe]));

        Report(Arrays.From(_probes.Length, ExcessAt).Max(), notes);
        return solved[..vectors.Length];
    }

    /// <summary>One node. The probes are spread evenly over each axis, in a different order along each.</summary>
    private static Tile TileOf(Tile whole, int probe)
    {
        // The powers of 1 / 1.2207, the root of x⁴ = x + 1, give such a sequence.
        const double Step = 0.8191725133961645;
        int Along(int length, int power) => (int)(length * ((0.5 + probe * Math.Pow(Step, power)) % 1));
        return new Tile(Along(whole.Nx, 1), Along(whole.Ny, 2), Along(whole.Nz, 3), 1, 1, 1);
    }

    /// <summary>The neighborhood's variance over the exact one, less 1, given the exact cᵀC⁻¹c.</summary>
    private double ExcessOf(KrigingTargets probe, double explained)
    {
        double local = _system.Explained(_processor, probe)[0];
        if (_leavesOut)
            return Math.Max(0, explained / local - 1);
        double least = LeastExcess * _system.Model.Sill;
        return explained - local > least ? (explained - local) / Math.Max(probe.Variance - explained, least) : 0;
    }

    private void Report(double worst, NoteList notes)
    {
        string finding = Invariant(
            $"are from neighborhoods. At {_probes.Length} checked place(s) they exceed the exact ones "
                + $"by up to {100 * worst:F1} %."
        );
        if (worst <= NoticeableExcess)
        {
            notes.Inform(NoteKind.Neighborhood, $"Variances {finding}");
            return;
        }

        string others = _leavesOut ? "So do the errors of leaving one out." : "The Gaussian means are exact.";
        notes.Warn(
            NoteKind.Neighborhood,
            $"variances {finding} {others} For exact variances, use as many neighbors as there are samples."
        );
    }

    private double[] CovariancesOf(KrigingTargets probe)
    {
        PointCloud target = probe.Nodes.ToPoints();
        PointCloud sites = _system.Sites.Cloud;
        var covariances = new double[sites.Count];
        foreach (SupportPoint point in probe.Support)
        {
            _processor.Cancellation.ThrowIfCancellationRequested();
            for (int site = 0; site < covariances.Length; site++)
            {
                Displacement lag = target.Between(0, sites, site);
                var fromPoint = new Displacement(lag.X + point.X, lag.Y + point.Y, lag.Z + point.Z);
                covariances[site] += point.Weight * _system.Model.Tabulated(fromPoint);
            }
        }

        foreach (int site in probe.OnSite.Values)
            covariances[site] += probe.Nugget;
        return covariances;
    }
}
