namespace Gpu.Geostat.IO.Tables;

/// <summary>The cells of one row, in a buffer that is reused for the next.</summary>
internal sealed class Row
{
    public const int MostColumns = 16384;

    private readonly List<int> _ends = [];
    private char[] _text = new char[256];
    private int _length;

    /// <summary>The row's number in its file, from 1.</summary>
    public int Number { get; set; }

    public int Count => _ends.Count;

    /// <summary>Whether the last line ended inside quotes, so that the next one continues its last cell.</summary>
    public bool IsOpen { get; private set; }

    public ReadOnlySpan<char> this[int column] => column >= Count ? [] : _text.AsSpan((column == 0 ? 0 : _ends[column - 1]).._ends[column]).Trim();

    public static Row Of(int number, IEnumerable<string> cells)
    {
        var row = new Row { Number = number };
        foreach (string cell in cells)
        {
            row.Append(cell);
            row._ends.Add(row._length);
        }
        return row;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    /// <summary>Splits a line. A quote counts only at the start of a cell, so an inch mark in a remark does no harm.</summary>
    public Row Split(ReadOnlySpan<char> line, char delimiter)
    {
        if (IsOpen)
        {
            Append(" ");
            _ends.RemoveAt(Count - 1);
        }
        else
        {
            _length = 0;
            _ends.Clear();
        }

        for (line = delimiter == ' ' ? line.Trim() : line; Count <= MostColumns;)
        {
            if (!IsOpen && line.TrimStart(delimiter == '\t' ? " " : " \t") is ['"', .. var quoted])
            {
                IsOpen = true;
                line = quoted;
            }
            while (IsOpen && !line.IsEmpty)
            {
                int quote = line.IndexOf('"');
                bool doubled = quote >= 0 && line[(quote + 1)..] is ['"', ..];
                Append(quote < 0 ? line : line[..(quote + (doubled ? 1 : 0))]);
                line = quote < 0 ? [] : line[(quote + (doubled ? 2 : 1))..];
                IsOpen = quote < 0 || doubled;
            }
            int end = delimiter == ' ' ? line.IndexOfAny(" \t\u00A0") : line.IndexOf(delimiter);
            Append(end < 0 ? line : line[..end]);
            _ends.Add(_length);
            if (end < 0)
                break;
            line = delimiter == ' ' ? line[end..].TrimStart() : line[(end + 1)..];
        }
        return this;
    }

    private void Append(ReadOnlySpan<char> text)
    {
        if (_length + text.Length > _text.Length)
            Array.Resize(ref _text, 2 * (_length + text.Length));
        text.CopyTo(_text.AsSpan(_length));
        _length += text.Length;
    }
}
