using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>ESRI ASCII grids: a header of keys and values, then rows from the north.</summary>
internal sealed class AsciiGridReader
{
    private readonly string _path;
    private readonly Dictionary<string, double> _header = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null until the header has ended.</summary>
    private double[]? _values;
    private int _count;

    private AsciiGridReader(string path) => _path = path;

    public static Raster Read(Stream stream, string path)
    {
        using StreamReader text = InputFile.OpenText(stream);
        var lines = new LineReader(text, path);
        var reader = new AsciiGridReader(path);
        while (lines.Read(out ReadOnlySpan<char> line))
        {
            string[] words = line.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (reader._values is null && IsHeaderEntry(words))
                reader._header[words[0]] = Cell.Parse(words[1]).Value;
            else if (words.Length > 0)
                reader.AddValues(words, lines.Number);
        }
        return reader.Finish();
    }

    /// <summary>Two words, of which the first starts with a letter and is not a mark such as NaN.</summary>
    private static bool IsHeaderEntry(string[] words) =>
        words is [[>= 'A', ..], _] && Cell.Parse(words[0]).Kind == CellKind.Text;

    /// <summary>The value of a key, or of its other spelling.</summary>
    private double Required(string key, string otherSpelling = "")
    {
        if (_header.TryGetValue(key, out double value) || _header.TryGetValue(otherSpelling, out value))
            return value;
        throw new InvalidInputException(
            $"{_path} is neither a GeoTIFF nor an ESRI ASCII grid: its header lacks {key}."
        );
    }

    /// <summary>Values run on from line to line, wherever the rows end.</summary>
    private void AddValues(string[] words, int lineNumber)
    {
        _values ??= Raster.Allocate(Required("ncols"), Required("nrows"), _path);

        // Writers print the code for no data with fewer digits in one place than in the other.
        float noData = (float)_header.GetValueOrDefault("nodata_value", double.NaN);
        foreach (string word in words)
        {
            Cell cell = Cell.Parse(word);
            if (_count == _values.Length)
            {
                throw InvalidInputException.Because(
                    $"{_path}, row {lineNumber}: there are more values than ncols x nrows."
                );
            }

            if (cell.Kind == CellKind.Text)
                throw InvalidInputException.Because($"{_path}, row {lineNumber}: a value is not a number.");
            _values[_count++] = (float)cell.Value == noData ? double.NaN : cell.Value;
        }
    }

    private Raster Finish()
    {
        double[] cell = [Required("cellsize", "dx"), Required("cellsize", "dy")];
        double columns = Required("ncols");
        double rows = Required("nrows");
        if (_values is null || _count < _values.Length)
        {
            throw InvalidInputException.Because(
                $"{_path} ends after {_count} values, but its header promises {columns * rows}. Copy the file again."
            );
        }

        double[] origin = [FirstCenter("x", cell[0]), FirstCenter("y", cell[1])];
        var grid = new Grid([(int)columns, (int)rows], cell, origin);
        return new Raster(grid, _values, CoordinateSystem.Beside(_path));
    }

    /// <summary>The header gives either the center of the lower left cell, or its corner.</summary>
    private double FirstCenter(string axis, double cell) =>
        _header.TryGetValue(axis + "llcenter", out double center) ? center : Required(axis + "llcorner") + cell / 2;
}
