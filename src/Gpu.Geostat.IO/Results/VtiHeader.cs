using System.Text;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Results;

/// <summary>VTK image data: a point array per layer, each appended raw after its length in bytes.</summary>
internal static class VtiHeader
{
    public static RawFormat Of(ResultLayout layout)
    {
        Grid grid = layout.RequireGrid("VTK image data");
        long bytesPerLayer = layout.BytesPerValue * grid.Count;
        string type = layout.IsFloat64 ? "Float64" : "Float32";
        string ArrayOf(string name, int layer)
        {
            long offset = layer * (sizeof(long) + bytesPerLayer);
            return Invariant(
                $"""<DataArray type="{type}" Name="{Legend.InXml(name)}" format="appended" offset="{offset}"/>"""
            );
        }

        // The data start right after the underscore.
        string extent = Invariant($"0 {grid.Whole.Nx - 1} 0 {grid.Whole.Ny - 1} 0 {grid.Whole.Nz - 1}");
        string origin = ThreeAxes(grid.Origin, absent: 0);
        string spacing = ThreeAxes(grid.Cell, absent: 1);
        string arrays = string.Join('\n', layout.Layers.Select(ArrayOf));
        string legend = layout.Classes is { } classes ? Legend.ForVtk(classes) : "";
        string header = $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
            <ImageData WholeExtent="{extent}" Origin="{origin}" Spacing="{spacing}">
            {legend}<Piece Extent="{extent}">
            <PointData Scalars="{Legend.InXml(layout.Layers[0])}">
            {arrays}
            </PointData>
            </Piece>
            </ImageData>
            <AppendedData encoding="raw">
            _
            """;
        return new RawFormat(Encoding.UTF8.GetBytes(header))
        {
            BeforeLayer = BitConverter.GetBytes(bytesPerLayer),
            Footer = "\n</AppendedData>\n</VTKFile>\n"u8.ToArray(),
        };
    }

    private static string ThreeAxes(IReadOnlyList<double> values, double absent)
    {
        double[] padded = [.. values, absent, absent];
        return Invariant($"{padded[0]} {padded[1]} {padded[2]}");
    }
}
