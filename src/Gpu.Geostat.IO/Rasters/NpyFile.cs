using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// Realizations in a NumPy file, read one at a time. The first axis counts realizations, except that a two-dimensional
/// array with no run record beside it is one realization of (y, x).
/// </summary>
public sealed partial class NpyFile : IReadOnlyList<double[]>
{
    private readonly string _path;
    private readonly long _start;
    private readonly int _bytes;

    /// <summary>Reads the header, and the cell size and origin from the run record unless <paramref name="cell"/> is given.</summary>
    public NpyFile(string path, IReadOnlyList<double>? cell = null)
    {
        using var stream = InputFile.Open(_path = path);
        byte[] start = InputFile.Peek(stream, 1 << 16);
        var header = Header().Match(Encoding.Latin1.GetString(start));
        if (start is not [0x93, (byte)'N', _, _, _, _, var version, _, _, _, _, _, ..] || !header.Success)
            throw new InvalidInputException($"{path} is not a .npy file of float32 or float64 in C order. Save it with numpy.save(path, numpy.ascontiguousarray(a, 'f4')).");
        (_start, _bytes) = (version == 1 ? 10 + BitConverter.ToUInt16(start, 8) : 12 + BitConverter.ToInt32(start, 8), header.Groups["bytes"].Value[0] - '0');
        int[] shape = [.. header.Groups["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))];
        Record = RunRecord.Beside(path);
        if (Record?["points"] is not null)
            throw new InvalidInputException($"{path} holds values at scattered points, not on a grid. Write them as CSV, which has their coordinates.");
        if (shape.Length < (Record is null ? 3 : 2))
            shape = [1, .. shape];
        double[]? Recorded(string name) => Record?[name] is { } list ? JsonSerializer.Deserialize<double[]>(list) : null;
        (Count, Grid) = (shape[0], new Grid([.. shape[1..].Reverse()], cell ?? Recorded("cell"), Recorded("origin")));
        if (stream.Length < _start + (double)_bytes * Count * Grid.Count || Grid.Count > 1 << 28)
            throw new InvalidInputException(Grid.Count > 1 << 28 ? $"A realization in {path} has more than 2^28 nodes, too many to read. Simulate a window of it." : $"{path} is shorter than its header says. Copy the file again.");
    }

    /// <summary>The nodes.</summary>
    public Grid Grid { get; }

    /// <summary>How the file was made, if that is recorded beside it.</summary>
    public RunRecord? Record { get; }

    /// <summary>The number of realizations.</summary>
    public int Count { get; }

    /// <summary>Reads one realization, x fastest.</summary>
    public double[] this[int index]
    {
        get
        {
            using var stream = InputFile.Open(_path);
            stream.Position = _start + index * Grid.Count * _bytes;
            T[] Read<T>()
                where T : struct
            {
                var values = new T[Grid.Count];
                foreach (int first in Enumerable.Range(0, (values.Length - 1 >> 20) + 1).Select(block => block << 20))
                    stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(first, Math.Min(1 << 20, values.Length - first))));
                return values;
            }
            return _bytes == 8 ? Read<double>() : Array.ConvertAll(Read<float>(), value => (double)value);
        }
    }

    /// <inheritdoc/>
    public IEnumerator<double[]> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [GeneratedRegex(@"\{'descr':\s*'<f(?<bytes>[48])',\s*'fortran_order':\s*False,\s*'shape':\s*\((?:(?<size>[0-9]{1,9})(?:,\s*|(?=\)))){1,4}\)")]
    private static partial Regex Header();
}
