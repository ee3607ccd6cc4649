using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Runs a <see cref="TreeSum"/> on a device, a structure at a time.</summary>
internal sealed class DeviceTreeSum
{
    /// <summary>A site or a term, in four realizations, costs about this many evaluations.</summary>
    private const int WorkPerSource = 2;

    private readonly TreeSum _sum;
    private readonly DeviceLeaves[] _structures;

    private DeviceTreeSum(TreeSum sum, DeviceLeaves[] structures)
    {
        _sum = sum;
        _structures = structures;
    }

    /// <summary>Does the host's part. Returns null if the rest does not suit a device.</summary>
    public static DeviceTreeSum? TryCreate(Processor host, TreeSum sum, Nodes nodes)
    {
        if (!DeviceCovarianceSum.TablesSuffice(sum, nodes))
            return null;
        DeviceLeaves[] structures = [.. sum.Covariance.Select((_, index) => new DeviceLeaves(host, sum, index, nodes))];
        return structures.All(leaves => leaves.SuitDevice) ? new DeviceTreeSum(sum, structures) : null;
    }

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public Action Prepare(DeviceQueue queue, ArrayView<float> fields)
    {
        List<Action> launches = [];
        foreach ((int index, DeviceLeaves leaves) in _structures.Index())
        {
            LeafSources sources = UploadSources(queue, index, leaves) with { Fields = fields };
            if (leaves.Root is LatticeBox)
                launches.Add(PrepareOnLattice(queue, index, leaves, sources));
            else
                launches.Add(PrepareAtPoints(queue, index, leaves, sources));
        }
        return () => launches.ForEach(launch => launch());
    }

    /// <summary>Launches consecutive parts together, up to a bounded amount of work.</summary>
    /// <param name="queue">Where they go.</param>
    /// <param name="leaves">The parts.</param>
    /// <param name="sources">The same on the device.</param>
    /// <param name="termsOf">How many terms of a leaf's series each thread sums.</param>
    /// <param name="kernelOf">The kernel for some sources.</param>
    private static void LaunchAll<TKernel>(
        DeviceQueue queue,
        DeviceLeaves leaves,
        LeafSources sources,
        Func<DeviceLeaf, int> termsOf,
        Func<LeafSources, TKernel> kernelOf
    )
        where TKernel : struct
    {
        long sourcesPerLaunch = DeviceQueue.WorkPerLaunch / WorkPerSource / KernelAttribute.GroupSize / sources.Batches;
        int[] sourcesOfLeaf = [.. leaves.Leaves.Select(leaf => termsOf(leaf) + leaf.EndNear - leaf.FirstNear + 1)];
        ReadOnlySpan<int> leafOfPart = CollectionsMarshal.AsSpan(leaves.LeafOfPart);
        int end = 0;
        while (end < leafOfPart.Length)
        {
            int start = end;
            for (long taken = 0; end < leafOfPart.Length && taken < sourcesPerLaunch; end++)
                taken += sourcesOfLeaf[leafOfPart[end]];
            queue.LaunchGroups((end - start) * sources.Batches, kernelOf(sources with { FirstPart = start }));
        }
    }

    private static SplitPoint[] SplitAll(PointCloud points)
    {
        var split = new SplitPoint[points.Count];
        for (int i = 0; i < split.Length; i++)
            split[i] = SplitPoint.Of(points.X[i], points.Y[i], points.Z[i]);
        return split;
    }

    private static SplitPoint[] AxesOf(LatticeBox box)
    {
        var places = new SplitPoint[box.Runs.Max(run => run.Count)];
        for (int i = 0; i < places.Length; i++)
            places[i] = SplitPoint.Of(box.At(axis: 0, i), box.At(axis: 1, i), box.At(axis: 2, i));
        return places;
    }

    private static Action PrepareAtPoints(DeviceQueue queue, int index, DeviceLeaves leaves, LeafSources sources)
    {
        PointTree nodes = ((PointBox)leaves.Root).Tree;
        sources.Sites = queue.Upload($"sites{index}", SplitAll(leaves.Sources.Tree.Sites.Points));
        var kernel = new PointLeafKernel
        {
            Places = queue.Upload($"nodes{index}", SplitAll(nodes.Points)),
            Nodes = queue.Upload($"order{index}", nodes.Order),
        };

        static int TermsOf(DeviceLeaf leaf) => leaf.OrderX * leaf.OrderY * leaf.OrderZ;
        return () => LaunchAll(queue, leaves, sources, TermsOf, ofLaunch => kernel with { Sources = ofLaunch });
    }

    /// <summary>
    /// Sites are in the lattice's own coordinates, so that one which lies on a node has a lag of exactly 0.
    /// </summary>
    private Action PrepareOnLattice(DeviceQueue queue, int index, DeviceLeaves leaves, LeafSources sources)
    {
        var lattice = (LatticeBox)leaves.Root;
        SourceTree tree = leaves.Sources.Tree;
        PointCloud sites = _sum.Sites.Select(tree.Sites.Order).In(Metric.Identity, tree.Origin);
        sources.Sites = queue.Upload($"sites{index}", SplitAll(sites));
        var kernel = new LatticeLeafKernel
        {
            Places = queue.Upload($"nodes{index}", AxesOf(lattice)),
            Columns = lattice.Runs[0].Count,
            Rows = lattice.Runs[1].Count,
        };

        // The sums along z and y, which a thread shares with others, come to about as much as two more along x.
        static int TermsOf(DeviceLeaf leaf) => 3 * leaf.OrderX;
        return () => LaunchAll(queue, leaves, sources, TermsOf, ofLaunch => kernel with { Sources = ofLaunch });
    }

    /// <summary>All but the sites and the fields.</summary>
    private LeafSources UploadSources(DeviceQueue queue, int index, DeviceLeaves leaves)
    {
        SourceTree tree = leaves.Sources.Tree;
        int width = leaves.Sources.Weights.Width;
        var weights = new float[tree.SiteCount * width];
        for (int entry = 0; entry < weights.Length; entry++)
            weights[entry] = Precision.Narrow(tree.Term.Sill * leaves.Sources.Weights.Entries[entry]);

        var sources = new LeafSources
        {
            FieldStride = leaves.Root.Count,
            Width = width,
            Realizations = _sum.Weights.Length,
            Batches = Multiples.Groups(_sum.Weights.Length, LeafSources.Batch),
            Metric = new DeviceMetric(leaves.Root.ToMetric),
        };

        ArrayView<T> Upload<T>(string name, List<T> values)
            where T : unmanaged => queue.Upload<T>($"{name}{index}", CollectionsMarshal.AsSpan(values));

        sources.LeafOfPart = Upload("parts", leaves.LeafOfPart);
        sources.Leaves = Upload("leaves", leaves.Leaves);
        sources.Middles = Upload("middles", leaves.Middles);
        sources.Near = Upload("near", leaves.Near);
        sources.Terms = Upload("terms", leaves.Terms);
        sources.Weights = queue.Upload($"weights{index}", weights);
        sources.Table = queue.UploadRounded($"profile{index}", tree.Term.Profile.Table.AllCoefficients());
        return sources;
    }
}
