using System.Globalization;
using System.Numerics;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Writes a table row by row: to a <c>.csv</c>, <c>.tsv</c> or <c>.gslib</c> file, or to standard output, where it is
/// aligned on a terminal and CSV when piped. Numbers keep every digit, and NaN is an empty cell.
/// </summary>
public sealed class TableWriter : IDisposable
{
    private const char GslibSeparator = ' ';

    /// <summary>GSLIB's programs ignore values from this one down.</summary>
    private const string GslibNoData = "-1e21";

    /// <summary>Room for the longest float64, which has 24 characters.</summary>
    private const int LongestNumber = 32;

    private readonly PendingFile? _file;

    private readonly StreamWriter _text;
    private readonly char _separator;
    private readonly TerminalTable? _terminal;
    private int _columns;

    /// <summary>The column of the next cell.</summary>
    private int _column;

    /// <summary>Opens the file, or standard output if there is no path. The record goes beside a file.</summary>
    public TableWriter(string? path, RunRecord? record = null)
    {
        _separator = path is null ? ',' : SeparatorFor(Path.GetExtension(path).ToLowerInvariant());
        _file = path is null ? null : SideFiles.OpenResult(path, record);
        _text = PendingFile.TextOn(_file?.Stream ?? new OutputStream(Console.OpenStandardOutput(), "standard output"));

        if (path is null && !Console.IsOutputRedirected)
            _terminal = new TerminalTable(_text);
    }

    internal static string[] GslibExtensions { get; } = [".gslib", ".dat", ".out"];

    internal bool IsGslib => _separator == GslibSeparator;

    /// <summary>
    /// Writes the header, which fixes the length of the rows. <paramref name="title"/> is the first line of a GSLIB
    /// file.
    /// </summary>
    public TableWriter Header(IEnumerable<string> columns, string title = "geostat")
    {
        string[] names = [.. columns];
        _columns = names.Length;
        if (!IsGslib)
        {
            Array.ForEach(names, name => Add(name));
            return this;
        }

        string[] lines = [title, Invariant($"{names.Length}"), .. names];
        foreach (string line in lines)
            _text.WriteLine(line.ReplaceLineEndings(" "));
        return this;
    }

    /// <summary>Writes the next cells.</summary>
    public TableWriter Add(params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
            AddNumber(number);
        return this;
    }

    /// <summary>
    /// Writes the next cell as text. Text that a spreadsheet would run as a formula gets an apostrophe in front.
    /// </summary>
    public TableWriter Add(string text)
    {
        Put(_terminal is null ? Quoted(WithoutFormula(text)) : text);
        return this;
    }

    /// <summary>Finishes the table, and gives a file its name.</summary>
    public void Commit()
    {
        _terminal?.Flush();
        _text.Flush();
        _file?.Commit();
    }

    /// <summary>Deletes a file that was not committed.</summary>
    public void Dispose() => _file?.Dispose();

    /// <summary>Writes a number with the digits of its own type.</summary>
    internal void AddNumber<T>(T number)
        where T : IFloatingPointIeee754<T>
    {
        if (T.IsNaN(number))
        {
            Put(IsGslib ? GslibNoData : "");
            return;
        }
        Span<char> digits = stackalloc char[LongestNumber];
        string format = _terminal is null ? "" : TerminalTable.FormatFor(double.CreateChecked(number));
        number.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        Put(digits[..length]);
    }

    private static char SeparatorFor(string extension)
    {
        if (extension == ".csv")
            return ',';
        if (extension is ".tsv" or ".txt")
            return '\t';
        if (GslibExtensions.Contains(extension))
            return GslibSeparator;
        throw new InvalidInputException(
            $"A table cannot be written as '{extension}'. Name the file .csv, .tsv or .gslib."
        );
    }

    /// <summary>The starts that OWASP lists for CSV injection.</summary>
    private static string WithoutFormula(string text)
    {
        bool couldRun = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        // A plain number, such as a class named -1, is no formula.
        return couldRun && !IsPlainNumber(text) ? "'" + text : text;
    }

    private static bool IsPlainNumber(string text) =>
        text is ['-', _, ..] && text.Skip(1).All(letter => char.IsAsciiDigit(letter) || letter == '.');

    /// <summary>Semicolons and tabs are quoted too, since a spreadsheet in another locale splits there.</summary>
    private string Quoted(string text)
    {
        if (!text.AsSpan().ContainsAny("\"\r\n;\t") && !text.Contains(_separator))
            return text;
        return '"' + text.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
    }

    private void Put(ReadOnlySpan<char> cell)
    {
        if (_terminal is not null)
        {
            _terminal.Add(cell.ToString(), _columns);
            return;
        }
        _column = (_column + 1) % _columns;
        _text.Write(cell);
        _text.Write(_column == 0 ? '\n' : _separator);
    }
}
