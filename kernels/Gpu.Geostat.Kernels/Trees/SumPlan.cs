using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>Sources that are summed at the Chebyshev points of a box, and interpolated from there.</summary>
internal sealed record FarSources(Orders Orders, Run[] Runs);

/// <summary>When a box of nodes is no longer halved.</summary>
/// <param name="MostNodes">A larger one always is.</param>
/// <param name="FewSites">With no more near sites than this, halving would cost more than it saves.</param>
/// <param name="TakesProxies">Whether its nodes may sum proxies directly, and not just sites.</param>
internal sealed record LeafRule(int MostNodes, int FewSites, bool TakesProxies)
{
    /// <summary>The sums of a leaf stay in the second-level cache.</summary>
    public static LeafRule OfCpu { get; } = new(MostNodes: 2048, FewSites: 4, TakesProxies: true);

    /// <summary>
    /// Nor is a box halved that has up to so many near sites, if with its nodes they make few enough pairs.
    /// </summary>
    public (int Sites, long Pairs) Affordable { get; init; }

    public bool AreFew(int sites, int nodes) =>
        sites <= FewSites || (sites <= Affordable.Sites && (long)sites * nodes <= Affordable.Pairs);
}

/// <summary>
/// What one box of nodes sums, and the same for its halves. It depends on the places and the pilot weights alone, so it
/// serves any batch. Every site is in exactly one list on the way from the root to a leaf, unless it adds nothing
/// there.
/// </summary>
internal sealed class SumPlan(TargetBox box)
{
    public TargetBox Box => box;

    public FarSources[] Far { get; set; } = [];

    /// <summary>In a leaf, the sources that are summed at the nodes themselves.</summary>
    public Run[] Near { get; set; } = [];

    /// <summary>Empty in a leaf.</summary>
    public SumPlan[] Halves { get; set; } = [];

    /// <summary>The covariances that this box and all below it compute.</summary>
    public double Covariances
    {
        get
        {
            double count = (double)Box.Count * CountOf(Near);
            foreach (FarSources far in Far)
                count += (double)far.Orders.Size * CountOf(far.Runs);
            foreach (SumPlan half in Halves)
                count += half.Covariances;
            return count;
        }
    }

    public static SumPlan For(Processor processor, SourceTree sources, TargetBox nodes, LeafRule leaves)
    {
        var root = new SumPlan(nodes);
        var task = new PlanningTask(root, Undecided: [PointTree.Root]);
        TreeWalk.Run(processor, task, () => new SumPlanner(sources, leaves));
        return root;
    }

    public static int CountOf(Run[] runs)
    {
        int count = 0;
        foreach (Run run in runs)
            count += run.Count;
        return count;
    }
}
