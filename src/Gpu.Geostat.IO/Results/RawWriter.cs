using System.Runtime.InteropServices;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>Writes each row of a tile at its place in a <see cref="RawFormat"/>.</summary>
internal sealed class RawWriter : ResultFile
{
    private readonly PendingFile _file, _record;
    private readonly RawFormat _format;
    private readonly Tile _whole;

    public RawWriter(string path, ResultLayout layout, RawFormat format)
    {
        (_format, _whole) = (format, layout.Targets.Whole);
        _file = new(path, (long)Math.Min(9e18, 4.0 * _whole.Count * layout.Layers.Count));
        _record = layout.Record.WriteBeside(path);
        _file.WriteAt(0, format.Header);
        for (int layer = 0; format.BeforeLayer.Length > 0 && layer < layout.Layers.Count; layer++)
            _file.WriteAt(Start(layer) - format.BeforeLayer.Length, format.BeforeLayer);
        _file.WriteAt(Start(layout.Layers.Count) - format.BeforeLayer.Length, format.Footer);
    }

    /// <summary>Writes a tile into a layer that starts at an offset, in as few pieces as its shape allows.</summary>
    public static void WriteTile<T>(PendingFile file, long start, Tile whole, Tile tile, ReadOnlySpan<T> values, bool northFirst = false)
        where T : struct
    {
        int together = northFirst || tile.Nx < whole.Nx ? 1 : tile.Ny < whole.Ny ? tile.Ny : tile.Ny * tile.Nz;
        for (int row = 0; row < tile.Ny * tile.Nz; row += together)
        {
            long node = northFirst ? (long)(whole.Ny - 1 - tile.Y - row) * whole.Nx + tile.X : tile.RowStart(whole, row);
            file.WriteAt(start + node * Marshal.SizeOf<T>(), MemoryMarshal.AsBytes(values.Slice(row * tile.Nx, together * tile.Nx)));
        }
    }

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values) => WriteTile(_file, Start(layer), _whole, tile, values, _format.NorthFirst);

    public override void Commit()
    {
        _file.Commit();
        _record.Commit();
    }

    private protected override void Discard()
    {
        _file.Dispose();
        _record.Dispose();
    }

    private long Start(int layer) => _format.Header.Length + (layer + 1L) * _format.BeforeLayer.Length + 4 * _whole.Count * layer;
}
