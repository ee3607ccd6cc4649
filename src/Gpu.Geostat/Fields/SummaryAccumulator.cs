using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Fields;

/// <summary>Sums one tile's realizations as they pass. Only exact quantiles need them kept, and then only for that tile.</summary>
internal sealed class SummaryAccumulator(SummaryStatistics statistics, int realizations, int mostNodes, ILayerSink sink, Processor processor)
{
    private readonly double[][] _layers = [.. statistics.LayerNames.Select(_ => new double[mostNodes])];
    private readonly float[][] _kept = [.. Enumerable.Range(0, statistics.Quantiles.Count > 0 ? realizations : 0).Select(_ => new float[mostNodes])];
    private int _seen;

    public static long BytesPerNode(SummaryStatistics statistics, int realizations) => 8L * statistics.LayerNames.Count + (statistics.Quantiles.Count > 0 ? 4L * realizations : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Tile tile, ReadOnlySpan<float> values)
    {
        if (_seen == 0)
            Array.ForEach(_layers, layer => Array.Clear(layer));
        if (_kept.Length > 0)
            values.CopyTo(_kept[_seen]);

        // Welford's update: the second layer holds the sum of squared deviations until the end.
        double[] mean = _layers[0], squares = _layers[1];
        double share = 1.0 / ++_seen;
        for (int i = 0; i < values.Length; i++)
        {
            double deviation = values[i] - mean[i];
            mean[i] += deviation * share;
            squares[i] += deviation * (values[i] - mean[i]);
        }
        for (int t = 0; t < statistics.Thresholds.Count; t++)
        {
            var (above, threshold) = (_layers[2 + statistics.Quantiles.Count + t], (float)statistics.Thresholds[t]);
            for (int i = 0; i < values.Length; i++)
                above[i] += values[i] > threshold ? 1 : 0;
        }
        if (_seen == realizations)
            Finish(tile);
    }

    private void Finish(Tile tile)
    {
        _seen = 0;
        int quantiles = statistics.Quantiles.Count;
        processor.ForBlocks((int)tile.Count, 4096, (start, count) =>
        {
            var sorted = new double[_kept.Length];
            for (int node = start; node < start + count; node++)
            {
                _layers[1][node] = Math.Sqrt(_layers[1][node] / Math.Max(1, realizations - 1));
                for (int r = 0; r < sorted.Length; r++)
                    sorted[r] = _kept[r][node];
                Array.Sort(sorted);
                for (int q = 0; q < quantiles; q++)
                    _layers[2 + q][node] = Sample.Quantile(sorted, statistics.Quantiles[q]);
                for (int layer = 2 + quantiles; layer < _layers.Length; layer++)
                    _layers[layer][node] = double.IsNaN(_layers[0][node]) ? double.NaN : _layers[layer][node] / realizations;
            }
        });
        foreach (var (index, layer) in _layers.Index().Where(layer => sink.Wants(tile, layer.Index)))
            sink.Write(tile, index, layer.AsSpan(0, (int)tile.Count));
    }
}
