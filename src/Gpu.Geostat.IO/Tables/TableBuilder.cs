namespace Gpu.Geostat.IO.Tables;

/// <summary>Turns rows from any source into columns: finds the header among titles and comments, and passes over what is not data.</summary>
internal sealed class TableBuilder
{
    public const int RowsToJudge = 1000;

    private readonly string _name;
    private readonly char _delimiter;
    private readonly List<int> _rowNumbers = [];
    private readonly List<string> _notes = [];
    private readonly Column[] _columns;
    private readonly bool _named;

    private TableBuilder(string name, TableOptions options, char delimiter, string[]? header, int width)
    {
        (_name, _delimiter, _named) = (name, delimiter, header is not null);
        _columns = [.. Enumerable.Range(0, width).Select(c => new Column(header?.ElementAtOrDefault(c) is { Length: > 0 } given ? given : Invariant($"{c + 1}"), options))];
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is ['#' or '%', ..] or ['/', '/', ..] && !line.TrimStart().StartsWith("#N/A");

    /// <summary><paramref name="header"/> is given when the source names its columns itself.</summary>
    public static Table Build(string name, TableOptions options, char delimiter, IEnumerable<Row> source, string[]? header = null)
    {
        using var rows = source.Select(row => row.Count <= Row.MostColumns ? row
            : throw new InvalidInputException(Invariant($"{name}, row {row.Number}: there are more than {Row.MostColumns:N0} columns, which is the limit."))).GetEnumerator();
        List<(int Number, string[] Cells)> start = [];
        for (long cells = 0; start.Count < RowsToJudge && cells < 1 << 20 && rows.MoveNext(); cells += rows.Current.Count)
        {
            if (rows.Current.ToArray() is var row && Array.FindLastIndex(row, cell => cell.Length > 0) >= 0)
                start.Add((rows.Current.Number, row));
        }

        var layout = header is null ? Layout.Of([.. start.Select(row => row.Cells)], delimiter) : new(header, 0, header.Length);
        if (layout is null || start.Count == 0)
            throw new InvalidInputException($"{name} {(start.Count == 0 ? "is empty" : "has no rows of numbers")}. Give a table with one row per sample.");
        var builder = new TableBuilder(name, options, delimiter, layout.Header, layout.Width);
        foreach (var (number, cells) in start.Skip(layout.FirstData))
            builder.Add(Row.Of(number, cells));
        while (rows.MoveNext())
            builder.Add(rows.Current);
        return new(name, builder._columns, builder._rowNumbers, builder._named, delimiter, options, builder._notes);
    }

    private void Add(Row row)
    {
        int filled = row.Count;
        while (filled > 0 && row[filled - 1].IsEmpty)
            filled--;
        if (filled == 0 || (!Cell.Parse(row[0]).IsNumber && IsAside(row, filled)))
            return;
        if (filled > _columns.Length || _delimiter == ' ' && filled < _columns.Length)
        {
            throw new InvalidInputException(Invariant($"{_name}, row {row.Number}: there are {filled} cells for {_columns.Length} columns. ") + (_delimiter == ' '
                ? "Write NA for an empty cell and quote text that has spaces, or give --delimiter."
                : "Quote cells that hold the separator, such as numbers with a decimal comma, or give --delimiter."));
        }
        _rowNumbers.Add(row.Number);
        for (int c = 0; c < _columns.Length; c++)
            _columns[c].Add(row[c], row.Number);
    }

    /// <summary>Comments, a repeated header, a line of units or dashes under the header, a total, and a remark on a line of its own.</summary>
    private bool IsAside(Row row, int filled)
    {
        int numbers = 0, texts = 0;
        for (int c = 0; c < filled; c++)
            (numbers, texts) = Cell.Parse(row[c]) is var cell && cell.IsNumber ? (numbers + 1, texts) : (numbers, texts + (cell.Kind == CellKind.Text ? 1 : 0));
        bool identifier = _delimiter != ' ' && filled > 1 && row.Count == _columns.Length && numbers > 0 && row[0] is ['#', not ' ', ..] && !_columns[0].HasNumbers && !Cell.Parse(row[0][1..]).IsNumber;
        bool numbered = row[0] is ['#', >= '0' and <= '9', ..] && !_columns[0].HasNumbers && filled == _columns.Length;
        if (IsComment(row[0]) && !identifier && !numbered || _named && Enumerable.Range(0, filled).All(c => c < _columns.Length && row[c].SequenceEqual(_columns[c].Name)))
            return true;
        bool total = row[0].TrimEnd(':').ToString().ToLowerInvariant() is "total" or "totals" or "sum" or "grand total" or "mean" or "average";
        bool remark = texts > 0 && _columns.Length > 1 && (numbers == 0 && (_rowNumbers.Count == 0 || filled == 1) || _delimiter == ' ' && filled != _columns.Length && _columns[0].HasNumbers && texts > numbers);
        if ((total || remark) && _notes.Count < 5)
            _notes.Add(Invariant($"Row {row.Number} of {_name} is not data, and was passed over: {string.Join(' ', row.ToArray()).Trim()}"));
        return total || remark;
    }
}
