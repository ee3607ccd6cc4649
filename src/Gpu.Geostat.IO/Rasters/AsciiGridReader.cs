using System.Text.RegularExpressions;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>ESRI ASCII grids: a header of keys and values, then rows from the north.</summary>
internal sealed partial class AsciiGridReader
{
    /// <summary>The format's own code for no data, which holds where the header names no other.</summary>
    private const double DefaultNoData = -9999;

    private const string NoDataKey = "nodata_value";

    private static readonly string[] Keys =
    [
        .. ColumnNames.Words("ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy"),
        NoDataKey,
    ];

    private readonly string _path;
    private readonly long _fileLength;
    private readonly Dictionary<string, double> _header = [];

    /// <summary>Null until the header has ended.</summary>
    private double[]? _values;
    private int _count;

    private AsciiGridReader(string path, long fileLength)
    {
        _path = path;
        _fileLength = fileLength;
    }

    /// <summary>Whether one of the first lines gives the number of columns.</summary>
    public static bool Recognizes(Stream stream)
    {
        const int LongestHeader = 1 << 10;
        return ColumnsEntry().IsMatch(InputFile.PeekText(stream, LongestHeader));
    }

    public static Layers Open(Stream stream, string path)
    {
        using StreamReader text = InputFile.OpenText(stream);
        var lines = new LineReader(text, path);
        var reader = new AsciiGridReader(path, stream.Length);
        while (lines.Read(out ReadOnlySpan<char> line))
        {
            string[] words = line.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (reader._values is null && IsHeaderEntry(words))
                reader.AddEntry(words[0].ToLowerInvariant(), words[1], lines.Number);
            else if (words.Length > 0)
                reader.AddValues(words, lines.Number);
        }
        return reader.Finish();
    }

    [GeneratedRegex(@"(^|[\r\n])[ \t]*ncols[ \t]+[-+.0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnsEntry();

    /// <summary>Two words, of which the first starts with a letter and is not a mark such as NaN.</summary>
    private static bool IsHeaderEntry(string[] words) => words is [[>= 'A', ..], _] && CellOf(words[0]).IsText;

    /// <summary>GDAL prints infinities, which are no data.</summary>
    private static Cell CellOf(string word) =>
        word.TrimStart('-', '+').Equals("inf", StringComparison.OrdinalIgnoreCase)
            ? new Cell(CellKind.Missing)
            : Cell.Parse(word);

    private void AddEntry(string key, string text, int lineNumber)
    {
        // Some programs add keys of their own. One that resembles the code's is that, misspelled.
        if (key.StartsWith("nodata", StringComparison.Ordinal))
            key = NoDataKey;
        if (!Keys.Contains(key))
            return;
        double value = key == NoDataKey ? GdalMetadata.NoDataIn(text, _path) ?? double.NaN : Cell.Parse(text).Value;
        if (key != NoDataKey && double.IsNaN(value))
            throw InvalidInputException.Because($"{_path}, row {lineNumber}: {key} is not a number. Correct it.");
        _header[key] = value;
    }

    /// <summary>The value of a key, or of its other spelling.</summary>
    private double Required(string key, string otherSpelling = "")
    {
        if (_header.TryGetValue(key, out double value) || _header.TryGetValue(otherSpelling, out value))
            return value;
        throw new InvalidInputException($"The header of {_path}, an ESRI ASCII grid, lacks {key}. Add it.");
    }

    private double[] Allocate()
    {
        double columns = Required("ncols");
        double rows = Required("nrows");
        Layers.RequireSize(_path, columns, rows);

        // A value takes a digit and a space at the least.
        if (2 * columns * rows > _fileLength)
        {
            throw InvalidInputException.Because(
                $"{_path} is too short for the {columns * rows} values that its header promises. Copy the file again."
            );
        }

        return new double[(int)(columns * rows)];
    }

    /// <summary>Values run on from line to line, wherever the rows end.</summary>
    private void AddValues(string[] words, int lineNumber)
    {
        _values ??= Allocate();
        foreach (string word in words)
        {
            Cell cell = Cell.Parse(word);
            if (_count == _values.Length)
            {
                throw InvalidInputException.Because(
                    $"{_path}, row {lineNumber}: there are more values than ncols x nrows. Correct the header."
                );
            }

            if (cell.IsText && CellOf(word).IsText)
                throw InvalidInputException.Because($"{_path}, row {lineNumber}: a value is not a number. Correct it.");
            _values[_count++] = cell.Value;
        }
    }

    private Layers Finish()
    {
        double[] values = _values ?? Allocate();
        if (_count < values.Length)
        {
            throw InvalidInputException.Because(
                $"{_path} ends after {_count} values, but its header promises {values.Length}. Copy the file again."
            );
        }

        int columns = (int)Required("ncols");
        double[] cell = [Required("cellsize", "dx"), Required("cellsize", "dy")];
        double[] origin = [FirstCenter("x", cell[0]), FirstCenter("y", cell[1])];
        var grid = new Grid([columns, values.Length / columns], cell, origin);

        // Writers print the code for no data with fewer digits in one place than in the other.
        var sideFile = GdalMetadata.Beside(_path);
        var inHeader = new BandMeaning { NoData = _header.TryGetValue(NoDataKey, out double code) ? code : null };
        BandMeaning meaning = inHeader.Over(sideFile.Band(0)).Over(new BandMeaning { NoData = DefaultNoData });
        meaning.Apply(values, values, areFloats: true);
        Masks.ApplyBeside(_path, band: 0, values, columns);

        Placement.NorthUp.Orient(values, columns);
        return new Layers(grid, [meaning.Name ?? Layers.PlainName], _ => values)
        {
            System = CoordinateSystem.Beside(_path) ?? sideFile.System,
        };
    }

    /// <summary>The header gives either the center of the lower left cell, or its corner.</summary>
    private double FirstCenter(string axis, double cell) =>
        _header.TryGetValue(axis + "llcenter", out double center) ? center : Required(axis + "llcorner") + cell / 2;
}
