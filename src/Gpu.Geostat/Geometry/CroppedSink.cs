namespace Gpu.Geostat.Geometry;

/// <summary>
/// Lets a run compute only the part of each tile that reaches into its area. The sink behind it still gets whole tiles,
/// with NaN around that part, and NaN alone for a tile that lies outside.
/// </summary>
internal sealed class CroppedSink : ILayerSink
{
    private readonly ILayerSink _sink;
    private readonly Tiling _tiling;
    private float[] _narrow = [];
    private double[] _wide = [];

    private CroppedSink(ILayerSink sink, Tiling tiling)
    {
        _sink = sink;
        _tiling = tiling;
    }

    public bool TakesFloat64 => _sink.TakesFloat64;

    /// <summary>Writes the tiles that lie outside the area, and gives the sink for the parts of the others.</summary>
    /// <param name="sink">The user's, which has begun.</param>
    /// <param name="layers">The number of its layers.</param>
    /// <param name="tiling">The tiles.</param>
    /// <param name="targets">The nodes. Without an area, the sink is returned as it is.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public static ILayerSink Before(
        ILayerSink sink,
        int layers,
        Tiling tiling,
        Locations targets,
        CancellationToken cancellation
    )
    {
        if (targets.Zones is not { } zones)
            return sink;

        var cropped = new CroppedSink(sink, tiling);
        for (long index = 0; index < tiling.Count; index++)
        {
            Tile tile = tiling[index];
            if (zones.Crop(tile) is not null)
                continue;
            for (int layer = 0; layer < layers; layer++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (sink.Wants(tile, layer))
                    sink.Write(tile, layer, Blank(ref cropped._narrow, tile, float.NaN));
            }
        }
        return cropped;
    }

    public bool Wants(Tile tile, int layer) => _sink.Wants(Around(tile), layer);

    public void Write(Tile tile, int layer, ReadOnlySpan<float> values) =>
        _sink.Write(Around(tile), layer, Expanded(tile, values, ref _narrow, float.NaN));

    public void Write(Tile tile, int layer, ReadOnlySpan<double> values) =>
        _sink.Write(Around(tile), layer, Expanded(tile, values, ref _wide, double.NaN));

    private static Span<T> Blank<T>(ref T[] buffer, Tile tile, T none)
    {
        if (buffer.Length < tile.Count)
            buffer = new T[tile.Count];
        Span<T> values = buffer.AsSpan(0, (int)tile.Count);
        values.Fill(none);
        return values;
    }

    private ReadOnlySpan<T> Expanded<T>(Tile part, ReadOnlySpan<T> values, ref T[] buffer, T none)
    {
        Tile whole = Around(part);
        if (part == whole)
            return values;
        Span<T> expanded = Blank(ref buffer, whole, none);
        part.PasteInto(whole, expanded, values);
        return expanded;
    }

    private Tile Around(Tile part) => _tiling[_tiling.IndexOf(part)];
}
