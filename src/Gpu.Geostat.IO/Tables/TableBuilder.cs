using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Turns rows from any source into columns, and passes over what is not data.</summary>
internal sealed class TableBuilder
{
    /// <summary>
    /// The dialect and the header are judged from this many rows, or from this many cells if that is less.
    /// </summary>
    public const int RowsToJudge = 1000;
    private const int CellsToJudge = 1 << 20;

    /// <summary>Further rows that are passed over get no note.</summary>
    private const int MostNotes = 5;

    private static readonly string[] TotalLabels = ["total", "totals", "sum", "grand total", "mean", "average"];

    private readonly string _name;
    private readonly bool _isSpaced;
    private readonly List<int> _rowNumbers = [];
    private readonly Column[] _columns;
    private readonly Table _table;
    private int _rowsPassedOver;

    private TableBuilder(string name, TableOptions options, char delimiter, TableStart start)
    {
        string NameOf(int column) =>
            start.Header?.ElementAtOrDefault(column) is { Length: > 0 } given ? given : Invariant($"{column + 1}");

        _name = name;
        _isSpaced = delimiter == Row.WhiteSpace;
        _columns = Arrays.From(start.Width, column => new Column(NameOf(column), options));
        _table = new Table(name, _columns, _rowNumbers, hasHeader: start.Header is not null, delimiter, options);
    }

    /// <summary><paramref name="header"/> is given when the source names its columns itself.</summary>
    public static Table Build(
        string name,
        TableOptions options,
        char delimiter,
        IEnumerable<Row> source,
        string[]? header = null
    )
    {
        using IEnumerator<Row> rows = source.Select(row => WithinLimit(row, name)).GetEnumerator();
        List<KeptRow> first = TakeFirstRows(rows);
        TableStart? start = header is null
            ? HeaderSearch.Find([.. first.Select(row => row.Cells)], delimiter)
            : new TableStart(header, FirstData: 0, header.Length);
        if (first.Count == 0 || start is null)
        {
            string fault = first.Count == 0 ? "is empty" : "has no rows of numbers";
            throw new InvalidInputException($"{name} {fault}. Give a table with one row per sample.");
        }

        var builder = new TableBuilder(name, options, delimiter, start);
        foreach (KeptRow row in first.Skip(start.FirstData))
            builder.Add(Row.Of(row.Number, row.Cells));
        while (rows.MoveNext())
            builder.Add(rows.Current);
        return builder._table;
    }

    private static Row WithinLimit(Row row, string name)
    {
        if (row.Count > Row.MostColumns)
        {
            throw InvalidInputException.Because(
                $"{name}, row {row.Number}: there are more than {Row.MostColumns:N0} columns, which is the limit."
            );
        }

        return row;
    }

    /// <summary>Copies of the first rows that are not empty.</summary>
    private static List<KeptRow> TakeFirstRows(IEnumerator<Row> rows)
    {
        List<KeptRow> first = [];
        long cells = 0;
        while (first.Count < RowsToJudge && cells < CellsToJudge && rows.MoveNext())
        {
            cells += rows.Current.Count;
            if (FilledCells(rows.Current) > 0)
                first.Add(new KeptRow(rows.Current.Number, rows.Current.ToArray()));
        }
        return first;
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    private static int FilledCells(Row row)
    {
        int filled = row.Count;
        while (filled > 0 && row[filled - 1].IsEmpty)
            filled--;
        return filled;
    }

    private void Add(Row row)
    {
        int filled = FilledCells(row);
        if (filled == 0)
            return;
        if (!Cell.Parse(row[0]).IsNumber && PassesOver(row, filled))
            return;

        // Between spaces nothing shows which cell is the missing one.
        if (filled > _columns.Length || (_isSpaced && filled < _columns.Length))
        {
            string cause = Invariant(
                $"{_name}, row {row.Number}: there are {filled} cells for {_columns.Length} columns."
            );
            throw new InvalidInputException(cause, _isSpaced ? Remedies.MarkEmptyCells : Remedies.QuoteCells);
        }

        _rowNumbers.Add(row.Number);
        for (int column = 0; column < _columns.Length; column++)
            _columns[column].Add(row[column], row.Number);
    }

    /// <summary>
    /// Passes over comments and a repeated header in silence, and over totals and remarks with a note.
    /// </summary>
    private bool PassesOver(Row row, int filled)
    {
        var content = Content.Of(row, filled);
        if (IsComment(row, content) || RepeatsHeader(row, filled))
            return true;

        bool isTotal = TotalLabels.Contains(row[0].TrimEnd(':').ToString().ToLowerInvariant());
        if (!isTotal && !IsRemark(content))
            return false;
        _rowsPassedOver++;
        if (_rowsPassedOver <= MostNotes)
        {
            _table.NoteList.Inform(
                NoteKind.SkippedInput,
                $"Row {row.Number} of {_name} is not data, and was passed over: "
                    + $"{string.Join(' ', row.ToArray()).Trim()}"
            );
        }

        return true;
    }

    /// <summary>
    /// In a first column of labels, a full row may start with a label such as <c>#12</c> or <c>#A7</c>.
    /// </summary>
    private bool IsComment(Row row, Content content)
    {
        ReadOnlySpan<char> first = row[0];
        if (!Row.IsComment(first))
            return false;
        if (_columns[0].HasNumbers)
            return true;

        bool isNumbered = Row.IsNumberedLabel(first) && content.Filled == _columns.Length;
        bool isLabel = first is ['#', not ' ', ..] && !Cell.Parse(first[1..]).IsNumber;
        bool isFullRow = !_isSpaced && content.Filled > 1 && row.Count == _columns.Length && content.Numbers > 0;
        return !isNumbered && !(isLabel && isFullRow);
    }

    private bool RepeatsHeader(Row row, int filled) =>
        _table.HasHeader
        && filled <= _columns.Length
        && Enumerable.Range(0, filled).All(column => row[column].SequenceEqual(_columns[column].Name));

    /// <summary>
    /// A line of units or dashes under the header, a text on a line of its own, or between spaces a sentence.
    /// </summary>
    private bool IsRemark(Content content)
    {
        if (content.Texts == 0 || _columns.Length == 1)
            return false;
        bool isOnlyText = content.Numbers == 0 && (_rowNumbers.Count == 0 || content.Filled == 1);
        bool isSentence =
            _isSpaced && content.Filled != _columns.Length && _columns[0].HasNumbers && content.Texts > content.Numbers;
        return isOnlyText || isSentence;
    }

    private sealed record KeptRow(int Number, string[] Cells);

    /// <summary>How many of a row's filled cells are numbers, and how many are text.</summary>
    private readonly record struct Content(int Filled, int Numbers, int Texts)
    {
        public static Content Of(Row row, int filled)
        {
            int numbers = 0;
            int texts = 0;
            for (int column = 0; column < filled; column++)
            {
                Cell cell = Cell.Parse(row[column]);
                if (cell.IsNumber)
                    numbers++;
                else if (cell.IsText)
                    texts++;
            }
            return new Content(filled, numbers, texts);
        }
    }
}
