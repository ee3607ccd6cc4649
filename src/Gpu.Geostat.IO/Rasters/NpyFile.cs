using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// Realizations in a NumPy file, read one at a time. The first axis counts realizations, except that a two-dimensional
/// array with no run record beside it is one realization of (y, x).
/// </summary>
public sealed partial class NpyFile : IReadOnlyList<double[]>
{
    /// <summary>The longest header of the format's first version.</summary>
    private const int LongestHeader = 1 << 16;

    /// <summary>The header's text follows the magic word, the version and its own length.</summary>
    private const int HeaderStartsBy = 12;

    /// <summary>A realization then takes 2 GB as doubles.</summary>
    private const int MostNodes = 1 << 28;

    /// <summary>The realizations, and three in space.</summary>
    private const int MostAxes = 4;

    private readonly string _path;
    private readonly long _dataStart;
    private readonly int _bytesPerValue;

    /// <summary>
    /// Reads the header, and the cell size and origin from the run record unless <paramref name="cell"/> is given.
    /// </summary>
    public NpyFile(string path, IReadOnlyList<double>? cell = null)
    {
        _path = path;
        using Stream stream = InputFile.Open(path);
        byte[] start = InputFile.Peek(stream, LongestHeader);
        Match header = Header().Match(Encoding.Latin1.GetString(start));
        if (start is not [0x93, (byte)'N', ..] || !header.Success)
            throw NotOfFloats(path);

        _dataStart = DataStart(start);
        if (_dataStart < header.Index + header.Length || header.Index > HeaderStartsBy)
            throw new InvalidInputException($"{path} has a damaged header. Copy or save the file again.");
        _bytesPerValue = NumberIn(header.Groups["bytes"]);

        Record = RunRecord.Beside(path);
        if (Record?["points"] is not null)
        {
            throw new InvalidInputException(
                $"{path} holds values at scattered points, not on a grid. "
                    + "Write them as CSV, which has their coordinates."
            );
        }

        int[] shape = [.. header.Groups["size"].Captures.Select(NumberIn)];
        // Several variables have an axis of their own, after that of the realizations.
        if (
            Record is { Variables.Length: > 1, Statistics: null }
            && shape is [var realizations, var variables, _, ..]
            && variables == Record.Variables.Length
        )
        {
            shape = [(int)Math.Min(int.MaxValue, (long)realizations * variables), .. shape[2..]];
        }
        if (shape.Length > MostAxes)
            throw NotOfFloats(path);

        bool countsRealizations = shape.Length >= (Record is null ? 3 : 2);
        Count = countsRealizations ? shape[0] : 1;
        int[] fromX = [.. shape.Skip(countsRealizations ? 1 : 0).Reverse()];
        Grid = new Grid(fromX, cell ?? Record?.Numbers("cell"), Record?.Numbers("origin"));
        RequireOwnRecord();
        if (Count == 0)
            throw new InvalidInputException($"{path} holds no realization. Check the array that was saved.");

        if (Grid.Count > MostNodes)
        {
            throw new InvalidInputException(
                $"A realization in {path} has more than 2^28 nodes, too many to read. Simulate a window of it."
            );
        }

        if (stream.Length < _dataStart + (double)_bytesPerValue * Count * Grid.Count)
            throw new InvalidInputException($"{path} is shorter than its header says. Copy the file again.");
    }

    /// <summary>The nodes.</summary>
    public Grid Grid { get; }

    /// <summary>How the file was made, if that is recorded beside it.</summary>
    public RunRecord? Record { get; }

    /// <summary>
    /// The number of realizations. With several variables, each has a layer for each, and these count those.
    /// </summary>
    public int Count { get; }

    /// <summary>
    /// Whether the record says that the layers are statistics, such as a mean and a variance, and not realizations.
    /// </summary>
    internal bool HoldsStatistics => Record?["layers"] is not null;

    /// <summary>
    /// The covariance of the realizations, if their record has it. With a marginal it has only that of the field
    /// beneath, which would not match the values.
    /// </summary>
    public CovarianceModel? Covariance => Record?.CovarianceOfValues;

    /// <summary>Reads one realization, x fastest.</summary>
    public double[] this[int index]
    {
        get
        {
            using Stream stream = InputFile.Open(_path);
            stream.Position = _dataStart + index * Grid.Count * _bytesPerValue;
            var values = new double[Grid.Count];
            RawFloats.Read(stream, areFloat64: _bytesPerValue == sizeof(double), values);
            if (Array.Exists(values, double.IsInfinity))
                throw new InvalidInputException($"{_path} holds an infinite value. Replace such values by NaN.");
            return values;
        }
    }

    /// <inheritdoc/>
    public IEnumerator<double[]> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// The file starts as follows, where the length takes two bytes in version 1, and four later:
    /// <code>| \x93NUMPY | major version | minor version | the header's length | the header | data |</code>
    /// </summary>
    private static long DataStart(byte[] start)
    {
        const int MajorVersionAt = 6;
        const int LengthAt = 8;
        if (start[MajorVersionAt] == 1)
            return LengthAt + sizeof(ushort) + BitConverter.ToUInt16(start, LengthAt);
        return LengthAt + sizeof(int) + BitConverter.ToInt32(start, LengthAt);
    }

    private static InvalidInputException NotOfFloats(string path) =>
        new(
            $"{path} is not a .npy file of float32 or float64 in C order. "
                + "Save it with numpy.save(path, numpy.ascontiguousarray(a, 'f4'))."
        );

    private static int NumberIn(Capture digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    /// <summary>The header of little-endian floats in C order, with one to five axes.</summary>
    [GeneratedRegex(
        @"\{'descr':\s*'<f(?<bytes>[48])',\s*'fortran_order':\s*False,\s*"
            + @"'shape':\s*\((?:(?<size>[0-9]{1,9})(?:,\s*|(?=\)))){1,5}\)"
    )]
    private static partial Regex Header();

    /// <summary>An array that was saved over one of ours leaves that one's record behind.</summary>
    private void RequireOwnRecord()
    {
        string shape = string.Join('x', Grid.Shape);
        if (Record?["grid"] is { } recorded && recorded != shape)
        {
            throw new InvalidInputException(
                $"{_path} has a {shape} grid, but the run record beside it has {recorded}. Remove "
                    + $"{_path}{SideFiles.RunRecordSuffix}, if it is left from another array."
            );
        }
    }
}
