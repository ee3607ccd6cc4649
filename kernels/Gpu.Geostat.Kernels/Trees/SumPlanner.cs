using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>A box, and what was too near to its parent: clusters by their number, and single sites as ~site.</summary>
internal sealed record PlanningTask(SumPlan Plan, int[] Undecided);

/// <summary>
/// Fills a <see cref="SumPlan"/>, walking the boxes of nodes and the clusters of sites together (Dehnen 2002). For a
/// box and a cluster, the first of these that applies is done:
/// <list type="number">
/// <item>Their correlations are within the cluster's tolerance of 0: it is dropped.</item>
/// <item>A polynomial on the box, with fewer points than that has nodes, follows them as closely: it is far.</item>
/// <item>The cluster is the larger of the two: its parts are tried.</item>
/// <item>It is left to the box's halves, or in a leaf summed at the nodes.</item>
/// </list>
/// </summary>
internal sealed class SumPlanner(SourceTree sources, LeafRule leaves) : ITreeWorker<PlanningTask>
{
    /// <summary>Four of the widest vectors. Smaller leaves spend more on their lists than on their sums.</summary>
    private const int FewestNodes = 4 * PointTree.Grain;

    /// <summary>A box needs this many nodes for each Chebyshev point, or its halves could not gain by theirs.</summary>
    private const double NodesPerPoint = 1.5;

    /// <summary>Interpolating one more table costs about as much as this many sources at each of its points.</summary>
    private const int SourcesPerTable = 16;

    private readonly PointTree _sites = sources.Sites;
    private readonly Smoothness _smoothness = sources.Smoothness;

    /// <summary>By the largest of their orders.</summary>
    private readonly Group[] _far = NewGroups();
    private readonly Group _near = new();
    private readonly List<int> _undecided = [];
    private int _undecidedSites;
    private double _leastTolerance;

    // The box in work, in the structure's metric.
    private BoundingBox _space;
    private Displacement _halfEdges;
    private int _nodes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlanningTask[] Visit(PlanningTask task, int depth)
    {
        SumPlan plan = task.Plan;
        _space = plan.Box.ToMetric.Apply(plan.Box.Extent);
        _halfEdges = plan.Box.ToMetric.HalfEdges(plan.Box.Extent);
        _nodes = plan.Box.Count;
        _undecided.Clear();
        _undecidedSites = 0;
        _leastTolerance = 1;
        foreach (int part in task.Undecided)
            Decide(part);
        plan.Far = TakeFar();

        if (IsLeaf())
        {
            foreach (int part in _undecided)
                AddNear(part);
            plan.Near = _near.Take();
            return [];
        }

        int[] undecided = _undecided.ToArray();
        TargetBox[] halves = plan.Box.Halves();
        plan.Halves = [new SumPlan(halves[0]), new SumPlan(halves[1])];
        return [new PlanningTask(plan.Halves[0], undecided), new PlanningTask(plan.Halves[1], undecided)];
    }

    public void Dispose() { }

    private static Group[] NewGroups()
    {
        var groups = new Group[Orders.Most + 1];
        for (int order = 0; order < groups.Length; order++)
            groups[order] = new Group();
        return groups;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int part)
    {
        if (!TryMeasure(part, out double clearance, out double tolerance, out Run run))
            return;

        Orders orders = _smoothness.OrdersFor(_halfEdges, clearance, tolerance);
        if (orders.AreFeasible && orders.Size < _nodes)
        {
            if (PartsMayHaveProxies(part, run))
                DecideParts(part);
            else
                _far[orders.Largest].Add(run, orders);
            return;
        }

        if (part > 0 && _sites.Boxes[part].Halves.Largest > _halfEdges.Largest)
        {
            DecideParts(part);
            return;
        }
        _undecided.Add(part);
        _undecidedSites += part > 0 ? _sites.Runs[part].Count : 1;
        _leastTolerance = Math.Min(_leastTolerance, tolerance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecideParts(int cluster)
    {
        if (_sites.IsSplit(cluster))
        {
            Decide(2 * cluster);
            Decide(2 * cluster + 1);
            return;
        }
        for (int site = _sites.Runs[cluster].Start; site < _sites.Runs[cluster].End; site++)
            Decide(~site);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNear(int part)
    {
        if (!TryMeasure(part, out _, out _, out Run run))
            return;
        if (part > 0 && !leaves.TakesProxies)
            run = _sites.Runs[part];
        if (!PartsMayHaveProxies(part, run))
        {
            _near.Add(run, default);
            return;
        }
        AddNear(2 * part);
        AddNear(2 * part + 1);
    }

    /// <summary>
    /// Whether a cluster would be summed site by site, though its halves are large enough for proxies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool PartsMayHaveProxies(int part, Run run) =>
        part > 0 && run.Start < sources.SiteCount && run.Count > 2 * PointTree.Grain;

    /// <summary>
    /// How a part stands to the box, and the fewest sources for it. Returns false if it adds nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMeasure(int part, out double clearance, out double tolerance, out Run run)
    {
        PointCloud points = _sites.Points;
        BoundingBox box =
            part > 0 ? _sites.Boxes[part] : BoundingBox.Of(points.X[~part], points.Y[~part], points.Z[~part]);
        double nearest = Math.Sqrt(_space.SquaredGap(box));
        double farthest = Math.Sqrt(_space.SquaredSpan(box));
        clearance = _smoothness.Clearance(nearest, farthest);
        tolerance = part > 0 ? sources.ToleranceOf(part) : sources.ToleranceOfSite(~part);
        run = part > 0 ? sources.SourcesOf(part, clearance) : new Run(~part, 1);
        return !_smoothness.Vanishes(nearest, tolerance);
    }

    private bool IsLeaf()
    {
        if (_nodes > leaves.MostNodes)
            return false;
        if (_nodes <= FewestNodes || leaves.AreFew(_undecidedSites, _nodes))
            return true;
        Orders usual = _smoothness.OrdersFor(_halfEdges, Smoothness.LeastRatio * _halfEdges.Largest, _leastTolerance);
        return _nodes <= NodesPerPoint * usual.Size;
    }

    /// <summary>
    /// From the highest order down, each group joins the one before unless a table of its own is cheaper.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FarSources[] TakeFar()
    {
        List<FarSources> tables = [];
        Group? open = null;
        for (int order = Orders.Most; order > 0; order--)
        {
            Group group = _far[order];
            if (group.Sources == 0)
                continue;
            if (open is not null)
            {
                int joinedSize = open.Orders.With(group.Orders).Size;
                long joined = (long)(open.Sources + group.Sources) * joinedSize;
                long apart = (long)open.Sources * open.Orders.Size + (long)group.Sources * group.Orders.Size;
                if (joined <= apart + SourcesPerTable * joinedSize)
                {
                    open.TakeOver(group);
                    continue;
                }
                tables.Add(new FarSources(open.Orders, open.Take()));
            }
            open = group;
        }

        if (open is not null)
            tables.Add(new FarSources(open.Orders, open.Take()));
        return tables.ToArray();
    }

    /// <summary>Sources that are being collected, and the orders that serve them all.</summary>
    private sealed class Group
    {
        private Run[] _runs = [];
        private int _count;

        public Orders Orders { get; private set; }

        public int Sources { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(Run run, Orders orders)
        {
            Orders = Orders.With(orders);
            Sources += run.Count;
            if (_count > 0 && _runs[_count - 1].End == run.Start)
            {
                _runs[_count - 1] = new Run(_runs[_count - 1].Start, _runs[_count - 1].Count + run.Count);
                return;
            }
            if (_count == _runs.Length)
                _runs = First(2 * _count + PointTree.Grain);
            _runs[_count++] = run;
        }

        public void TakeOver(Group other)
        {
            Orders orders = other.Orders;
            foreach (Run run in other.Take())
                Add(run, orders);
        }

        /// <summary>Returns the runs, and starts anew.</summary>
        public Run[] Take()
        {
            Run[] runs = First(_count);
            _count = 0;
            Sources = 0;
            Orders = default;
            return runs;
        }

        private Run[] First(int length)
        {
            var runs = new Run[length];
            Array.Copy(_runs, runs, _count);
            return runs;
        }
    }
}
