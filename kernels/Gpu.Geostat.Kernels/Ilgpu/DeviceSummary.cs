using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Statistics that stay on the device until the last realization is in them.</summary>
internal sealed class DeviceSummary
{
    private const int NodesPerWorkItem = 1 << 16;
    private const int MeanLayer = 0;
    private const int SpreadLayer = 1;
    private const int FirstCountLayer = 2;

    private readonly DeviceQueue _home;
    private readonly float[] _thresholds;
    private readonly int _nodes;
    private readonly ArrayView<RunningMoments> _moments;

    /// <summary>[layer][node]: the means, the spreads, and then the counts above each threshold.</summary>
    private readonly ArrayView<float> _layers;
    private int _realizations;

    /// <param name="home">A queue that holds the statistics, and nothing else.</param>
    /// <param name="query">What is summed.</param>
    public DeviceSummary(DeviceQueue home, SummaryQuery query)
    {
        _home = home;
        _thresholds = query.Thresholds;
        _nodes = query.Nodes.Count;
        _moments = home.Buffer<RunningMoments>("moments", _nodes);
        _layers = home.Buffer<float>("layers", (long)(FirstCountLayer + _thresholds.Length) * _nodes);
        home.Clear(_moments);
        home.Clear(_layers);
        home.Wait();
    }

    /// <summary>Launches the sums of a batch on its own queue. Those of the batch before must have ended.</summary>
    public void Add(DeviceQueue queue, ArrayView<float> fields, int realizations)
    {
        var accumulate = new AccumulateKernel
        {
            Fields = fields,
            Moments = _moments,
            Nodes = _nodes,
            Realizations = realizations,
            Earlier = _realizations,
        };
        queue.Launch(_nodes, accumulate);
        _realizations += realizations;

        foreach ((int index, float threshold) in _thresholds.Index())
        {
            var count = new CountAboveKernel
            {
                Fields = fields,
                Counts = Layer(FirstCountLayer + index),
                Nodes = _nodes,
                Realizations = realizations,
                Threshold = threshold,
            };
            queue.Launch(_nodes, count);
        }
    }

    /// <summary>The sums of all batches must have ended.</summary>
    public NodeStatistics Download(Processor host)
    {
        var finish = new FinishMomentsKernel
        {
            Moments = _moments,
            Means = Layer(MeanLayer),
            Spreads = Layer(SpreadLayer),
            Nodes = _nodes,
            Realizations = _realizations,
        };
        _home.Launch(_nodes, finish);

        var statistics = new NodeStatistics(_nodes, _thresholds) { Count = _realizations };
        Download(host, finish.Means, statistics.Mean);
        Download(host, finish.Spreads, statistics.Squares);
        host.ForBlocks(_nodes, NodesPerWorkItem, (start, count) =>
            ToSumsOfSquares(statistics.Squares.AsSpan(start, count))
        );
        foreach ((int index, double[] above) in statistics.Above.Index())
            Download(host, Layer(FirstCountLayer + index), above);
        return statistics;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<float> values, Span<double> wide)
    {
        for (int node = 0; node < values.Length; node++)
            wide[node] = Precision.Widen(values[node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToSumsOfSquares(Span<double> spreads)
    {
        double realizations = _realizations;
        foreach (ref double spread in spreads)
            spread *= spread * realizations;
    }

    private void Download(Processor host, ArrayView<float> layer, double[] destination)
    {
        using var values = new Scratch<float>(_nodes);
        _home.Download(layer, values.Span);
        host.ForBlocks(_nodes, NodesPerWorkItem, (start, count) =>
            Widen(values.Span.Slice(start, count), destination.AsSpan(start, count))
        );
    }

    private ArrayView<float> Layer(int layer) => _layers.SubView((long)layer * _nodes, _nodes);
}
