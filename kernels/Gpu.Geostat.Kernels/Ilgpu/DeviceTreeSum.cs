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
        List<(int Groups, LeafSumKernel Kernel)> launches = [];
        foreach ((int index, DeviceLeaves leaves) in _structures.Index())
        {
            var kernel = new LeafSumKernel
            {
                Fields = fields,
                FieldStride = leaves.Root.Count,
                Width = leaves.Sources.Weights.Width,
                Realizations = _sum.Weights.Length,
            };
            UploadLeaves(queue, index, leaves, ref kernel);
            UploadStructure(queue, index, leaves, ref kernel);
            UploadPlaces(queue, index, leaves, ref kernel);
            launches.AddRange(Split(kernel, leaves.Parts));
        }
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

    private static void UploadLeaves(DeviceQueue queue, int index, DeviceLeaves leaves, ref LeafSumKernel kernel)
    {
        // A row of zeros lets a launch start at any realization, even if no leaf has a far field.
        leaves.Terms.AddRange(new float[kernel.Width]);
        kernel.Parts = queue.Upload<LeafPart>($"parts{index}", CollectionsMarshal.AsSpan(leaves.Parts));
        kernel.Middles = queue.Upload<SplitPoint>($"middles{index}", CollectionsMarshal.AsSpan(leaves.Middles));
        kernel.Terms = queue.Upload<float>($"terms{index}", CollectionsMarshal.AsSpan(leaves.Terms));
        kernel.Near = queue.Upload<int>($"near{index}", CollectionsMarshal.AsSpan(leaves.Near));
    }

    private static void UploadStructure(DeviceQueue queue, int index, DeviceLeaves leaves, ref LeafSumKernel kernel)
    {
        SourceTree tree = leaves.Sources.Tree;
        var weights = new float[tree.SiteCount * kernel.Width];
        for (int entry = 0; entry < weights.Length; entry++)
            weights[entry] = (float)(tree.Term.Sill * leaves.Sources.Weights.Entries[entry]);
        kernel.Weights = queue.Upload($"weights{index}", weights);
        kernel.Table = queue.UploadRounded($"profile{index}", tree.Term.Profile.Table.AllCoefficients());

        Metric metric = leaves.Root.ToMetric;
        kernel.XX = (float)metric.XX;
        kernel.XY = (float)metric.XY;
        kernel.XZ = (float)metric.XZ;
        kernel.YY = (float)metric.YY;
        kernel.YZ = (float)metric.YZ;
        kernel.ZZ = (float)metric.ZZ;
    }

    /// <summary>
    /// Sites are in the nodes' own coordinates, so that one which lies on a node has a lag of exactly 0.
    /// </summary>
    private void UploadPlaces(DeviceQueue queue, int index, DeviceLeaves leaves, ref LeafSumKernel kernel)
    {
        SourceTree tree = leaves.Sources.Tree;
        if (leaves.Root is LatticeBox lattice)
        {
            PointCloud sites = _sum.Sites.Select(tree.Sites.Order).In(Metric.Identity, tree.Origin);
            kernel.Sites = queue.Upload($"sites{index}", SplitAll(sites));
            kernel.Places = queue.Upload($"nodes{index}", AxesOf(lattice));
            kernel.Nodes = queue.Buffer<int>($"order{index}", length: 0);
            kernel.Columns = lattice.Runs[0].Count;
            kernel.Rows = lattice.Runs[1].Count;
            return;
        }

        PointTree scattered = ((PointBox)leaves.Root).Tree;
        kernel.Sites = queue.Upload($"sites{index}", SplitAll(tree.Sites.Points));
        kernel.Places = queue.Upload($"nodes{index}", SplitAll(scattered.Points));
        kernel.Nodes = queue.Upload($"order{index}", scattered.Order);
    }
}
