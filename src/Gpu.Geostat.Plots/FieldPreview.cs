using System.Numerics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Plots;

/// <summary>
/// A sink that keeps enough of the first layers to draw them: at most 1,000 nodes a side, and three sections through
/// the middle of a volume.
/// </summary>
public sealed class FieldPreview : ILayerSink
{
    private const int MostLayers = 6;

    /// <summary>The layers that are kept, in the order of their panels.</summary>
    private readonly int[] _kept;
    private readonly Section[] _sections;

    /// <summary>Keeps the layers that are named, up to six.</summary>
    public FieldPreview(Locations targets, IEnumerable<string> layerNames)
        : this(targets, [.. layerNames.Take(MostLayers).Index()]) { }

    /// <summary>Keeps some layers, each for a panel of its own.</summary>
    internal FieldPreview(Locations targets, (int Layer, string Name)[] panels)
    {
        _kept = Array.ConvertAll(panels, panel => panel.Layer);
        _sections = Section.Through(targets, panels.Length);
        Maps = new LayerMaps(targets, _sections, Array.ConvertAll(panels, panel => panel.Name));
    }

    /// <inheritdoc/>
    public bool TakesFloat64 => true;

    internal LayerMaps Maps { get; }

    /// <summary>
    /// One sink that feeds both this preview and a file, if there is one. The file chooses the tiles.
    /// </summary>
    public ILayerSink Beside(ILayerSink? file) => file is null ? this : new FileWithPreview(file, this);

    /// <inheritdoc/>
    public bool Wants(Tile tile, int layer) =>
        _kept.Contains(layer) && Array.Exists(_sections, section => section.Meets(tile));

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Keep(tile, layer, values);

    /// <inheritdoc/>
    public void Write(Tile tile, int layer, ReadOnlySpan<double> values) => Keep(tile, layer, values);

    /// <summary>A map of each layer: a row of three sections in a volume, and a profile in one dimension.</summary>
    /// <param name="quantity">The name of the values.</param>
    /// <param name="samples">Samples to mark.</param>
    /// <param name="sameScale">Whether the layers are realizations, which share one color scale.</param>
    public Figure Draw(string quantity, SampleSet? samples = null, bool sameScale = true)
    {
        Figure figure = Maps.NewFigure(columns: _kept.Length is 3 or > 4 ? 3 : 2);
        Maps.AddValues(figure, .., quantity, samples, sameScale, prefix: "");
        return figure;
    }

    private void Keep<T>(Tile tile, int layer, ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        int panel = Array.IndexOf(_kept, layer);
        foreach (Section section in _sections)
        {
            if (panel >= 0 && section.Meets(tile))
                section.Keep(tile, panel, values);
        }
    }
}
