using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>A box of targets, with the basis of its parent.</summary>
internal sealed record VarianceTask(TargetBox Box, VarianceBasis Inherited);

/// <summary>
/// The variance that all sites explain at each target, cᵀC⁻¹c, by the split of a hierarchical sum. In a box,
/// <code>c(x) = Σ over Chebyshev points ℓₚ(x) · (far part of c at point p) + Σ over near sites C(x − xᵢ) · eᵢ</code>
/// so a target costs (points + near sites)² operations, and not sites². The products of those vectors pass from a box
/// to its halves, in a <see cref="VarianceBasis"/>. All structures share one tree, and everything is in its own
/// coordinates.
/// </summary>
internal sealed class VarianceSplit
{
    private readonly double _tolerance;
    private readonly Smoothness[] _smoothness;

    /// <summary>Half of the sides of the box around a block's support.</summary>
    private readonly Displacement _halfBlock;

    /// <summary>The sites are runs of equal length, each with some of the structures.</summary>
    private readonly CovarianceTerm[][] _ofRun;
    private readonly int _sitesPerRun;

    private VarianceSplit(
        CovarianceTerm[] covariance,
        bool isByStructure,
        PointCloud sites,
        SupportPoint[] support,
        double tolerance
    )
    {
        Covariance = covariance;
        _ofRun = isByStructure ? [.. covariance.Chunk(1)] : [covariance];
        _sitesPerRun = sites.Count / _ofRun.Length;
        Sites = sites;
        Support = support;
        _tolerance = tolerance;
        _smoothness = Array.ConvertAll(covariance, term => Smoothness.Of(term.Profile));
        _halfBlock = new Displacement(
            support.Max(point => Math.Abs(point.X)),
            support.Max(point => Math.Abs(point.Y)),
            support.Max(point => Math.Abs(point.Z))
        );
    }

    public CovarianceTerm[] Covariance { get; }

    public PointCloud Sites { get; }

    public SupportPoint[] Support { get; }

    /// <summary>For each target. The nugget that one shares with a site is left out.</summary>
    /// <param name="processor">The threads.</param>
    /// <param name="covariance">At least one structure.</param>
    /// <param name="sites">The sites.</param>
    /// <param name="inverse">C⁻¹ among them.</param>
    /// <param name="targets">The targets.</param>
    /// <param name="tolerance">The error that a far site's covariance may have.</param>
    /// <param name="isByStructure">
    /// Whether the sites are listed once for each structure, and have only that one. Cokriging weighs each on its own.
    /// </param>
    public static double[] Explained(
        Processor processor,
        CovarianceTerm[] covariance,
        PointCloud sites,
        double[][] inverse,
        KrigingTargets targets,
        double tolerance,
        bool isByStructure = false
    )
    {
        Displacement origin = sites.First;
        Metric leading = covariance.MaxBy(term => term.Sill)!.Metric;
        var root = TargetBox.Of(processor, targets.Nodes, origin, leading);

        Metric toOwn = root is LatticeBox ? Metric.Identity : leading;
        SupportPoint InOwn(SupportPoint point)
        {
            (double x, double y, double z) = toOwn.Apply(point.X, point.Y, point.Z);
            return new SupportPoint(x, y, z, point.Weight);
        }

        var split = new VarianceSplit(
            Array.ConvertAll(covariance, term => term with { Metric = term.Metric.After(toOwn.Inverse) }),
            isByStructure,
            sites.In(toOwn, origin),
            Array.ConvertAll(targets.Support, InOwn),
            tolerance
        );

        var explained = new double[targets.Nodes.Count];
        ITreeWorker<VarianceTask> NewWorker() =>
            processor.Wide
                ? new VarianceWorker<WideLanes<double>>(split, explained, processor.Cancellation)
                : new VarianceWorker<PortableLanes<double>>(split, explained, processor.Cancellation);

        int[] all = [.. Enumerable.Range(0, sites.Count)];
        var noneFar = new VarianceBasis(Grid: default, Near: all, Products: [], Rows: all, inverse);
        TreeWalk.Run(processor, new VarianceTask(root, noneFar), NewWorker);
        return explained;
    }

    /// <summary>The covariance of the first of some ascending sites, and how many from there on share it.</summary>
    public (CovarianceTerm[] Covariance, int Count) RunAt(ReadOnlySpan<int> sites)
    {
        int run = sites[0] / _sitesPerRun;
        int count = sites.Length;
        while (sites[count - 1] >= (run + 1) * _sitesPerRun)
        {
            count--;
        }
        return (_ofRun[run], count);
    }

    /// <summary>
    /// The orders at which a box follows each site's covariances: all 0 if they vanish, or not feasible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Orders[] OrdersFor(BoundingBox box, int[] sites)
    {
        // A block's covariance is a mean of those of shifted points, and no rougher than the roughest of them.
        var reached = new BoundingBox(
            box.LowX - _halfBlock.X,
            box.HighX + _halfBlock.X,
            box.LowY - _halfBlock.Y,
            box.HighY + _halfBlock.Y,
            box.LowZ - _halfBlock.Z,
            box.HighZ + _halfBlock.Z
        );

        var orders = new Orders[sites.Length];
        for (int structure = 0; structure < Covariance.Length; structure++)
        {
            Metric metric = Covariance[structure].Metric;
            Smoothness smoothness = _smoothness[structure];
            BoundingBox space = metric.Apply(reached);
            Displacement halfEdges = metric.HalfEdges(box);
            double tolerance = _tolerance / Covariance[structure].Sill;
            for (int i = 0; i < sites.Length; i++)
            {
                if (_ofRun.Length > 1 && sites[i] / _sitesPerRun != structure)
                {
                    continue;
                }

                (double x, double y, double z) = metric.Apply(Sites.X[sites[i]], Sites.Y[sites[i]], Sites.Z[sites[i]]);
                double nearest = Math.Sqrt(space.SquaredGap(BoundingBox.Of(x, y, z)));
                if (smoothness.Vanishes(nearest, tolerance))
                    continue;
                double clearance = smoothness.Clearance(nearest, Math.Sqrt(space.SquaredReach(x, y, z)));
                orders[i] = orders[i].With(smoothness.OrdersFor(halfEdges, clearance, tolerance));
            }
        }
        return orders;
    }
}
