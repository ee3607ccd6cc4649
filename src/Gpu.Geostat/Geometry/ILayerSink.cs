namespace Gpu.Geostat.Geometry;

/// <summary>
/// Receives results tile by tile. A layer is one realization or one statistic. Calls come one at a time, possibly from
/// different threads. NaN marks the nodes that a grid's mask leaves out, and nothing else.
/// </summary>
public interface ILayerSink
{
    /// <summary>Called first, with the tile size that the engine prefers. Returns the size to use.</summary>
    Tile Begin(Tile preferred) => preferred;

    /// <summary>Whether a layer of a tile is still needed. What no sink needs is not computed.</summary>
    bool Wants(Tile tile, int layer) => true;

    /// <summary>Takes a realization's values.</summary>
    void Write(Tile tile, int layer, ReadOnlySpan<float> values);

    /// <summary>Takes a statistic's values.</summary>
    void Write(Tile tile, int layer, ReadOnlySpan<double> values);
}
