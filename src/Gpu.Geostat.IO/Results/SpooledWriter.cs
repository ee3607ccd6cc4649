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

    /// <summary>With no path the text goes to standard output, and needs no room on disk.</summary>
    private protected SpooledWriter(string? path, ResultLayout layout)
    {
        Layout = layout;
        int bytesPerValue = path is null ? SpooledBytesPerValue : SpooledBytesPerValue + TextBytesPerValue;
        string beside = path ?? Path.Combine(Path.GetTempPath(), "geostat-table");
        _spool = new PendingFile(beside, Destination.Bytes(layout.ValueCount * bytesPerValue));
    }

    private protected ResultLayout Layout { get; }

    /// <summary>
    /// Realizations are float32, and are printed with no more digits than that. Statistics are float64.
    /// </summary>
    private protected bool HoldsRealizations => Layout.HoldsRealizations;

    private int SpooledBytesPerValue => HoldsRealizations ? sizeof(float) : sizeof(double);

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        if (HoldsRealizations)
            RawWriter.WriteTile(_spool, OffsetOf(layer, node: 0), Layout.Targets.Whole, tile, values);
        else
            Write(tile, layer, Array.ConvertAll(values.ToArray(), value => (double)value));
    }

    public override void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        if (HoldsRealizations)
            base.Write(tile, layer, values);
        else
            RawWriter.WriteTile(_spool, OffsetOf(layer, node: 0), Layout.Targets.Whole, tile, values);
    }

    /// <summary>Reads back consecutive nodes of a layer.</summary>
    private protected void Read(int layer, long firstNode, Span<double> values)
    {
        long offset = OffsetOf(layer, firstNode);
        if (!HoldsRealizations)
        {
            _spool.ReadAt(offset, MemoryMarshal.AsBytes(values));
            return;
        }
        var spooled = new float[values.Length];
        _spool.ReadAt(offset, MemoryMarshal.AsBytes(spooled.AsSpan()));
        for (int i = 0; i < spooled.Length; i++)
            values[i] = spooled[i];
    }

    private protected override void Discard() => _spool.Dispose();

    private long OffsetOf(int layer, long node) => SpooledBytesPerValue * (layer * Layout.Targets.Count + node);
}
