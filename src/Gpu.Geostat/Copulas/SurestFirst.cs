using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// An order in which to decide the sites' branches, as in quality-guided phase unwrapping. The next site is the one
/// whose two branches lie the most standard deviations apart, when it is kriged from those already decided. The order
/// thus crosses the V's corner where that is safest, and leaves the sites on the corner, which tell nothing, to the end.
/// </summary>
internal static class SurestFirst
{
    /// <summary>Enough decided sites to tell a slope and a curvature in a plane.</summary>
    private const int Predictors = 12;

    /// <summary>When a site is decided, this many of the nearest open ones are judged again.</summary>
    private const int Rejudged = 6;

    public static int[] Order(NoisySites sites, Preimages[] branches, int first, Processor processor)
    {
        KdTree tree = sites.Tree;
        var isDecided = new bool[branches.Length];
        List<int> order = [];
        double Sureness(int site)
        {
            int[] near = tree.NearestIndices(tree.Points[site], Math.Min(order.Count, Predictors), other =>
                isDecided[other]
            );
            double sd = sites.FactorOf([.. near, site], processor)[near.Length, near.Length];
            return (branches[site].Upper - branches[site].Lower) / sd;
        }

        // A site that is judged again is queued again, and its older entries are passed over.
        var queue = new PriorityQueue<int, double>();
        queue.Enqueue(first, 0);
        while (queue.TryDequeue(out int site, out _))
        {
            if (isDecided[site])
                continue;
            processor.Cancellation.ThrowIfCancellationRequested();
            isDecided[site] = true;
            order.Add(site);
            int open = Math.Min(branches.Length - order.Count, Rejudged);
            foreach (int neighbor in tree.NearestIndices(tree.Points[site], open, other => !isDecided[other]))
                queue.Enqueue(neighbor, -Sureness(neighbor));
        }
        return [.. order];
    }
}
