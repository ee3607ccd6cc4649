using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Sums one tile's realizations as they pass. Only exact quantiles need them kept, and then only for that tile.
/// They come as deviations from a center, which is added at the end.
/// </summary>
internal sealed class SummaryAccumulator(
    SummaryStatistics statistics,
    int realizations,
    double center,
    int mostNodes,
    ILayerSink sink,
    Processor processor
)
{
    private const int NodesPerWorkItem = 4096;

    /// <summary>
    /// Until a tile's last realization, the spread's layer holds Σ (x − mean)², and those of the thresholds hold
    /// counts.
    /// </summary>
    private readonly double[][] _layers = Arrays.Zeros(statistics.LayerNames.Count, mostNodes);
    private readonly float[][] _kept = Arrays.From(RealizationsToKeep(statistics, realizations), _ =>
        new float[mostNodes]
    );
    private int _seen;

    public static long BytesPerNode(SummaryStatistics statistics, int realizations) =>
        (long)sizeof(double) * statistics.LayerNames.Count
        + (long)sizeof(float) * RealizationsToKeep(statistics, realizations);

    /// <summary>Takes the tile's next realization. After the last, the summary is written.</summary>
    public void Add(Tile tile, ReadOnlySpan<float> values)
    {
        if (_seen == 0)
            Array.ForEach(_layers, Array.Clear);
        if (_kept.Length > 0)
            values.CopyTo(_kept[_seen]);
        _seen++;

        UpdateMoments(values);
        for (int threshold = 0; threshold < statistics.Thresholds.Count; threshold++)
        {
            CountAbove(
                values,
                (float)(statistics.Thresholds[threshold] - center),
                _layers[statistics.ThresholdLayer(threshold)]
            );
        }

        if (_seen == realizations)
            Finish(tile);
    }

    private static int RealizationsToKeep(SummaryStatistics statistics, int realizations) =>
        statistics.Quantiles.Count > 0 ? realizations : 0;

    /// <summary>
    /// The threshold is rounded as the values are, so that a sample that equals it does not exceed it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountAbove(ReadOnlySpan<float> values, float threshold, double[] counts)
    {
        for (int node = 0; node < values.Length; node++)
            counts[node] += values[node] > threshold ? 1 : 0;
    }

    /// <summary>Welford's (1962) update, which loses no digits to a large mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateMoments(ReadOnlySpan<float> values)
    {
        double[] mean = _layers[SummaryStatistics.MeanLayer];
        double[] squares = _layers[SummaryStatistics.SpreadLayer];
        double share = 1.0 / _seen;
        for (int node = 0; node < values.Length; node++)
        {
            double deviation = values[node] - mean[node];
            mean[node] += deviation * share;
            squares[node] += deviation * (values[node] - mean[node]);
        }
    }

    private void Finish(Tile tile)
    {
        _seen = 0;
        int nodes = (int)tile.Count;
        processor.ForBlocks(nodes, NodesPerWorkItem, FinishNodes);

        for (int layer = 0; layer < _layers.Length; layer++)
        {
            if (sink.Wants(tile, layer))
                sink.Write(tile, layer, _layers[layer].AsSpan(0, nodes));
        }
    }

    private void FinishNodes(int start, int count)
    {
        double[] spread = _layers[SummaryStatistics.SpreadLayer];
        int degreesOfFreedom = Math.Max(1, realizations - 1);
        var sorted = new double[_kept.Length];
        for (int node = start; node < start + count; node++)
        {
            _layers[SummaryStatistics.MeanLayer][node] += center;
            spread[node] = Math.Sqrt(spread[node] / degreesOfFreedom);

            for (int realization = 0; realization < sorted.Length; realization++)
                sorted[realization] = center + _kept[realization][node];
            Array.Sort(sorted);
            for (int quantile = 0; quantile < statistics.Quantiles.Count; quantile++)
            {
                _layers[SummaryStatistics.QuantileLayer(quantile)][node] = Sorted.Quantile(
                    sorted,
                    statistics.Quantiles[quantile]
                );
            }

            // A masked node's NaN carries through all but the counts.
            bool isMasked = double.IsNaN(_layers[SummaryStatistics.MeanLayer][node]);
            for (int threshold = 0; threshold < statistics.Thresholds.Count; threshold++)
            {
                double[] above = _layers[statistics.ThresholdLayer(threshold)];
                above[node] = isMasked ? double.NaN : above[node] / realizations;
            }
        }
    }
}
