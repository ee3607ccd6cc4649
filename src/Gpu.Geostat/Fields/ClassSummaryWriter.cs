using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Turns the counts of a tile's codes into each class's share of the realizations, and the most frequent.
/// </summary>
internal sealed class ClassSummaryWriter(Quantity codes, ILayerSink sink) : ISummaryWriter
{
    private readonly int _classes = codes.Classes!.Count;

    public float[] Thresholds { get; } = Array.ConvertAll(codes.BetweenCodes, threshold => (float)threshold);

    public bool Wants(Tile tile) => Enumerable.Range(0, _classes + 1).Any(layer => sink.Wants(tile, layer));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Tile tile, NodeStatistics sums, float[][] kept)
    {
        int nodes = (int)tile.Count;
        var shares = new double[nodes];
        var highest = new double[nodes];
        var likeliest = new double[nodes];
        for (int code = 0; code < _classes; code++)
        {
            for (int node = 0; node < nodes; node++)
            {
                double fromHere = code == 0 ? sums.Count : sums.Above[code - 1][node];
                double beyond = code == _classes - 1 ? 0 : sums.Above[code][node];

                // A masked node's NaN is in its mean, and in no count.
                bool isMasked = double.IsNaN(sums.Mean[node]);
                shares[node] = isMasked ? double.NaN : (fromHere - beyond) / sums.Count;
                if (isMasked || shares[node] > highest[node])
                {
                    highest[node] = shares[node];
                    likeliest[node] = isMasked ? double.NaN : code;
                }
            }
            if (sink.Wants(tile, code))
                sink.Write(tile, code, shares);
        }
        if (sink.Wants(tile, _classes))
            sink.Write(tile, _classes, likeliest);
    }
}
