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

    /// <summary>The main table's columns run from the first to before the end. They alone say what a row is.</summary>
    private readonly int _first;
    private readonly int _end;

    /// <summary>
    /// The latest rows, if they have only text. At the end they are notes; before more numbers they may be the header of
    /// another table, which must not pass for part of this one.
    /// </summary>
    private readonly List<KeptRow> _textRows = [];

    private int _rowsPassedOver;
    private long _filledCells;

    private TableBuilder(string name, TableOptions options, char delimiter, TableStart start)
    {
        Column ColumnAt(int index)
        {
            string? given = start.Header?.ElementAtOrDefault(index);
            return new Column(string.IsNullOrEmpty(given) ? Invariant($"{index + 1}") : given, options)
            {
                IsNamed = start.Header is null || !string.IsNullOrEmpty(given),
                Block = Math.Max(0, Array.FindIndex(start.Blocks, block => index >= block.Start && index < block.End)),
            };
        }

        _name = name;
        _isSpaced = delimiter == Row.WhiteSpace;
        _columns = Arrays.From(start.Width, ColumnAt);
        ColumnRun main = start.Blocks.FirstOrDefault(new ColumnRun(0, start.Width));
        _first = main.Start;
        _end = main.End;
        _table = new Table(name, _columns, _rowNumbers, options)
        {
            HasHeader = start.Header is not null,
            Delimiter = delimiter,
        };
    }

    private Column FirstColumn => _columns[_first];

    private int Width => _end - _first;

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
        if (first.Count == 0)
            throw new InvalidInputException($"{name} is empty. Give a table with one row per sample.");

        string[][] cells = [.. first.Select(row => row.Cells)];
        TableStart? start = header is null
            ? SideBySide.Find(cells, delimiter) ?? HeaderSearch.Find(cells, delimiter)
            : new TableStart(header, FirstData: 0, header.Length);
        if (start is null)
            throw new InvalidInputException($"{name} has no rows of numbers. Give a table with one row per sample.");

        var builder = new TableBuilder(name, options, delimiter, start);
        if (start.Header is null)
            builder.WarnOfNumbersAbove(first.Take(start.FirstData));
        foreach (KeptRow row in first.Skip(start.FirstData))
            builder.Add(Row.Of(row.Number, row.Cells));
        while (rows.MoveNext())
            builder.Add(rows.Current);
        builder._textRows.ForEach(row => builder.TellPassedOver(row.Number, row.Cells));
        builder.TellOfOtherTables();
        return builder._table;
    }

    /// <summary>Every cell takes memory, so a small file of many columns and many short rows could exhaust it.</summary>
    public static void RequireInProportion(long cells, long filledCells, string name)
    {
        const int AlwaysAllowed = 1 << 24;
        const int MostCellsPerFilled = 64;
        if (cells > AlwaysAllowed && cells > MostCellsPerFilled * filledCells)
        {
            throw InvalidInputException.Because(
                $"{name} has over {AlwaysAllowed:N0} cells, of which fewer than one in {MostCellsPerFilled} is filled; that is the limit. Save only the columns that you need."
            );
        }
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
            if (EndOfFilled(rows.Current, rows.Current.Count) == 0)
                continue;
            cells += rows.Current.Count;
            first.Add(new KeptRow(rows.Current.Number, rows.Current.ToArray()));
        }
        return first;
    }

    /// <summary>The number of cells, among those before an end, up to the last that is not empty.</summary>
    private static int EndOfFilled(Row row, int end)
    {
        int filled = Math.Min(end, row.Count);
        while (filled > 0 && row[filled - 1].IsEmpty)
            filled--;
        return filled;
    }

    private void Add(Row row)
    {
        int filled = EndOfFilled(row, row.Count);
        if (filled == 0)
            return;
        bool startsWithNumber = Cell.Parse(row[_first]).IsNumber;
        if (!startsWithNumber && PassesOver(row, filled))
            return;

        if (!startsWithNumber && _rowNumbers.Count > 0 && MayBeNote(row))
        {
            _textRows.Add(new KeptRow(row.Number, row.ToArray()));
            return;
        }

        if (_textRows.Count > 0 && EndOfFilled(row, _end) > _first)
        {
            foreach (KeptRow text in _textRows)
                Store(Row.Of(text.Number, text.Cells), startsWithNumber: false);
            _textRows.Clear();
        }
        Store(row, startsWithNumber);
    }

    private bool MayBeNote(Row row) => Width > 1 && Content.Of(row, 0, row.Count) is { Numbers: 0, Texts: > 0 };

    private void Store(Row row, bool startsWithNumber)
    {
        // Between spaces nothing shows which cell is the missing one.
        int filled = EndOfFilled(row, row.Count);
        if (filled > _columns.Length || (_isSpaced && filled < _columns.Length))
        {
            string cause = Invariant(
                $"{_name}, row {row.Number}: there are {filled} cells for {_columns.Length} columns."
            );
            throw new InvalidInputException(cause, _isSpaced ? Remedies.MarkEmptyCells : Remedies.QuoteCells);
        }

        bool isMarked = !startsWithNumber && Row.IsComment(row[_first]);
        if (isMarked)
            _table.MarkedRows.Add(_rowNumbers.Count, FirstColumn, row[_first].ToString());
        _rowNumbers.Add(row.Number);
        for (int column = 0; column < _columns.Length; column++)
        {
            ReadOnlySpan<char> cell = row[column];
            _columns[column].Add(cell, row.Number, isLabel: isMarked && column == _first);
            _filledCells += cell.IsEmpty ? 0 : 1;
        }
        RequireInProportion((long)_rowNumbers.Count * _columns.Length, _filledCells, _name);
    }

    /// <summary>
    /// Passes over comments and a repeated header in silence, and over totals and remarks with a note.
    /// </summary>
    private bool PassesOver(Row row, int filled)
    {
        // Cells beyond the last column are the main table's, unless another stands there.
        int end = _end == _columns.Length ? filled : EndOfFilled(row, _end);
        if (end <= _first)
            return Content.Of(row, 0, filled).Numbers == 0;
        var content = Content.Of(row, _first, end);

        if (Row.IsComment(row[_first]))
            return !MayBeLabelledData(row, content);
        if (RepeatsHeader(row, end))
            return true;

        bool isTotal = TotalLabels.Contains(row[_first].TrimEnd(':').ToString().ToLowerInvariant());
        if (!isTotal && !IsRemark(content))
            return false;
        TellPassedOver(row.Number, row.ToArray());
        return true;
    }

    private void TellPassedOver(int number, string[] cells)
    {
        _rowsPassedOver++;
        if (_rowsPassedOver <= MostNotes)
        {
            _table.NoteList.Inform(
                NoteKind.SkippedInput,
                $"Row {number} of {_name} is not data, and was passed over: {string.Join(' ', cells).Trim()}"
            );
        }
    }

    /// <summary>
    /// Whether a row that starts as a comment does may be data under a label such as <c>#12</c> or <c>#A7</c>.
    /// <see cref="MarkedRows"/> decides, once the whole column is known.
    /// </summary>
    private bool MayBeLabelledData(Row row, Content content)
    {
        ReadOnlySpan<char> first = row[_first];
        if (first is not ['#', not ' ', ..] || !MarkedRows.MayHoldLabels(FirstColumn))
            return false;
        if (_isSpaced)
        {
            return content.Filled == Width
                && (Row.IsNumberedLabel(first) || (content.Numbers > 1 && content.Texts == 1));
        }

        // A sentence may have commas and numbers too, but no label has a colon.
        bool isSentence = first.Contains(':') || (FirstColumn.HasNumbers && first.Contains(' '));
        bool hasAllCells = row.Count >= _end && content.Numbers > 0;
        return !isSentence && content.Filled <= Width && (hasAllCells || content.Numbers > 1);
    }

    private bool RepeatsHeader(Row row, int end) =>
        _table.HasHeader
        && end <= _columns.Length
        && Enumerable.Range(_first, end - _first).All(column => row[column].SequenceEqual(_columns[column].Name));

    /// <summary>
    /// A line of units or dashes under the header, a text on a line of its own, or between spaces a sentence.
    /// </summary>
    private bool IsRemark(Content content)
    {
        if (content.Texts == 0 || _columns.Length == 1)
            return false;
        bool isOnlyText = content.Numbers == 0 && (_rowNumbers.Count == 0 || content.Filled == 1);
        bool isSentence =
            _isSpaced && content.Filled != Width && FirstColumn.HasNumbers && content.Texts > content.Numbers;
        return isOnlyText || isSentence;
    }

    /// <summary>With no header to show where the data start, a row of numbers above them may be a damaged one of theirs.</summary>
    private void WarnOfNumbersAbove(IEnumerable<KeptRow> rows)
    {
        if (
            rows.FirstOrDefault(row => row.Cells.Length > 1 && row.Cells.All(cell => Cell.Parse(cell).IsNumber)) is
            { } skipped
        )
        {
            _table.NoteList.Warn(
                NoteKind.SkippedInput,
                $"row {skipped.Number} of {_name} has {skipped.Cells.Length} numbers for {Width} columns, and was passed over."
            );
        }
    }

    private void TellOfOtherTables()
    {
        if (!Array.Exists(_columns, column => column is { Block: > 0, HasNumbers: true }))
            return;
        _table.NoteList.Inform(
            NoteKind.TableLayout,
            $"{_name} has numbers beside its main table, which is columns {_first + 1} to {_end}. A name that both have means the main one's."
        );
    }

    private sealed record KeptRow(int Number, string[] Cells);

    /// <summary>How many cells a row has up to its last filled one, and how many of them are numbers and text.</summary>
    private readonly record struct Content(int Filled, int Numbers, int Texts)
    {
        public static Content Of(Row row, int first, int end)
        {
            int numbers = 0;
            int texts = 0;
            for (int column = first; column < end; column++)
            {
                Cell cell = Cell.Parse(row[column]);
                if (cell.IsNumber)
                    numbers++;
                else if (cell.IsText)
                    texts++;
            }
            return new Content(end - first, numbers, texts);
        }
    }
}
