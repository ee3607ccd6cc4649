using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>
/// Sites that are prepared for hierarchical sums of a covariance, with a tree for each structure (Fong and Darve 2009;
/// Wang, Krasny and Tlupova 2020). The orders follow from pilot weights and not from those of a batch, so a realization
/// has the same bits in any batch.
/// </summary>
internal sealed class SiteTrees
{
    /// <summary>With fewer sites than this, the direct sum costs a node no more than a polynomial does.</summary>
    public const int FewestSites = 16;

    /// <summary>
    /// Measuring a correlation's smoothness and planning take about as long as this many covariances.
    /// </summary>
    private const double FewestPairs = 1 << 22;

    /// <summary>All batches of a tile follow each other, so only the latest tile's plans are kept.</summary>
    private volatile Planned? _latest;

    /// <param name="processor">The threads.</param>
    /// <param name="covariance">The structures.</param>
    /// <param name="sites">At least one.</param>
    /// <param name="pilot">Weights that are typical of those to come.</param>
    /// <param name="error">About the root mean square error that a sum may have.</param>
    public SiteTrees(Processor processor, CovarianceTerm[] covariance, PointCloud sites, double[] pilot, double error)
    {
        Covariance = covariance;
        Sites = sites;
        double typicalWeight = Math.Sqrt(pilot.Average(weight => weight * weight));
        TermOverError = covariance.Sum(term => term.Sill) * typicalWeight / error;
        Trees = new SourceTree[covariance.Length];
        for (int index = 0; index < Trees.Length; index++)
            Trees[index] = new SourceTree(processor, covariance[index], sites, pilot, error);
    }

    public CovarianceTerm[] Covariance { get; }

    public PointCloud Sites { get; }

    /// <summary>By structure.</summary>
    public SourceTree[] Trees { get; }

    /// <summary>A typical site's term at no distance, over the error that a sum may have.</summary>
    public double TermOverError { get; }

    /// <summary>Whether trees beat the direct sum, for a job with this many nodes in all.</summary>
    public static bool Pay(int sites, long nodes) => sites >= FewestSites && (double)sites * nodes >= FewestPairs;

    /// <summary>By structure.</summary>
    public SumPlan[] PlansFor(Processor processor, Nodes nodes, LeafRule leaves)
    {
        if (_latest is { } latest && latest.Leaves == leaves && AreSame(latest.Nodes, nodes))
            return latest.Plans;

        var plans = new SumPlan[Trees.Length];
        for (int index = 0; index < plans.Length; index++)
        {
            SourceTree tree = Trees[index];
            var box = TargetBox.Of(processor, nodes, tree.Origin, tree.Term.Metric);
            plans[index] = SumPlan.For(processor, tree, box, leaves);
        }
        _latest = new Planned(nodes, leaves, plans);
        return plans;
    }

    private static bool AreSame(Nodes a, Nodes b)
    {
        int[] axes = [0, 1, 2];
        if (a is Lattice lattice && b is Lattice otherLattice)
            return axes.All(axis => lattice[axis] == otherLattice[axis]);
        if (a is PointCloud points && b is PointCloud otherPoints)
            return axes.All(axis => points[axis].SequenceEqual(otherPoints[axis]));
        return false;
    }

    private sealed record Planned(Nodes Nodes, LeafRule Leaves, SumPlan[] Plans);
}
