using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// The leaves of one structure's hierarchical sum, as <see cref="LeafSources"/> holds them. The host brings the far
/// fields down to them in float64, which is little work since they are large, and the device does all that is per node.
/// </summary>
internal sealed class DeviceLeaves
{
    /// <summary>
    /// A term is off by about 1e-7 of its size. Up to this many σ in all, the error stays near 3e-5 σ.
    /// </summary>
    private const double LargestSeries = 300;

    /// <summary>
    /// The list of all leaves' near sites then takes 128 MB. Only systems that few polynomials suit pass it.
    /// </summary>
    private const int MostNear = 1 << 25;

    // A device's leaves hold only sites: it takes lags from their own coordinates, which proxies lack. Larger leaves
    // move work from the host to the device. Scattered nodes are about as sparse as the sites, so theirs need many.
    private static readonly LeafRule OnLattice = new(MostNodes: 1 << 18, FewSites: 64, TakesProxies: false);
    private static readonly LeafRule AtPoints = new(MostNodes: 1 << 12, FewSites: 1024, TakesProxies: false);

    private readonly Lock _gate = new();
    private readonly double _sd;

    public DeviceLeaves(Processor host, TreeSum sum, int structure, Nodes nodes)
    {
        _sd = Math.Sqrt(sum.Covariance.Sum(term => term.Sill));
        Sources = sum.SourcesOf(host)[structure];
        SumPlan plan = sum.Trees.PlansFor(host, nodes, nodes is Lattice ? OnLattice : AtPoints)[structure];
        Root = plan.Box;
        Descent.ToFields(host, plan, Sources, Add);
    }

    public Sources Sources { get; }

    public TargetBox Root { get; }

    public List<DeviceLeaf> Leaves { get; } = [];

    public List<SplitPoint> Middles { get; } = [];

    public List<int> LeafOfPart { get; } = [];

    public List<float> Terms { get; } = [];

    public List<int> Near { get; } = [];

    /// <summary>Whether the lists are whole, and float32 is enough. Huge weights spoil it only within a leaf.</summary>
    public bool SuitDevice { get; private set; } = true;

    private static float ScaleOf(BoundingBox box, int axis) => box.Half(axis) > 0 ? (float)(1 / box.Half(axis)) : 0;

    /// <summary>A leaf's nodes, and into how many parts they are cut.</summary>
    private static DeviceLeaf NodesOf(TargetBox box, out int parts)
    {
        const int Threads = KernelAttribute.GroupSize;
        if (box is not LatticeBox { Runs: [var alongX, var alongY, var alongZ] })
        {
            parts = Multiples.Groups(box.Count, Threads);
            return new DeviceLeaf { StartX = ((PointBox)box).Run.Start, CountX = box.Count };
        }

        // Narrow patches waste the fewest threads at a leaf's edge, unless it has too few rows to fill them.
        int rows = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(alongY.Count, Threads));
        int widthBits = Math.Max(LatticeLeafKernel.LeastWidthBits, BitOperations.Log2((uint)(Threads / rows)));
        var leaf = new DeviceLeaf
        {
            StartX = alongX.Start,
            StartY = alongY.Start,
            StartZ = alongZ.Start,
            CountX = alongX.Count,
            CountY = alongY.Count,
            WidthBits = widthBits,
            PatchesX = Multiples.Groups(alongX.Count, 1 << widthBits),
            PatchesY = Multiples.Groups(alongY.Count, Threads >> widthBits),
        };
        parts = leaf.PatchesX * leaf.PatchesY * alongZ.Count;
        return leaf;
    }

    /// <summary>Whether, in every realization, neither the near weights nor the series are too large for float32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsAccurate(List<int> near, double[] series)
    {
        int width = Sources.Weights.Width;
        double[] weights = Sources.Weights.Entries;
        for (int column = 0; column < width; column++)
        {
            double squaredWeights = 0;
            foreach (int site in near)
                squaredWeights += weights[site * width + column] * weights[site * width + column];

            double sizeOfSeries = 0;
            for (int entry = column; entry < series.Length; entry += width)
                sizeOfSeries += Math.Abs(series[entry]);

            bool areWeightsSmall = Math.Sqrt(squaredWeights) * _sd < DeviceCovarianceSum.LongestWeights;
            if (!(areWeightsSmall && sizeOfSeries < LargestSeries * _sd))
                return false;
        }
        return true;
    }

    /// <summary>Leaves come in any order, which changes no node's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(SumPlan plan, FarField? far)
    {
        int width = Sources.Weights.Width;
        ChebyshevGrid grid = far?.Grid ?? default;
        double[] series = far is null ? [] : grid.ToSeries(far.Table, width);
        var terms = new float[series.Length];
        for (int entry = 0; entry < terms.Length; entry++)
            terms[entry] = Precision.Narrow(series[entry]);

        List<int> near = [];
        foreach (Run run in plan.Near)
            near.AddRange(Enumerable.Range(run.Start, run.Count));

        bool isAccurate = IsAccurate(near, series);
        DeviceLeaf leaf = NodesOf(plan.Box, out int parts) with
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
            SuitDevice &= isAccurate && Near.Count + near.Count <= MostNear;
            if (!SuitDevice)
                return;
            leaf.FirstPart = LeafOfPart.Count;
            leaf.FirstTerm = Terms.Count / width;
            leaf.FirstNear = Near.Count;
            leaf.EndNear = Near.Count + near.Count;
            LeafOfPart.AddRange(Enumerable.Repeat(Leaves.Count, parts));
            Leaves.Add(leaf);
            Middles.Add(SplitPoint.Of(grid.Box.Middle(0), grid.Box.Middle(1), grid.Box.Middle(2)));
            Terms.AddRange(terms);
            Near.AddRange(near);
        }
    }
}
