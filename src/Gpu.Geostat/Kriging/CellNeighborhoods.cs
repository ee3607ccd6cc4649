using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// The variance that a neighborhood explains at each target, which is never more than all sites do. Space is halved
/// into cubes, in the model's metric, until few sites lie around each, and all targets in such a cell share one factor.
/// Cells follow from the sites alone, so a target has the same variance in any grid.
/// </summary>
internal sealed class CellNeighborhoods
{
    /// <summary>
    /// The sites near a cell reach this many times as far as its corners, so that no target is at their edge.
    /// </summary>
    private const double LeastReach = 1.5;

    private readonly KrigingSystem _system;
    private readonly int _dimension;
    private readonly SurroundingSites _search;

    public CellNeighborhoods(KrigingSystem system)
    {
        _system = system;
        _dimension = system.Sites.Points.Dimension;
        _search = new SurroundingSites(system.Sites.Cloud, system.Model.SearchMetric, _dimension);
    }

    private KdTree Tree => _search.Tree;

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

        /// <summary>By size.</summary>
        private readonly Dictionary<int, CholeskyFactor> _factors = [];

        public Cell[] Visit(Cell cell, int depth)
        {
            double toCorner = cell.Half * Math.Sqrt(owner._dimension);
            if (owner._search.Around(cell.Middle, LeastReach * toCorner) is not { } sites)
                return PartsOf(cell);
            Explain(cell.Targets, sites);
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Explain(ArraySegment<KdPoint> places, int[] sites)
        {
            var nodes = new int[places.Count];
            Dictionary<int, int> onSite = [];
            for (int i = 0; i < nodes.Length; i++)
            {
                nodes[i] = places[i].Index;
                if (targets.OnSite.TryGetValue(nodes[i], out int site) && sites.Contains(site))
                    onSite[i] = Array.IndexOf(sites, site);
            }

            PointCloud neighbors = _system.Sites.Cloud.Select(sites);
            double NoiseAt(int neighbor) => _system.ErrorAt(sites[neighbor]) + _system.Added;
            _factors.TryGetValue(sites.Length, out CholeskyFactor? spent);
            var stable = new StableFactor(
                processor,
                _system.Model,
                neighbors,
                NoiseAt,
                StableFactor.RoundingPower,
                spent
            );
            _factors[sites.Length] = stable.Factor;

            KrigingTargets inCell = targets with { Nodes = points.Select(nodes), OnSite = onSite };
            GlobalKriging.Project(
                processor,
                _system.Model.Kernel,
                neighbors,
                stable.Factor,
                inCell,
                probes: [],
                (i, share, _) => explained[nodes[i]] = share
            );
        }
    }
}
