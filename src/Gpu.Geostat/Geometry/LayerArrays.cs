using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Geometry;

/// <summary>A sink that keeps its layers in memory.</summary>
public sealed class LayerArrays : ILayerSink
{
    private readonly Tile _whole;
    private readonly SortedDictionary<int, double[]> _layers = [];

    /// <summary>Makes room as layers arrive.</summary>
    public LayerArrays(Locations locations)
    {
        Require.Between(locations.Count, 1, Array.MaxLength, "The number of nodes to keep in memory");
        _whole = locations.Whole;
    }

    /// <summary>The number of layers written.</summary>
    public int Count => _layers.Count;

    /// <summary>One layer, x fastest.</summary>
    public IReadOnlyList<double> this[int layer] => _layers[layer];

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Write(tile, layer, Array.ConvertAll(values.ToArray(), v => (double)v));

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        if (!_layers.TryGetValue(layer, out double[]? all))
            _layers[layer] = all = new double[_whole.Count];
        for (int row = 0; row < tile.Ny * tile.Nz; row++)
            values.Slice(row * tile.Nx, tile.Nx).CopyTo(all.AsSpan((int)tile.RowStart(_whole, row)));
    }
}
