using System.Runtime.InteropServices;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>Text cannot be written out of order, so tiles go to a binary spool file that is turned into text at the end.</summary>
internal abstract class SpooledWriter : ResultFile
{
    private const int TextBytesPerNumber = 12;

    private readonly PendingFile _spool;

    private protected SpooledWriter(string? path, ResultLayout layout)
    {
        (Layout, IsFloat32) = (layout, layout.FirstRealization is not null);
        double bytes = (double)layout.Targets.Count * layout.Layers.Count * ((IsFloat32 ? 4 : 8) + (path is null ? 0 : TextBytesPerNumber));
        _spool = new(path ?? Path.Combine(Path.GetTempPath(), "geostat-table"), (long)Math.Min(9e18, bytes));
    }

    private protected ResultLayout Layout { get; }

    /// <summary>Realizations are float32, and are printed with no more digits than that.</summary>
    private protected bool IsFloat32 { get; }

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        if (IsFloat32)
            RawWriter.WriteTile(_spool, 4 * layer * Layout.Targets.Count, Layout.Targets.Whole, tile, values);
        else
            Write(tile, layer, Array.ConvertAll(values.ToArray(), v => (double)v));
    }

    public override void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        if (IsFloat32)
            base.Write(tile, layer, values);
        else
            RawWriter.WriteTile(_spool, 8 * layer * Layout.Targets.Count, Layout.Targets.Whole, tile, values);
    }

    private protected void Read(int layer, long firstNode, Span<double> values)
    {
        var single = IsFloat32 ? new float[values.Length] : [];
        _spool.ReadAt((IsFloat32 ? 4 : 8) * (layer * Layout.Targets.Count + firstNode), IsFloat32 ? MemoryMarshal.AsBytes(single.AsSpan()) : MemoryMarshal.AsBytes(values));
        for (int i = 0; i < single.Length; i++)
            values[i] = single[i];
    }

    private protected override void Discard() => _spool.Dispose();
}
