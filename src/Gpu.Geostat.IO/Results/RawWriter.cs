using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// A format that is plain arrays between fixed bytes, so that any tile can be written in place:
/// <code>| Header | BeforeLayer | layer 0 | BeforeLayer | layer 1 | ... | Footer |</code>
/// </summary>
internal sealed record RawFormat(byte[] Header)
{
    public byte[] BeforeLayer { get; init; } = [];

    public byte[] Footer { get; init; } = [];

    /// <summary>Whether a plane's rows run from the north, as an image's do.</summary>
    public bool IsNorthFirst { get; init; }

    /// <summary>The text of GDAL's side file, if it has one.</summary>
    public string? Metadata { get; init; }
}

/// <summary>Writes each row of a tile at its place in a <see cref="RawFormat"/>.</summary>
internal sealed class RawWriter : BinaryResultFile
{
    private readonly PendingFile _file;

    private readonly RawFormat _format;
    private readonly Tile _whole;

    public RawWriter(string path, ResultLayout layout, RawFormat format)
        : base(layout)
    {
        _format = format;
        _whole = layout.Targets.Whole;
        long bytes = Destination.Bytes(layout.BytesPerValue * layout.ValueCount);
        _file = SideFiles.OpenResult(path, layout.Record, bytes, format.Metadata).Prepared(WriteFixedBytes);
    }

    /// <summary>Writes a tile into a layer that starts at an offset, in as few pieces as its shape allows.</summary>
    public static void WriteTile<T>(
        PendingFile file,
        long start,
        Tile whole,
        Tile tile,
        ReadOnlySpan<T> values,
        bool isNorthFirst = false
    )
        where T : struct
    {
        int rowsPerPiece = isNorthFirst ? 1 : AdjacentRows(whole, tile);
        for (int row = 0; row < tile.RowCount; row += rowsPerPiece)
        {
            long node = tile.RowStart(whole, row);
            if (isNorthFirst)
                node = (long)(whole.Ny - 1 - tile.Y - row) * whole.Nx + tile.X;
            ReadOnlySpan<T> piece = values.Slice(row * tile.Nx, rowsPerPiece * tile.Nx);
            file.WriteAt(start + node * Unsafe.SizeOf<T>(), MemoryMarshal.AsBytes(piece));
        }
    }

    private protected override void WriteAs<T>(Tile tile, int layer, ReadOnlySpan<T> values) =>
        WriteTile(_file, EndOfLayers(layer) + _format.BeforeLayer.Length, _whole, tile, values, _format.IsNorthFirst);

    public override void Commit() => _file.Commit();

    private protected override void Discard() => _file.Dispose();

    /// <summary>How many of a tile's rows follow each other in the whole too.</summary>
    private static int AdjacentRows(Tile whole, Tile tile)
    {
        if (tile.Nx < whole.Nx)
            return 1;
        return tile.Ny < whole.Ny ? tile.Ny : tile.RowCount;
    }

    private void WriteFixedBytes(PendingFile file)
    {
        file.WriteAt(0, _format.Header);
        for (int layer = 0; layer < Layout.Layers.Count; layer++)
            file.WriteAt(EndOfLayers(layer), _format.BeforeLayer);
        file.WriteAt(EndOfLayers(Layout.Layers.Count), _format.Footer);
    }

    /// <summary>The offset after the header and a number of layers.</summary>
    private long EndOfLayers(int layers) =>
        _format.Header.Length + layers * (_format.BeforeLayer.Length + Layout.BytesPerValue * _whole.Count);
}
