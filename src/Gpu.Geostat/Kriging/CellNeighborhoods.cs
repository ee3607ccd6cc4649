using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// The variance that a neighborhood explains at each target, which is never more than all sites do. Space is halved into
/// cubes, in the model's metric, until few sites lie around each, and all targets in such a cell share one factor. Cells
/// follow from the sites alone, so a target has the same variance in any grid.
/// </summary>
/// <remarks>
/// A neighborhood holds the nearest sites, and then the nearest of ever thinner subsets of them. However densely a line
/// or a hole is sampled, some subset has so few of its sites that the next lines, on all sides, are among the nearest.
/// </remarks>
internal sealed class CellNeighborhoods
{
    /// <summary>Five panels of the factor.</summary>
    public const int Size = 5 * Panel.Height;

    /// <summary>Of those, the nearest to the cell's middle.</summary>
    private const int Nearest = 56;

    /// <summary>They reach this many times as far as the cell's corners, so that no target is at their edge.</summary>
    private const double LeastReach = 1.5;

    private const int Subsets = 6;

    private readonly KrigingSystem _system;
    private readonly int _dimension;

    /// <summary>The first holds all sites.</summary>
    private readonly Subset[] _subsets;

    public CellNeighborhoods(KrigingSystem system)
    {
        _system = system;
        _dimension = system.Sites.Points.Dimension;
        PointCloud cloud = system.Sites.Cloud;
        var all = new Subset(new KdTree(cloud, system.Model.SearchMetric), [.. Enumerable.Range(0, cloud.Count)]);
        int[] order = all.Tree.SpatialOrder;

        // The thinnest subset is as large as a neighborhood. All trees start at the first site, and so share a space.
        double thinning = Math.Pow((double)cloud.Count / Size, 1.0 / Subsets);
        Subset Thinned(int level)
        {
            double stride = Math.Pow(thinning, level + 1);
            int count = Math.Max(Size, (int)(cloud.Count / stride));
            IEnumerable<int> picked = Arrays.From(count, i => order[(int)((i + 0.5) * cloud.Count / count)]);
            int[] sites = [0, .. picked.Where(site => site != 0)];
            return new Subset(new KdTree(cloud.Select(sites), system.Model.SearchMetric), sites);
        }

        _subsets = [all, .. Arrays.From(Subsets, Thinned)];
    }

    private KdTree Tree => _subsets[0].Tree;

    public double[] Explained(Processor processor, KrigingTargets targets)
    {
        PointCloud points = targets.Nodes.ToPoints();
        var places = new KdPoint[points.Count];
        double reach = 0;
        for (int node = 0; node < places.Length; node++)
        {
            places[node] = Tree.Locate(points, node) with { Index = node };
            reach = Math.Max(reach, places[node].SquaredDistance(default));
        }
        foreach (KdPoint site in Tree.Points)
            reach = Math.Max(reach, site.SquaredDistance(default));

        // Any larger root around the first site has the same cells.
        double half = Math.ScaleB(1, Math.ILogB(Math.Sqrt(reach)) + 2);
        var explained = new double[places.Length];
        var root = new Cell(Middle: default, half, places);
        TreeWalk.Run(processor, root, () => new Worker(this, processor.Serial, targets, points, explained));
        return explained;
    }

    /// <summary>Some of the sites, and which they are.</summary>
    private sealed record Subset(KdTree Tree, int[] Sites);

    /// <summary>A cube with half its side, and the targets in it, whose order may be changed.</summary>
    private sealed record Cell(KdPoint Middle, double Half, ArraySegment<KdPoint> Targets);

    private sealed class Worker(
        CellNeighborhoods owner,
        Processor processor,
        KrigingTargets targets,
        PointCloud points,
        double[] explained
    ) : ITreeWorker<Cell>
    {
        private readonly KrigingSystem _system = owner._system;
        private readonly ulong[] _hits = new ulong[Size];
        private CholeskyFactor? _factor;

        public Cell[] Visit(Cell cell, int depth)
        {
            owner.Tree.Nearest(cell.Middle, _hits.AsSpan(0, Nearest));
            double reach = Math.Sqrt(Hit.SquaredDistance(_hits[Nearest - 1]));
            if (reach < LeastReach * cell.Half * Math.Sqrt(owner._dimension))
                return PartsOf(cell);

            Explain(cell.Targets, NeighborhoodOf(cell.Middle));
            return [];
        }

        public void Dispose() { }

        /// <summary>Moves the targets below a coordinate to the front, and returns their number.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static int Partition(Span<KdPoint> places, int axis, double at)
        {
            int below = 0;
            for (int i = 0; i < places.Length; i++)
            {
                if (places[i][axis] >= at)
                    continue;
                (places[below], places[i]) = (places[i], places[below]);
                below++;
            }
            return below;
        }

        /// <summary>Those of the cubes of half the side that hold targets.</summary>
        private Cell[] PartsOf(Cell cell)
        {
            double quarter = cell.Half / 2;
            List<Cell> parts = [cell with { Half = quarter }];
            for (int axis = 0; axis < owner._dimension; axis++)
            {
                List<Cell> halves = [];
                foreach (Cell part in parts)
                {
                    int below = Partition(part.Targets, axis, cell.Middle[axis]);
                    if (below > 0)
                        halves.Add(new Cell(part.Middle.Moved(axis, -quarter), quarter, part.Targets[..below]));
                    if (below < part.Targets.Count)
                        halves.Add(new Cell(part.Middle.Moved(axis, quarter), quarter, part.Targets[below..]));
                }
                parts = halves;
            }
            return [.. parts];
        }

        /// <summary>The nearest sites are among the hits already.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int[] NeighborhoodOf(KdPoint middle)
        {
            var sites = new int[Size];
            for (int j = 0; j < Nearest; j++)
                sites[j] = Hit.Index(_hits[j]);

            int count = Nearest;
            for (int level = 1; level <= Subsets; level++)
            {
                Subset subset = owner._subsets[level];
                int wanted = (Size - count) / (Subsets + 1 - level);
                bool IsNew(int member) => !sites.AsSpan(0, count).Contains(subset.Sites[member]);
                subset.Tree.Nearest(middle, _hits.AsSpan(0, wanted), accept: IsNew);
                for (int j = 0; j < wanted; j++)
                    sites[count++] = subset.Sites[Hit.Index(_hits[j])];
            }
            return sites;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Explain(ArraySegment<KdPoint> places, int[] sites)
        {
            var nodes = new int[places.Count];
            Dictionary<int, int> onSite = [];
            for (int i = 0; i < nodes.Length; i++)
            {
                nodes[i] = places[i].Index;
                if (targets.OnSite.TryGetValue(nodes[i], out int site))
                    onSite[i] = Array.IndexOf(sites, site);
            }

            PointCloud neighbors = _system.Sites.Cloud.Select(sites);
            double NoiseAt(int neighbor) => _system.ErrorAt(sites[neighbor]) + _system.Added;
            _factor ??= CholeskyFactor.Create(processor, Size);
            _ = new StableFactor(processor, _system.Model, neighbors, NoiseAt, StableFactor.RoundingPower, _factor);

            KrigingTargets inCell = targets with { Nodes = points.Select(nodes), OnSite = onSite };
            GlobalKriging.Project(
                processor,
                _system.Model.Kernel,
                neighbors,
                _factor,
                inCell,
                probes: [],
                (i, share, _) => explained[nodes[i]] = share
            );
        }
    }
}
