namespace Gpu.Geostat.Geometry;

/// <summary>A sink that keeps its layers in memory.</summary>
public sealed class LayerArrays : ILayerSink
{
    private readonly Tile _whole;
    private readonly SortedDictionary<int, double[]> _layers = [];

    /// <summary>Makes room as layers arrive.</summary>
    public LayerArrays(Locations locations)
    {
        locations.RequireFitInMemory();
        _whole = locations.Whole;
    }

    /// <summary>The number of layers written.</summary>
    public int Count => _layers.Count;

    /// <inheritdoc/>
    public bool TakesFloat64 => true;

    /// <summary>One layer, x fastest.</summary>
    public IReadOnlyList<double> this[int layer] => _layers[layer];

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        double[] widened = Array.ConvertAll(values.ToArray(), value => (double)value);
        Write(tile, layer, widened);
    }

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        if (!_layers.ContainsKey(layer))
            _layers[layer] = new double[_whole.Count];
        tile.PasteInto(_whole, _layers[layer], values);
    }

    internal double[] ArrayOf(int layer) => _layers[layer];
}
