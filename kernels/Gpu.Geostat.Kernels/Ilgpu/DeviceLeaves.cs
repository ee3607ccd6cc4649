using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// The leaves of one structure's hierarchical sum, as <see cref="LeafSumKernel"/> takes them. The host brings the far
/// fields down to them in float64, which is little work since they are large, and the device does all that is per node.
/// </summary>
internal sealed class DeviceLeaves
{
    /// <summary>
    /// A device's leaves hold only sites: it takes lags from their own coordinates, which proxies lack.
    /// </summary>
    private static readonly LeafRule Rule = new(MostNodes: 4096, FewSites: 64, TakesProxies: false);

    /// <summary>
    /// A term is off by about 1e-7 of its size. Up to this many σ in all, the error stays near 3e-5 σ.
    /// </summary>
    private const double LargestSeries = 300;

    /// <summary>
    /// The list of all leaves' near sites then takes 128 MB. Only systems that few polynomials suit pass it.
    /// </summary>
    private const int MostNear = 1 << 25;

    private readonly Lock _gate = new();
    private readonly double _sd;

    public DeviceLeaves(Processor host, TreeSum sum, int structure, Nodes nodes)
    {
        _sd = Math.Sqrt(sum.Covariance.Sum(term => term.Sill));
        Sources = sum.SourcesOf(host)[structure];
        SumPlan plan = sum.Trees.PlansFor(host, nodes, Rule)[structure];
        Root = plan.Box;
        Descent.ToFields(host, plan, Sources, Add);
    }

    public Sources Sources { get; }

    public TargetBox Root { get; }

    public List<LeafPart> Parts { get; } = [];

    public List<SplitPoint> Middles { get; } = [];

    public List<float> Terms { get; } = [];

    public List<int> Near { get; } = [];

    /// <summary>Whether the lists are whole, and float32 is enough. Huge weights spoil it only within a leaf.</summary>
    public bool SuitDevice { get; private set; } = true;

    /// <summary>The largest, over the columns of some rows, of the sum of a function of the entries.</summary>
    private static double LargestSum(ReadOnlySpan<double> rows, int width, Func<double, double> function)
    {
        var sums = new double[width];
        for (int entry = 0; entry < rows.Length; entry++)
            sums[entry % width] += function(rows[entry]);
        return sums.Max();
    }

    private static float ScaleOf(BoundingBox box, int axis) => box.Half(axis) > 0 ? (float)(1 / box.Half(axis)) : 0;

    private static LeafPart NodesOf(TargetBox leaf)
    {
        Run[] runs = leaf is LatticeBox box ? box.Runs : [((PointBox)leaf).Run, new Run(0, 1), new Run(0, 1)];
        return new LeafPart
        {
            StartX = runs[0].Start,
            StartY = runs[1].Start,
            StartZ = runs[2].Start,
            CountX = runs[0].Count,
            CountY = runs[1].Count,
            End = leaf.Count,
        };
    }

    /// <summary>Leaves come in any order, which changes no node's sum.</summary>
    private void Add(SumPlan leaf, FarField? far)
    {
        int width = Sources.Weights.Width;
        ChebyshevGrid grid = far?.Grid ?? default;
        double[] series = far is null ? [] : grid.ToSeries(far.Table, width);
        int[] near = [.. leaf.Near.SelectMany(run => Enumerable.Range(run.Start, run.Count))];

        double squaredWeights = 0;
        foreach (Run run in leaf.Near)
        {
            squaredWeights += LargestSum(
                Sources.Weights.Entries.AsSpan(run.Start * width, run.Count * width),
                width,
                w => w * w
            );
        }

        bool isAccurate =
            Math.Sqrt(squaredWeights) * _sd < DeviceCovarianceSum.LongestWeights
            && LargestSum(series, width, Math.Abs) < LargestSeries * _sd;

        LeafPart part = NodesOf(leaf.Box) with
        {
            OrderX = grid.Orders.X,
            OrderY = grid.Orders.Y,
            OrderZ = grid.Orders.Z,
            ScaleX = ScaleOf(grid.Box, axis: 0),
            ScaleY = ScaleOf(grid.Box, axis: 1),
            ScaleZ = ScaleOf(grid.Box, axis: 2),
        };
        lock (_gate)
        {
            SuitDevice &= isAccurate && Near.Count + near.Length <= MostNear;
            if (!SuitDevice)
                return;
            part = part with
            {
                FirstTerm = Terms.Count / width,
                FirstNear = Near.Count,
                EndNear = Near.Count + near.Length,
            };
            Terms.AddRange(Array.ConvertAll(series, term => (float)term));
            Near.AddRange(near);
            for (int first = 0; first < leaf.Box.Count; first += KernelAttribute.GroupSize)
            {
                Parts.Add(part with { First = first });
                Middles.Add(SplitPoint.Of(grid.Box.Middle(0), grid.Box.Middle(1), grid.Box.Middle(2)));
            }
        }
    }
}
