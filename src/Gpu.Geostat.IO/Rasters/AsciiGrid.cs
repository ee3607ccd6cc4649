using System.Globalization;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>ESRI ASCII grids: a header of keys and values, then rows from the north.</summary>
internal static class AsciiGrid
{
    public static Raster Read(Stream stream, string path)
    {
        using var text = InputFile.OpenText(stream);
        var lines = new LineReader(text, path);
        Dictionary<string, double> header = new(StringComparer.OrdinalIgnoreCase);
        double Key(params string[] names) => names.Where(header.ContainsKey).Select(name => (double?)header[name]).FirstOrDefault()
            ?? throw new InvalidInputException($"{path} is neither a GeoTIFF nor an ESRI ASCII grid: its header lacks {names[0]}.");
        double[]? values = null;
        int count = 0;
        while (lines.Read(out var line))
        {
            string[] words = line.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (values is null && words is [] or [[>= 'A', ..], _] && (words.Length == 0 || Cell.Parse(words[0]).Kind == CellKind.Text))
            {
                if (words.Length > 0)
                    header[words[0]] = Cell.Parse(words[1]).Value;
                continue;
            }
            values ??= Raster.Allocate(Key("ncols"), Key("nrows"), path);
            foreach (var cell in words.Select(word => Cell.Parse(word)))
            {
                if (cell.Kind == CellKind.Text || count == values.Length)
                    throw new InvalidInputException(Invariant($"{path}, row {lines.Number}: {(count == values.Length ? "there are more values than ncols x nrows" : "a value is not a number")}."));
                values[count++] = header.TryGetValue("nodata_value", out double none) && (float)cell.Value == (float)none ? double.NaN : cell.Value;
            }
        }

        double[] size = [Key("cellsize", "dx"), Key("cellsize", "dy")];
        if (count < values?.Length || values is null)
            throw new InvalidInputException(Invariant($"{path} ends after {count} values, but its header promises {Key("ncols") * Key("nrows")}. Copy the file again."));
        double Center(string axis, double cell) => header.TryGetValue(axis + "llcenter", out double center) ? center : Key(axis + "llcorner") + cell / 2;
        return new(new Grid([(int)Key("ncols"), (int)Key("nrows")], size, [Center("x", size[0]), Center("y", size[1])]), values, CoordinateSystem.Beside(path));
    }

    /// <summary><paramref name="readRow"/> fills a row, counted from the south.</summary>
    public static void Write(Stream stream, Grid grid, bool float32, Action<int, double[]> readRow)
    {
        const string NoData = "-3.4028235E+38";
        using var text = PendingFile.TextOn(stream);
        text.Write(Invariant($"ncols {grid.Shape[0]}\nnrows {grid.Shape[1]}\nxllcorner {grid.Origin[0] - grid.Cell[0] / 2}\nyllcorner {grid.Origin[1] - grid.Cell[1] / 2}\ncellsize {grid.Cell[0]}\nNODATA_value {NoData}\n"));
        var row = new double[grid.Shape[0]];
        for (int y = grid.Shape[1] - 1; y >= 0; y--)
        {
            readRow(y, row);
            text.WriteLine(string.Join(' ', row.Select(v => double.IsNaN(v) ? NoData : float32 ? ((float)v).ToString(CultureInfo.InvariantCulture) : v.ToString(CultureInfo.InvariantCulture))));
        }
    }
}
