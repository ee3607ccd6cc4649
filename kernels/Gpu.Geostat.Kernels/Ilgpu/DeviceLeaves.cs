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

    /// <summary>
    /// One thread sums all near sites of its node, and no split of a launch can shorten that. With these it has over
    /// two million instructions. More arise only where sites far outnumber the nodes, which the host's proxies serve
    /// better.
    /// </summary>
    private const int MostNearOfLeaf = 1 << 15;

    private readonly Lock _gate = new();
    private readonly double _sd;

    public DeviceLeaves(Processor host, TreeSum sum, int structure, Nodes nodes)
    {
        _sd = Math.Sqrt(sum.Covariance.Sum(term => term.Sill));
        Sources = sum.SourcesOf(host)[structure];
        SumPlan plan = sum.Trees.PlansFor(host, nodes, RuleFor(sum.Trees, nodes))[structure];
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

    /// <summary>
    /// A card sums a million pairs in less time than the host takes for one more leaf. So leaves may have many near
    /// sites, as they must where sites are dense or the correlation has a kink, as far as their rounding allows. They
    /// hold no proxies, since a device takes lags from the sites' own coordinates.
    /// </summary>
    private static LeafRule RuleFor(SiteTrees trees, Nodes nodes)
    {
        // The roundings of n terms add up to √n of one. They may come to 2.5 times the error of one cluster, which for
        // a realization is half of what LongestWeights allows.
        const double RoundingOfTerm = 1e-7;
        const double Errors = 2.5;
        const int MostSites = 1024;
        double bearable = Math.Pow(Errors / (RoundingOfTerm * trees.TermOverError), 2);

        // A leaf in a volume has some eight times the terms, and costs the host as much more.
        const long PairsInPlane = 1 << 19;
        const long PairsInVolume = 8 * PairsInPlane;
        bool isVolume = nodes.Side(0) > 0 && nodes.Side(1) > 0 && nodes.Side(2) > 0;
        return new LeafRule(MostNodes: 1 << 18, FewSites: 64, TakesProxies: false)
        {
            Affordable = (Sites: (int)Math.Min(bearable, MostSites), Pairs: isVolume ? PairsInVolume : PairsInPlane),
        };
    }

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

    /// <summary>
    /// Whether, in every realization, neither the near weights nor the series are too large for float32.
    /// </summary>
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
            SuitDevice &= isAccurate && near.Count <= MostNearOfLeaf && Near.Count + near.Count <= MostNear;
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
