using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>Writes the statistics of a tile's realizations.</summary>
internal interface ISummaryWriter
{
    /// <summary>The values above which it needs the realizations counted.</summary>
    float[] Thresholds { get; }

    bool Wants(Tile tile);

    /// <param name="tile">The tile.</param>
    /// <param name="sums">Those of all realizations. They are overwritten.</param>
    /// <param name="kept">The realizations themselves, if there are quantiles.</param>
    void Write(Tile tile, NodeStatistics sums, float[][] kept);
}

/// <summary>
/// Turns a tile's sums into the layers of a summary, and writes them. The realizations were deviations from a center,
/// which is added here.
/// </summary>
internal sealed class SummaryWriter(SummaryStatistics statistics, double center, ILayerSink sink, Processor processor)
    : ISummaryWriter
{
    private const int NodesPerWorkItem = 4096;

    private readonly int _layerCount = statistics.LayerNames.Count;
    private double[][] _quantiles = [];

    /// <summary>They are rounded as the values are, so that a sample that equals one does not exceed it.</summary>
    public float[] Thresholds { get; } = [.. statistics.Thresholds.Select(threshold => (float)(threshold - center))];

    public bool Wants(Tile tile) => Enumerable.Range(0, _layerCount).Any(layer => sink.Wants(tile, layer));

    public void Write(Tile tile, NodeStatistics sums, float[][] kept)
    {
        int nodes = (int)tile.Count;
        processor.ForBlocks(nodes, NodesPerWorkItem, (start, count) => FinishSums(sums, start, start + count));
        if (kept.Length > 0)
        {
            if (_quantiles.Length == 0)
                _quantiles = Arrays.Zeros(statistics.Quantiles.Count, kept[0].Length);
            processor.ForBlocks(nodes, NodesPerWorkItem, (start, count) => FindQuantiles(kept, start, start + count));
        }

        double[][] layers = [sums.Mean, sums.Squares, .. _quantiles, .. sums.Above];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            if (sink.Wants(tile, layer))
                sink.Write(tile, layer, layers[layer].AsSpan(0, nodes));
        }
    }

    /// <summary>Makes standard deviations of the squares, and probabilities of the counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishSums(NodeStatistics sums, int start, int end)
    {
        int degreesOfFreedom = Math.Max(1, sums.Count - 1);
        for (int node = start; node < end; node++)
        {
            sums.Mean[node] += center;
            sums.Squares[node] = Math.Sqrt(sums.Squares[node] / degreesOfFreedom);

            // A masked node's NaN carries through all but the counts.
            bool isMasked = double.IsNaN(sums.Mean[node]);
            foreach (double[] above in sums.Above)
                above[node] = isMasked ? double.NaN : above[node] / sums.Count;
        }
    }

    private void FindQuantiles(float[][] kept, int start, int end)
    {
        var sorted = new double[kept.Length];
        for (int node = start; node < end; node++)
        {
            for (int realization = 0; realization < sorted.Length; realization++)
                sorted[realization] = center + kept[realization][node];
            Array.Sort(sorted);
            for (int quantile = 0; quantile < _quantiles.Length; quantile++)
                _quantiles[quantile][node] = Sorted.Quantile(sorted, statistics.Quantiles[quantile]);
        }
    }
}
