using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Plots;

/// <summary>
/// One sink that feeds two. A resumed store wants only its missing tiles, while the preview needs them all.
/// </summary>
internal sealed class FileWithPreview(ILayerSink file, FieldPreview preview) : ILayerSink
{
    public bool TakesFloat64 => file.TakesFloat64;

    public Tile Begin(Tile preferred) => file.Begin(preferred);

    public bool Wants(Tile tile, int layer) => file.Wants(tile, layer) || preview.Wants(tile, layer);

    public void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        preview.Write(tile, layer, values);
        if (file.Wants(tile, layer))
            file.Write(tile, layer, values);
    }

    public void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        preview.Write(tile, layer, values);
        if (file.Wants(tile, layer))
            file.Write(tile, layer, values);
    }
}
