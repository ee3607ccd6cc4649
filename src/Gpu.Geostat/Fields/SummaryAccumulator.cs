using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Sums one tile's realizations as they pass the host. Only exact quantiles need them kept, and then only for that
/// tile.
/// </summary>
internal sealed class SummaryAccumulator(
    SummaryStatistics statistics,
    int realizations,
    int mostNodes,
    ISummaryWriter writer
)
{
    private readonly NodeStatistics _sums = new(mostNodes, writer.Thresholds);
    private readonly float[][] _kept = Arrays.From(RealizationsToKeep(statistics, realizations), _ =>
        new float[mostNodes]
    );

    public static long BytesPerNode(SummaryStatistics statistics, int realizations) =>
        (long)sizeof(double) * statistics.LayerNames.Count
        + (long)sizeof(float) * RealizationsToKeep(statistics, realizations);

    /// <summary>Takes the tile's next realization. After the last, the summary is written.</summary>
    public void Add(Tile tile, ReadOnlySpan<float> values)
    {
        if (_sums.Count == realizations)
            _sums.Clear();
        if (_kept.Length > 0)
            values.CopyTo(_kept[_sums.Count]);
        _sums.Add(values);
        if (_sums.Count == realizations)
            writer.Write(tile, _sums, _kept);
    }

    private static int RealizationsToKeep(SummaryStatistics statistics, int realizations) =>
        statistics.Quantiles.Count > 0 ? realizations : 0;
}
