using System.Globalization;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Writes a table row by row: to a <c>.csv</c>, <c>.tsv</c> or <c>.gslib</c> file, or to standard output, where it is
/// aligned on a terminal and CSV when piped. Numbers keep every digit, and NaN is an empty cell.
/// </summary>
public sealed class TableWriter : IDisposable
{
    /// <summary>On a terminal, this many rows decide the columns' widths.</summary>
    private const int RowsToAlign = 500;

    private readonly PendingFile? _file, _record;
    private readonly StreamWriter _text;
    private readonly char _separator;
    private readonly List<string>? _held;
    private int[]? _widths;
    private int _columns, _column;

    /// <summary>Opens the file, or standard output if there is no path. The record goes beside a file.</summary>
    public TableWriter(string? path, RunRecord? record = null)
    {
        _separator = path is null ? ',' : Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => ',',
            ".tsv" or ".txt" => '\t',
            ".gslib" or ".dat" or ".out" => ' ',
            var other => throw new InvalidInputException($"A table cannot be written as '{other}'. Name the file .csv, .tsv or .gslib."),
        };
        _file = path is null ? null : new(path);
        _record = path is null ? null : record?.WriteBeside(path);
        _text = PendingFile.TextOn(_file?.Stream ?? Console.OpenStandardOutput());
        _held = path is null && !Console.IsOutputRedirected ? [] : null;
    }

    /// <summary>Writes the header, which fixes the length of the rows. <paramref name="title"/> is the first line of a GSLIB file.</summary>
    public TableWriter Header(IEnumerable<string> columns, string title = "geostat")
    {
        string[] names = [.. columns];
        _columns = names.Length;
        if (_separator == ' ')
            _text.WriteLine(string.Join('\n', names.Prepend(Invariant($"{names.Length}")).Prepend(title).Select(line => line.ReplaceLineEndings(" "))));
        else
            Array.ForEach(names, name => Add(name));
        return this;
    }

    /// <summary>Writes the next cells.</summary>
    public TableWriter Add(params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
            Format(number);
        return this;
    }

    /// <summary>Writes the next cell as text. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public TableWriter Add(string text)
    {
        if (_held is null && text.TrimStart() is ['=' or '+' or '-' or '@', ..] | text is ['\t' or '\r', ..])
            text = "'" + text;
        Put(_held is null && (text.AsSpan().ContainsAny("\"\r\n;\t") || text.Contains(_separator)) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
        return this;
    }

    /// <summary>Finishes the table, and gives a file its name.</summary>
    public void Commit()
    {
        Align();
        _text.Flush();
        _file?.Commit();
        _record?.Commit();
    }

    /// <summary>Deletes a file that was not committed.</summary>
    public void Dispose()
    {
        _file?.Dispose();
        _record?.Dispose();
    }

    internal void Format<T>(T number)
        where T : System.Numerics.IFloatingPointIeee754<T>
    {
        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out int length, _held is null || T.IsInteger(number) ? "" : T.Abs(number) >= T.CreateChecked(1e5) ? "0.##" : "G6", CultureInfo.InvariantCulture);
        Put(!T.IsNaN(number) ? digits[..length] : _separator == ' ' ? "-1e21" : "");
    }

    private void Put(ReadOnlySpan<char> cell)
    {
        if (_held is not null)
        {
            _held.Add(cell.ToString());
            if (_held.Count == RowsToAlign * _columns)
                Align();
            return;
        }
        _text.Write(cell);
        _text.Write(++_column % _columns == 0 ? '\n' : _separator);
        _column %= _columns;
    }

    private void Align()
    {
        if (_held is not [_, ..])
            return;
        string[][] rows = [.. _held.Chunk(_columns)];
        _widths ??= [.. Enumerable.Range(0, _columns).Select(c => rows.Max(row => row[c].Length))];
        bool[] isText = [.. rows[^1].Select(cell => Cell.Parse(cell).Kind == CellKind.Text)];
        foreach (string[] row in rows)
            _text.WriteLine(string.Join("  ", row.Select((cell, c) => isText[c] ? cell.PadRight(_widths[c]) : cell.PadLeft(_widths[c]))).TrimEnd());
        _held.Clear();
    }
}
