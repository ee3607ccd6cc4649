using System.Runtime.InteropServices;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// Text cannot be written out of order, so tiles go to a binary spool file, layer after layer, that is turned into text
/// at the end.
/// </summary>
internal abstract class SpooledWriter : ResultFile
{
    /// <summary>About what a number and its separator take.</summary>
    private const int TextBytesPerValue = 12;

    private readonly PendingFile _spool;
    private readonly bool _hasCenter;
    private bool _hasFloat64Layers;

    /// <summary>With no path the text goes to standard output, and needs no room on disk.</summary>
    private protected SpooledWriter(string? path, ResultLayout layout)
    {
        Layout = layout;
        _hasCenter = Array.Exists(layout.Scales, scale => scale.Center != 0);
        int bytesPerValue = path is null ? sizeof(double) : sizeof(double) + TextBytesPerValue;
        string beside = path ?? Path.Combine(Path.GetTempPath(), "geostat-table");
        _spool = PendingFile.Scratch(beside, Destination.Bytes(layout.ValueCount * bytesPerValue));
    }

    public override bool TakesFloat64 => true;

    private protected ResultLayout Layout { get; }

    private protected bool HoldsRealizations => Layout.HoldsRealizations;

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Spool(tile, layer, Widened(values));

    public override void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        _hasFloat64Layers = true;
        Spool(tile, layer, values);
    }

    /// <summary>
    /// Whether a value was computed in float32, and so has no more digits than that. Statistics, samples and the
    /// realizations of a field with a large mean have all those of float64.
    /// </summary>
    private protected bool IsFloat32(double value)
    {
        bool hasLargeMean = Layout.Scales.Length > 0 ? _hasCenter : _hasFloat64Layers;
        return HoldsRealizations && !hasLargeMean && (float)value == value;
    }

    /// <summary>Reads back consecutive nodes of a layer.</summary>
    private protected void Read(int layer, long firstNode, Span<double> values) =>
        _spool.ReadAt(OffsetOf(layer, firstNode), MemoryMarshal.AsBytes(values));

    private protected override void Discard() => _spool.Dispose();

    private void Spool(Tile tile, int layer, ReadOnlySpan<double> values) =>
        RawWriter.WriteTile(_spool, OffsetOf(layer, node: 0), Layout.Targets.Whole, tile, values);

    private long OffsetOf(int layer, long node) => sizeof(double) * (layer * Layout.Targets.Count + node);
}
