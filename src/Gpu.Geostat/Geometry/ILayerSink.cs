namespace Gpu.Geostat.Geometry;

/// <summary>
/// Receives results tile by tile. A layer is one realization or one statistic. Calls come one at a time, possibly from
/// different threads. NaN marks the nodes that a mask or an area leaves out, and nothing else.
/// </summary>
public interface ILayerSink
{
    /// <summary>
    /// Whether realizations may come as float64 where float32 would lose digits: under a large mean, and at samples.
    /// </summary>
    bool TakesFloat64 => false;

    /// <summary>
    /// Called first, with the tile size that the engine prefers. Returns the size to use. It is asked once more if
    /// another sink of the run insists on a size of its own.
    /// </summary>
    Tile Begin(Tile preferred) => preferred;

    /// <summary>Whether a layer of a tile is still needed. What no sink needs is not computed.</summary>
    bool Wants(Tile tile, int layer) => true;

    /// <summary>Takes a realization's values.</summary>
    void Write(Tile tile, int layer, ReadOnlySpan<float> values);

    /// <summary>Takes a statistic's values, or a realization's if it <see cref="TakesFloat64"/>.</summary>
    void Write(Tile tile, int layer, ReadOnlySpan<double> values);
}
