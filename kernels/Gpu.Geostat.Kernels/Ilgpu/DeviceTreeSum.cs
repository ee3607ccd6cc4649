using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Runs a <see cref="TreeSum"/> on a device, a structure and four realizations at a time.</summary>
internal sealed class DeviceTreeSum
{
    private readonly TreeSum _sum;
    private readonly DeviceLeaves[] _structures;

    private DeviceTreeSum(TreeSum sum, DeviceLeaves[] structures)
    {
        _sum = sum;
        _structures = structures;
    }

    /// <summary>Does the host's part. Returns null if float32 would spoil the rest.</summary>
    public static DeviceTreeSum? TryCreate(Processor host, TreeSum sum, Nodes nodes)
    {
        if (!DeviceCovarianceSum.TablesSuffice(sum, nodes))
            return null;
        DeviceLeaves[] structures = [.. sum.Covariance.Select((_, index) => new DeviceLeaves(host, sum, index, nodes))];
        return structures.All(leaves => leaves.AreAccurate) ? new DeviceTreeSum(sum, structures) : null;
    }

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public Action Prepare(DeviceQueue queue, ArrayView<float> fields)
    {
        List<(int Groups, LeafSumKernel Kernel)> launches = [];
        foreach ((int index, DeviceLeaves leaves) in _structures.Index())
            launches.AddRange(Split(Upload(queue, index, leaves) with { Fields = fields }, leaves.Parts));
        return () => launches.ForEach(launch => queue.Launch(launch.Groups * KernelAttribute.GroupSize, launch.Kernel));
    }

    /// <summary>Launches of four realizations and a bounded amount of work.</summary>
    private static IEnumerable<(int Groups, LeafSumKernel Kernel)> Split(LeafSumKernel whole, List<LeafPart> parts)
    {
        const int Batch = LeafSumKernel.Batch;
        const int MostPerThread = DeviceQueue.WorkPerLaunch / Batch / KernelAttribute.GroupSize;
        for (int start = 0, end = 0; start < parts.Count; start = end)
        {
            for (long work = 0; end < parts.Count && work < MostPerThread; end++)
            {
                LeafPart part = parts[end];
                work += part.OrderX * part.OrderY * part.OrderZ + part.EndNear - part.FirstNear;
            }

            for (int realization = 0; realization < whole.Realizations; realization += Batch)
            {
                LeafSumKernel kernel = whole with
                {
                    Parts = whole.Parts.SubView(start),
                    Middles = whole.Middles.SubView(start),
                    Weights = whole.Weights.SubView(realization),
                    Terms = whole.Terms.SubView(realization),
                    Fields = whole.Fields.SubView(realization * whole.FieldStride),
                    Realizations = whole.Realizations - realization,
                };
                yield return (end - start, kernel);
            }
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

    private LeafSumKernel Upload(DeviceQueue queue, int index, DeviceLeaves leaves)
    {
        // Sites are in the nodes' own coordinates, so that one which lies on a node has a lag of exactly 0.
        SourceTree tree = leaves.Sources.Tree;
        var lattice = leaves.Root as LatticeBox;
        PointTree? scattered = (leaves.Root as PointBox)?.Tree;
        PointCloud sites = lattice is null
            ? tree.Sites.Points
            : _sum.Sites.Select(tree.Sites.Order).In(Metric.Identity, tree.Origin);

        int width = leaves.Sources.Weights.Width;
        var weights = new float[sites.Count * width];
        for (int entry = 0; entry < weights.Length; entry++)
            weights[entry] = (float)(tree.Term.Sill * leaves.Sources.Weights.Entries[entry]);

        // A row of zeros lets a launch start at any realization, even if no leaf has a far field.
        leaves.Terms.AddRange(new float[width]);
        Metric metric = leaves.Root.ToMetric;
        return new LeafSumKernel
        {
            Parts = queue.Upload<LeafPart>($"parts{index}", CollectionsMarshal.AsSpan(leaves.Parts)),
            Middles = queue.Upload<SplitPoint>($"middles{index}", CollectionsMarshal.AsSpan(leaves.Middles)),
            Places = queue.Upload($"nodes{index}", lattice is null ? SplitAll(scattered!.Points) : AxesOf(lattice)),
            Nodes = queue.Upload($"order{index}", scattered?.Order ?? []),
            Columns = lattice?.Runs[0].Count ?? 0,
            Rows = lattice?.Runs[1].Count ?? 0,
            Near = queue.Upload<int>($"near{index}", CollectionsMarshal.AsSpan(leaves.Near)),
            Sites = queue.Upload($"sites{index}", SplitAll(sites)),
            Weights = queue.Upload($"weights{index}", weights),
            Terms = queue.Upload<float>($"terms{index}", CollectionsMarshal.AsSpan(leaves.Terms)),
            Width = width,
            XX = (float)metric.XX,
            XY = (float)metric.XY,
            XZ = (float)metric.XZ,
            YY = (float)metric.YY,
            YZ = (float)metric.YZ,
            ZZ = (float)metric.ZZ,
            Table = queue.UploadRounded($"profile{index}", tree.Term.Profile.Table.AllCoefficients()),
            FieldStride = leaves.Root.Count,
            Realizations = _sum.Weights.Length,
        };
    }
}
