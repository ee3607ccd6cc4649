using System.Security;
using System.Text;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Results;

/// <summary>A format that is plain float32 arrays between fixed bytes, so that any tile can be written in place.</summary>
internal sealed record RawFormat(byte[] Header)
{
    public byte[] BeforeLayer { get; init; } = [];

    public byte[] Footer { get; init; } = [];

    public bool NorthFirst { get; init; }
}

internal static class RawFormats
{
    /// <summary>Version 1.0, with the header padded to 64 bytes.</summary>
    public static RawFormat Npy(ResultLayout layout)
    {
        string text = $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({string.Join(", ", layout.Shape.Prepend(layout.Layers.Count))}), }}";
        text = text.PadRight((text.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        return new([0x93, .. "NUMPY"u8, 1, 0, .. BitConverter.GetBytes((ushort)text.Length), .. Encoding.ASCII.GetBytes(text)]);
    }

    /// <summary>VTK image data: a point array per layer, each appended raw after its length.</summary>
    public static RawFormat Vti(ResultLayout layout)
    {
        Grid grid = layout.RequireGrid("VTK image data", plane: false);
        static string Three(IEnumerable<double> values, double absent) => string.Join(' ', values.Concat([absent, absent]).Take(3).Select(v => Invariant($"{v}")));
        static string Escape(string name) => SecurityElement.Escape(string.Concat(name.Where(c => !char.IsControl(c))));
        string extent = Invariant($"0 {grid.Whole.Nx - 1} 0 {grid.Whole.Ny - 1} 0 {grid.Whole.Nz - 1}");
        var arrays = layout.Layers.Select((name, i) => Invariant($"""<DataArray type="Float32" Name="{Escape(name)}" format="appended" offset="{i * (8 + 4 * grid.Count)}"/>"""));
        string header = $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
            <ImageData WholeExtent="{extent}" Origin="{Three(grid.Origin, 0)}" Spacing="{Three(grid.Cell, 1)}">
            <Piece Extent="{extent}">
            <PointData Scalars="{Escape(layout.Layers[0])}">
            {string.Join('\n', arrays)}
            </PointData>
            </Piece>
            </ImageData>
            <AppendedData encoding="raw">
            _
            """;
        return new(Encoding.UTF8.GetBytes(header)) { BeforeLayer = BitConverter.GetBytes(4 * grid.Count), Footer = "\n</AppendedData>\n</VTKFile>\n"u8.ToArray() };
    }
}
