using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Tiffs;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>Tells a GeoTIFF, an ESRI ASCII grid and a GSLIB grid apart by their content.</summary>
internal static class RasterFormats
{
    /// <summary>The layers can be read while the stream is open.</summary>
    public static Layers Open(Stream stream, string path, TableOptions options)
    {
        if (TiffImage.Recognizes(InputFile.Peek(stream, 4)))
            return GeoTiffReader.Open(stream, path);
        if (GslibHeader.Of(stream, path)?.Grid is not null)
            return OfGslib(Table.Read(stream, path, options));
        if (AsciiGridReader.Recognizes(stream))
            return AsciiGridReader.Open(stream, path);
        throw new InvalidInputException(
            $"{path} is neither a GeoTIFF, an ESRI ASCII grid, nor a GSLIB file whose header gives its grid. "
                + "Convert it with gdal_translate, or add nx ny nz xmn ymn zmn xsiz ysiz zsiz to a GSLIB file's "
                + "second line."
        );
    }

    /// <summary>Variables stand side by side, and realizations one after another.</summary>
    private static Layers OfGslib(Table table)
    {
        GslibGrid layout = table.Grid!;
        int nodes = (int)layout.Nodes.Count;
        int realizations = table.RowCount / nodes;
        var variables = new Layers(layout.Nodes, [.. table.Columns.Take(layout.Variables)], column =>
            table.ValuesOf(column)[..nodes]
        )
        {
            System = table.CoordinateSystem,
            Record = table.Record,
            Table = table,
        };
        if (layout.Variables > 1 || realizations == 1)
            return variables;

        double[] all = table.ValuesOf(0);
        return variables with
        {
            Names = Arrays.From(realizations, index => Invariant($"realization_{index}")),
            Read = index => all[(index * nodes)..((index + 1) * nodes)],
            AreRealizations = true,
        };
    }
}
