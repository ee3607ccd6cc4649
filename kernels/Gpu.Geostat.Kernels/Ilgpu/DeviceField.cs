using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>A batch of realizations that stays on the device from waves to final values.</summary>
internal sealed class DeviceField
{
    private readonly DeviceQueue _queue;
    private readonly ArrayView<float> _fields;

    /// <summary>The number of values in all realizations.</summary>
    private readonly int _count;
    private readonly DeviceTreeSum? _hierarchical;

    private DeviceField(DeviceQueue queue, ArrayView<float> fields, DeviceTreeSum? hierarchical)
    {
        _queue = queue;
        _fields = fields;
        _count = fields.IntLength;
        _hierarchical = hierarchical;
    }

    /// <summary>Launches all terms, and returns where the values will be, realization by realization.</summary>
    public static ArrayView<float> Launch(DeviceQueue queue, Processor host, FieldTerms terms, Nodes nodes)
    {
        DeviceTreeSum? hierarchical = terms.Residual is TreeSum tree
            ? DeviceTreeSum.TryCreate(host, tree, nodes)
            : null;
        if (hierarchical is null)
            terms = WithAccurateResidual(host, terms, nodes);

        int count = terms.Count * nodes.Count;
        ArrayView<float> fields = terms.Offsets is null
            ? queue.Buffer<float>("fields", count)
            : queue.Upload("fields", terms.Offsets.AsSpan(0, count));
        foreach (Action launch in new DeviceField(queue, fields, hierarchical).UploadAll(host, terms, nodes))
            launch();
        return fields;
    }

    /// <summary>A covariance sum that float32 would spoil is done by the host in float64, and uploaded.</summary>
    private static FieldTerms WithAccurateResidual(Processor host, FieldTerms terms, Nodes nodes)
    {
        if (terms.Residual is null)
            return terms;
        if (terms.Residual is not TreeSum && DeviceCovarianceSum.IsAccurate(terms.Residual, nodes))
            return terms;

        var hostTerms = new FieldTerms(Means: new double[terms.Count])
        {
            Offsets = terms.Offsets,
            Residual = terms.Residual,
        };
        var offsets = new float[terms.Count * nodes.Count];
        using var onHost = new CpuField(host, hostTerms, nodes);
        onHost.Finish(offsets);
        return terms with { Offsets = offsets, Residual = null };
    }

    /// <summary>Uploads every term's inputs, and returns their launches in order.</summary>
    private List<Action> UploadAll(Processor host, FieldTerms terms, Nodes nodes)
    {
        List<Action> launches = [];
        if (terms.Offsets is null)
            launches.Add(() => _queue.Clear(_fields));
        if (terms.Trend is not null)
            launches.Add(PrepareTrend(terms.Trend, (Lattice)nodes));
        if (terms.Means.Any(mean => mean != 0))
            launches.Add(PrepareMeans(terms.Means, nodes));
        if (_hierarchical is not null)
            launches.Add(_hierarchical.Prepare(_queue, _fields));
        else if (terms.Residual is { Sites.Count: > 0 })
            launches.Add(DeviceCovarianceSum.Prepare(_queue, terms.Residual, nodes, _fields));
        if (terms.Waves is [{ Count: > 0 }, ..])
        {
            if (terms.UsesTransform(nodes))
                launches.Add(DeviceTransform.Prepare(_queue, host, terms.Waves, (Lattice)nodes, _fields));
            else
                launches.Add(DeviceWaveSum.Prepare(_queue, host, terms.Waves, nodes, _fields));
        }
        if (terms.Noise is not null)
            launches.Add(PrepareNoise(terms.Noise, nodes));
        if (terms.Map is not null)
            launches.Add(PrepareMap(terms.Map));
        return launches;
    }

    private Action PrepareTrend(LinearTrend trend, Lattice lattice)
    {
        IEnumerable<float[]> terms = trend.Slopes.Select((_, realization) => trend.AlongAxes(realization, lattice));
        var kernel = new TrendKernel
        {
            Fields = _fields,
            Terms = _queue.Upload<float>("trend", [.. terms.SelectMany(ofRealization => ofRealization)]),
            Count = _count,
            Columns = lattice[0].Count,
            Rows = lattice[1].Count,
            Levels = lattice[2].Count,
        };
        return () => _queue.Launch(_count, kernel);
    }

    private Action PrepareMeans(double[] means, Nodes nodes)
    {
        var kernel = new MeanKernel
        {
            Fields = _fields,
            Means = _queue.UploadRounded("means", means),
            Count = _count,
            Nodes = nodes.Count,
        };
        return () => _queue.Launch(_count, kernel);
    }

    private Action PrepareNoise(WhiteNoise noise, Nodes nodes)
    {
        NodeCodes codes = noise.Positions.Of(nodes);
        var kernel = new NuggetKernel
        {
            Fields = _fields,
            Keys = _queue.Upload("keys", noise.Keys),
            Columns = _queue.Upload("columns", codes.Columns),
            Rows = _queue.Upload("rows", codes.Rows),
            Count = _count,
            Nodes = nodes.Count,
            ColumnCount = codes.Columns.Length,
            Deviation = noise.StandardDeviation,
        };
        return () => _queue.Launch(_count, kernel);
    }

    private Action PrepareMap(ValueMap map)
    {
        var kernel = new ValueMapKernel
        {
            Fields = _fields,
            Knots = _queue.Upload("knots", map.Knots),
            Values = _queue.Upload("values", map.Values),
            FirstKnots = _queue.Upload("firstKnots", map.FirstKnots),
            Count = _count,
            Whole = map.Whole ? 1 : 0,
            CellsPerUnit = map.CellsPerUnit,
        };
        return () => _queue.Launch(_count, kernel);
    }
}
