using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>A batch of realizations that stays on the device from waves to final values.</summary>
internal sealed class DeviceField : IPendingField
{
    private readonly DeviceQueue _queue;
    private readonly ArrayView<float> _fields;
    private readonly int _count;
    private bool _released;

    public DeviceField(DeviceQueue queue, Processor host, FieldTerms terms, Nodes nodes)
    {
        (_queue, _count) = (queue, terms.Count * nodes.Count);
        if (_count > 0)
        {
            terms = WithAccurateResidual(host, terms, nodes);
            _fields = terms.Offsets is null ? queue.Buffer<float>("fields", _count) : queue.Upload("fields", terms.Offsets.AsSpan(0, _count));
            foreach (Action launch in Prepare(host, terms, nodes).ToArray())
                launch();
        }
        queue.Busy = true;
    }

    public void Finish(Span<float> destination)
    {
        _queue.Download(_fields, destination[.._count]);
        Dispose();
    }

    public void Dispose()
    {
        if (!_released)
            (_released, _queue.Busy) = (true, false);
    }

    /// <summary>A covariance sum that float32 would spoil is done by the host in float64, and uploaded.</summary>
    private static FieldTerms WithAccurateResidual(Processor host, FieldTerms terms, Nodes nodes)
    {
        if (terms.Residual is null || CovarianceSumKernel.IsAccurate(terms.Residual, nodes))
            return terms;
        var offsets = new float[terms.Count * nodes.Count];
        using var onHost = new CpuField(host, new FieldTerms(new double[terms.Count]) { Offsets = terms.Offsets, Residual = terms.Residual }, nodes);
        onHost.Finish(offsets);
        return terms with { Offsets = offsets, Residual = null };
    }

    private IEnumerable<Action> Prepare(Processor host, FieldTerms terms, Nodes nodes)
    {
        Action Everywhere<TKernel>(TKernel kernel)
            where TKernel : struct => () => _queue.Launch(_count, kernel);

        if (terms.Offsets is null)
            yield return () => _queue.Clear(_fields);
        if (terms.Means.Any(mean => mean != 0))
            yield return Everywhere(new MeanKernel { Fields = _fields, Means = _queue.Upload("means", Array.ConvertAll(terms.Means, m => (float)m)), Count = _count, Nodes = nodes.Count });
        if (terms.Residual is { Sites.Count: > 0 })
            yield return CovarianceSumKernel.Prepare(_queue, terms.Residual, nodes, _fields);
        if (terms.Waves is [{ Count: > 0 }, ..])
            yield return terms.UsesTransform(nodes) ? DeviceTransform.Prepare(_queue, host, terms.Waves, (Lattice)nodes, _fields) : WaveSumKernel.Prepare(_queue, terms.Waves, nodes, _fields);
        if (terms.Noise is { } noise)
        {
            var (columns, rows) = noise.Positions.Of(nodes);
            yield return Everywhere(new NuggetKernel
            {
                Fields = _fields,
                Keys = _queue.Upload("keys", noise.Keys),
                Columns = _queue.Upload("columns", columns),
                Rows = _queue.Upload("rows", rows),
                Count = _count,
                Nodes = nodes.Count,
                ColumnCount = columns.Length,
                Deviation = noise.StandardDeviation,
            });
        }
        if (terms.Map is { } map)
        {
            yield return Everywhere(new ValueMapKernel
            {
                Fields = _fields,
                Knots = _queue.Upload("knots", map.Knots),
                Values = _queue.Upload("values", map.Values),
                FirstKnots = _queue.Upload("firstKnots", map.FirstKnots),
                Count = _count,
                Whole = map.Whole ? 1 : 0,
                CellsPerUnit = map.CellsPerUnit,
            });
        }
    }
}
