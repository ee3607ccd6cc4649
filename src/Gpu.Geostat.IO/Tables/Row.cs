using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>The cells of one row, one after the other in a buffer that is reused for the next.</summary>
internal sealed class Row
{
    /// <summary>As in Excel.</summary>
    public const int MostColumns = 16384;

    /// <summary>The delimiter that stands for any run of white space.</summary>
    public const char WhiteSpace = ' ';

    /// <summary>The delimiter of a source whose cells come apart already. A tab implies nothing about them.</summary>
    public const char TypedCells = '\t';

    private const char Quote = '"';

    private static readonly string[] SpreadsheetErrors =
    [
        "#N/A",
        "#DIV/0!",
        "#VALUE!",
        "#REF!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
    ];

    /// <summary>Where each cell ends in the text.</summary>
    private readonly List<int> _ends = [];
    private char[] _text = new char[256];
    private int _length;

    /// <summary>The row's number in its file, from 1.</summary>
    public int Number { get; set; }

    public int Count => _ends.Count;

    /// <summary>Whether the last line ended inside quotes, so that the next one continues its last cell.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>A cell without the white space around it; empty beyond the last.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= Count)
                return [];
            int start = column == 0 ? 0 : _ends[column - 1];
            return _text.AsSpan(start.._ends[column]).Trim();
        }
    }

    public static Row Of(int number, IEnumerable<string> cells)
    {
        var row = new Row { Number = number };
        foreach (string cell in cells)
        {
            row.Append(cell);
            row.EndCell();
        }
        return row;
    }

    public static Row Of(string line, char delimiter)
    {
        var row = new Row();
        row.Split(line, delimiter);
        return row;
    }

    /// <summary>
    /// Whether a line or its first cell starts as a comment does. A spreadsheet's mark of an error is none.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        return text is (['#' or '%', ..] or ['/', '/', ..]) && !IsSpreadsheetError(text);
    }

    /// <summary>Whether a text stands for a value, as <c>&lt;0.5</c> does, and so is no name or unit.</summary>
    public static bool StandsForValue(ReadOnlySpan<char> cell)
    {
        bool isLimit = cell is ['<' or '>', .. var limit] && Cell.Parse(limit).IsNumber;
        return isLimit || IsSpreadsheetError(cell);
    }

    /// <summary>Whether a cell is a sample's label such as <c>#12</c>, which only looks like a comment.</summary>
    public static bool IsNumberedLabel(ReadOnlySpan<char> cell) => cell is ['#', >= '0' and <= '9', ..];

    /// <summary>Whether a line or its first cell starts as a label such as <c>#12</c> or <c>#A7</c> does.</summary>
    public static bool MayBeLabel(ReadOnlySpan<char> text) => text is ['#', var next, ..] && char.IsLetterOrDigit(next);

    /// <summary>The commonest number of cells in some rows; of two as common, the greater.</summary>
    public static int UsualWidth(IReadOnlyList<string[]> rows)
    {
        var counts = new int[rows.Max(cells => cells.Length) + 1];
        foreach (string[] cells in rows)
            counts[cells.Length]++;
        return Array.LastIndexOf(counts, counts.Max());
    }

    /// <summary>The number of cells up to the last that is not empty, among those before an end.</summary>
    public int FilledCells(int end = int.MaxValue)
    {
        int filled = Math.Min(end, Count);
        while (filled > 0 && this[filled - 1].IsEmpty)
            filled--;
        return filled;
    }

    public string[] ToArray() => Arrays.From(Count, column => this[column].ToString());

    /// <summary>
    /// Splits a line. A quote counts only at the start of a cell, so an inch mark in a remark does no harm.
    /// </summary>
    public void Split(ReadOnlySpan<char> line, char delimiter)
    {
        BeginLine();
        bool isSpaced = delimiter == WhiteSpace;
        string padding = delimiter == '\t' ? " " : " \t";
        if (isSpaced)
            line = line.Trim();

        // One cell more than the limit shows the caller that it was passed.
        while (Count <= MostColumns)
        {
            if (!IsOpen && line.TrimStart(padding) is [Quote, .. var afterQuote])
            {
                IsOpen = true;
                line = afterQuote;
            }
            if (IsOpen)
                line = AppendQuoted(line);

            int end = isSpaced ? line.IndexOfAny(" \t\u00A0") : line.IndexOf(delimiter);
            Append(end < 0 ? line : line[..end]);
            EndCell();
            if (end < 0)
                return;
            line = isSpaced ? line[end..].TrimStart() : line[(end + 1)..];
        }
    }

    private static bool IsSpreadsheetError(ReadOnlySpan<char> text)
    {
        if (text is not ['#', ..])
            return false;
        foreach (string error in SpreadsheetErrors)
        {
            if (text.StartsWith(error))
                return true;
        }
        return false;
    }

    /// <summary>Starts anew, or goes on with a quoted cell, in which the line end becomes a space.</summary>
    private void BeginLine()
    {
        if (IsOpen)
        {
            Append(" ");
            _ends.RemoveAt(Count - 1);
            return;
        }
        _length = 0;
        _ends.Clear();
    }

    /// <summary>
    /// Appends the text up to the closing quote, if the line has it, and returns the rest. Two quotes stand for one.
    /// </summary>
    private ReadOnlySpan<char> AppendQuoted(ReadOnlySpan<char> line)
    {
        while (true)
        {
            int quoteAt = line.IndexOf(Quote);
            if (quoteAt < 0)
            {
                Append(line);
                return [];
            }
            Append(line[..quoteAt]);
            line = line[(quoteAt + 1)..];
            if (line is not [Quote, ..])
            {
                IsOpen = false;
                return line;
            }
            Append([Quote]);
            line = line[1..];
        }
    }

    private void Append(ReadOnlySpan<char> text)
    {
        if (_length + text.Length > _text.Length)
            Array.Resize(ref _text, 2 * (_length + text.Length));
        text.CopyTo(_text.AsSpan(_length));
        _length += text.Length;
    }

    private void EndCell() => _ends.Add(_length);
}
