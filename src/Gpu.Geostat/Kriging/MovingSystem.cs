using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Kriging from each target's own neighbors. In the continuous form the outer neighbors get a noise that grows without
/// bound toward the first one left out, so a weight is zero when its site enters or leaves, and maps have no seams.
/// </summary>
internal sealed class MovingSystem : KrigingSystem
{
    /// <summary>The share of the neighborhood's radius where that noise begins.</summary>
    private const double TaperStart = 0.6;

    /// <summary>Grids are walked in strips this many rows high, so that successive targets share their neighbors.</summary>
    private const int StripRows = 4;

    private readonly KdTree _tree;
    private readonly LocalSites _local;
    private readonly bool _continuous;

    public MovingSystem(CovarianceModel model, Sites sites, double[] data, KrigingOptions options, bool continuous, Processor processor, NoteList notes)
        : base(model, sites, options, notes)
    {
        if (options.Radius is { } radius)
            Require.Positive(radius, "The search radius");
        if (options.PerOctant is { } quota)
            Require.Between(quota, 1, MostNeighbors, "The number of samples per octant");
        Neighbors = Require.Between(Math.Min(options.Neighbors ?? DefaultNeighbors, sites.Count), 1, MostNeighbors, "The number of neighbors in a moving neighborhood");
        (_tree, _continuous) = (new KdTree(sites.Cloud, model.SearchMetric), continuous);
        notes.Add($"Moving neighborhoods: each target uses at most the nearest {Neighbors} of {sites.Count} samples.");

        Added = Stabilizer(processor, Basis.Residuals(data));
        StableFactor.Report(Added, model, notes);
        _local = new(model.Kernel, sites.Cloud, [.. Enumerable.Range(0, sites.Count).Select(site => model.Nugget + ErrorAt(site) + Added)], Basis.AtSites);
    }

    public delegate void Solved(int node, ReadOnlySpan<int> neighbors, ReadOnlySpan<double> weights, double variance);

    public int Neighbors { get; }

    /// <summary>Hands over each node's weights, from several threads at once.</summary>
    public void Solve(Processor processor, KrigingTargets targets, bool leaveOut, Solved receive)
    {
        var points = targets.Nodes.ToPoints();
        int[] order = VisitingOrder(targets.Nodes);
        processor.ForBlocks(order.Length, 1024, (start, count) => SolveRun(processor, targets, points, order.AsSpan(start, count), leaveOut, receive));
    }

    private protected override Estimates Estimate(Processor processor, KrigingTargets targets, double[][] centered) => Estimate(processor, targets, centered, leaveOut: false);

    private protected override Estimates LeaveOneOutCentered(Processor processor, double[][] centered) =>
        Estimate(processor, TargetsOf(Sites.Merged.Points, Sites.Merged.Points.Whole) with { OnSite = [] }, centered, leaveOut: true);

    private static int[] VisitingOrder(Nodes nodes)
    {
        if (nodes is not Lattice lattice)
            return new KdTree(nodes.ToPoints(), Metric.Identity).SpatialOrder;
        var order = new int[nodes.Count];
        for (int first = 0, next = 0, width = lattice[0].Count; first < order.Length; first += StripRows * width)
        {
            int rows = Math.Min(StripRows, (order.Length - first) / width);
            for (int x = 0; x < width; x++)
            {
                for (int y = 0; y < rows; y++)
                    order[next++] = first + (x % 2 == 0 ? y : rows - 1 - y) * width + x;
            }
        }
        return order;
    }

    private Estimates Estimate(Processor processor, KrigingTargets targets, double[][] centered, bool leaveOut)
    {
        var estimates = Empty(centered.Length, targets.Nodes.Count);
        var overall = new Lazy<double[][]>(() => Array.ConvertAll(centered, values => Basis.OrdinaryFit.Split(values).Coefficients));
        Solve(processor, targets, leaveOut, (node, neighbors, weights, variance) =>
        {
            estimates.Variance[node] = variance;
            for (int d = 0; d < centered.Length; d++)
            {
                double sum = 0;
                for (int j = 0; j < neighbors.Length; j++)
                    sum += weights[j] * centered[d][neighbors[j]];
                for (int t = 0; neighbors.IsEmpty && t < targets.Basis.Length; t++)
                    sum += overall.Value[d][t] * targets.Basis[t][node];
                estimates.Means[d][node] = sum;
            }
        });
        return estimates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveRun(Processor processor, KrigingTargets targets, PointCloud points, ReadOnlySpan<int> nodes, bool leaveOut, Solved receive)
    {
        using var systems = LocalSystems.Create(processor, _local, targets, Neighbors);
        var search = new NeighborSearch(_tree, Neighbors + (_continuous ? 1 : 0), Options.PerOctant, Sites.Merged.Points.Dimension);
        int[] neighbors = new int[systems.Lanes * Neighbors], counts = new int[systems.Lanes];
        double[] penalties = new double[_continuous ? Neighbors : 0], weights = new double[Neighbors];
        double reach = Math.Pow(Options.Radius ?? double.PositiveInfinity, 2) * (1 + 2e-7);
        bool sawEmpty = false, sawIncomplete = false;
        for (; !nodes.IsEmpty; nodes = nodes[Math.Min(systems.Lanes, nodes.Length)..])
        {
            int lanes = Math.Min(systems.Lanes, nodes.Length);
            for (int lane = 0; lane < lanes; lane++)
            {
                int node = nodes[lane], count = 0;
                var target = _tree.Locate(points.X[node], points.Y[node], points.Z[node]);
                var hits = search.Find(target, leaveOut ? node : -1);
                for (; count < Math.Min(Neighbors, hits.Length) && KdTree.SquaredDistanceOf(hits[count]) <= reach; count++)
                    neighbors[lane * Neighbors + count] = KdTree.IndexOf(hits[count]);
                if (_continuous)
                    Taper(target, hits, penalties);
                systems.Set(lane, node, (points.X[node], points.Y[node], points.Z[node]), neighbors.AsSpan(lane * Neighbors, counts[lane] = count), penalties);
            }
            systems.Solve();
            for (int lane = 0; lane < lanes; lane++)
            {
                sawIncomplete |= !systems.Get(lane, weights, out double variance) && counts[lane] > 0;
                sawEmpty |= counts[lane] == 0;
                receive(nodes[lane], neighbors.AsSpan(lane * Neighbors, counts[lane]), weights.AsSpan(0, counts[lane]), variance);
            }
        }
        if (sawEmpty)
            Notes.Add($"Warning: some targets have no samples within the search radius; they get the overall mean or trend, with the full variance. A larger radius avoids this.");
        if (sawIncomplete)
            Notes.Add($"Warning: some neighborhoods are too small, collinear or constant in the drift to determine the whole trend; there, the undetermined terms were dropped. More neighbors avoid this.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Taper(in KdTree.Entry target, ReadOnlySpan<ulong> hits, Span<double> penalties)
    {
        double edge = target.SquaredDistance(_tree.Points[KdTree.IndexOf(hits[^1])]), radius = Math.Sqrt(edge), scale = 1e-9 * Model.Sill + Model.Nugget;
        foreach (var structure in Model.Continuous)
            scale += structure.Sill * Math.Max(0, 1 - structure.Kernel.Profile.Table.At(edge / (structure.Scale * structure.Scale)));
        for (int j = 0; j < penalties.Length; j++)
        {
            double t = Math.Sqrt(target.SquaredDistance(_tree.Points[KdTree.IndexOf(hits[j])])) / radius, excess = Math.Max(0, t - TaperStart) / Math.Max(1e-6, 1 - t);
            penalties[j] = 0.25 * scale * excess * excess;
        }
    }

    /// <summary>What the worst of some neighborhoods needs on its diagonal: those around the closest pairs, and a few spread evenly.</summary>
    private double Stabilizer(Processor processor, double[] residuals)
    {
        if (Model.Nugget + Options.MeasurementError > 1e-5 * Model.Sill || Sites.Count < 2)
            return 0;
        var gaps = new double[Sites.Count];
        processor.ForBlocks(Sites.Count, 4096, (start, count) =>
        {
            var pair = new ulong[2];
            for (int site = start; site < start + count; site++)
                gaps[site] = KdTree.SquaredDistanceOf(pair[_tree.Nearest(_tree.Points[site], pair) - 1]);
        });

        double added = 0, spread = Math.Sqrt(Sample.Dot(residuals, residuals) / Sites.Count);
        var hits = new ulong[Neighbors];
        foreach (int center in Sample.Order(gaps).Take(8).Concat(Enumerable.Range(0, 8).Select(i => i * (Sites.Count / 8))))
        {
            int[] near = [.. hits.Take(_tree.Nearest(_tree.Points[center], hits)).Select(KdTree.IndexOf)];
            added = Math.Max(added, StableFactor.Of(processor.Serial, Model, Sites.Cloud.Select(near), _ => 0, Array.ConvertAll(near, i => residuals[i]), spread).Added);
        }
        return added;
    }
}
