using Gpu.Geostat.Fields;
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
        // Only our own record says that several columns are the realizations of several variables.
        bool hasVariables = table.Record is { Variables.Length: > 1, Statistics: null };
        if (!hasVariables && (layout.Variables > 1 || realizations == 1))
            return variables;

        double[][] columns = Arrays.From(layout.Variables, table.ValuesOf);
        string[] NamesOf(int index) => SummaryStatistics.NamesOf(variables.Names, [Invariant($"realization_{index}")]);
        return variables with
        {
            Names = [.. Enumerable.Range(0, realizations).SelectMany(NamesOf)],
            Read = layer => columns[layer % columns.Length].AsSpan(layer / columns.Length * nodes, nodes).ToArray(),
            AreRealizations = true,
        };
    }
}
