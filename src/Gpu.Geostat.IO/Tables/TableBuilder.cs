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

    private readonly string _name;
    private readonly bool _isSpaced;
    private readonly List<int> _rowNumbers = [];
    private readonly Column[] _columns;
    private readonly Table _table;
    private readonly ColumnRun _main;
    private readonly RowJudge _judge;

    /// <summary>
    /// The latest rows, if they have only text. At the end they are notes; before more numbers they may be the header
    /// of another table, which must not pass for part of this one.
    /// </summary>
    private readonly List<KeptRow> _textRows = [];

    private bool _hasMainRows;
    private int _rowsPassedOver;
    private long _filledCells;

    private TableBuilder(string name, TableOptions options, char delimiter, TableStart start)
    {
        Column ColumnAt(int index)
        {
            string? given = start.Header?.ElementAtOrDefault(index);
            return new Column(
                string.IsNullOrEmpty(given) ? Invariant($"{index + 1}") : given,
                options,
                number: index + 1
            )
            {
                IsNamed = start.Header is null || !string.IsNullOrEmpty(given),
                Block = Math.Max(0, Array.FindIndex(start.Blocks, block => index >= block.Start && index < block.End)),
            };
        }

        _name = name;
        _isSpaced = delimiter == Row.WhiteSpace;
        _columns = Arrays.From(start.Width, ColumnAt);
        _main = start.Blocks.FirstOrDefault(new ColumnRun(0, start.Width));
        _judge = new RowJudge(_columns, _main, _isSpaced, hasHeader: start.Header is not null);
        _table = new Table(name, _columns, _rowNumbers, options)
        {
            HasHeader = start.Header is not null,
            Delimiter = delimiter,
        };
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

    /// <summary>
    /// Every cell takes memory, so a small file of many columns and many short rows could exhaust it.
    /// </summary>
    public static void RequireInProportion(long cells, long filledCells, string name)
    {
        const int AlwaysAllowed = 1 << 24;
        const int MostCellsPerFilled = 64;
        if (cells > AlwaysAllowed && cells > MostCellsPerFilled * filledCells)
        {
            throw InvalidInputException.Because(
                $"{name} has over {AlwaysAllowed:N0} cells, of which fewer than one in {MostCellsPerFilled} is "
                    + $"filled; that is the limit. Save only the columns that you need."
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
            if (rows.Current.FilledCells() == 0)
                continue;
            cells += rows.Current.Count;
            first.Add(new KeptRow(rows.Current.Number, rows.Current.ToArray()));
        }
        return first;
    }

    private void Add(Row row)
    {
        RowKind kind = _judge.KindOf(row, isFirst: !_hasMainRows);
        switch (kind)
        {
            case RowKind.Nothing:
                return;
            case RowKind.Remark:
                PassOverRemark(row);
                return;
            case RowKind.Text:
                _textRows.Add(new KeptRow(row.Number, row.ToArray()));
                return;
        }

        bool isOfMain = row.FilledCells(_main.End) > _main.Start;
        _hasMainRows |= isOfMain;
        if (isOfMain && _textRows.Count > 0)
        {
            foreach (KeptRow text in _textRows)
                Store(Row.Of(text.Number, text.Cells), isMarked: false);
            _textRows.Clear();
        }
        Store(row, isMarked: kind == RowKind.Marked);
    }

    /// <summary>The main table's units or totals may share their row with data of a table beside it.</summary>
    private void PassOverRemark(Row row)
    {
        string[] cells = row.ToArray();
        int end = Math.Min(_main.End, cells.Length);
        if (!_hasMainRows)
            TakeUnits(cells);
        string[] beside = [.. cells];
        Array.Fill(beside, "", _main.Start, end - _main.Start);

        bool hasDataBeside = _main.Length < _columns.Length && beside.Any(cell => Cell.Parse(cell).IsNumber);
        TellPassedOver(row.Number, hasDataBeside ? cells[_main.Start..end] : cells);
        if (hasDataBeside)
            Store(Row.Of(row.Number, beside), isMarked: false);
    }

    /// <summary>Between spaces, a row that leaves a unit out does not show whose the others are.</summary>
    private void TakeUnits(string[] cells)
    {
        if (_isSpaced && cells.Length != _columns.Length)
            return;
        foreach ((Column column, string cell) in _columns.Zip(cells))
        {
            if (UnitNames.Of(cell) is { } unit)
                column.Unit = unit;
        }
    }

    private void Store(Row row, bool isMarked)
    {
        // Between spaces nothing shows which cell is the missing one.
        int filled = row.FilledCells();
        if (filled > _columns.Length || (_isSpaced && filled < _columns.Length))
        {
            string cause = Invariant(
                $"{_name}, row {row.Number}: there are {filled} cells for {_columns.Length} columns."
            );
            throw new InvalidInputException(cause, _isSpaced ? Remedies.MarkEmptyCells : Remedies.QuoteCells);
        }

        if (isMarked)
            _table.MarkedRows.Add(_rowNumbers.Count, _columns[_main.Start], row[_main.Start].ToString());
        _rowNumbers.Add(row.Number);
        for (int column = 0; column < _columns.Length; column++)
        {
            ReadOnlySpan<char> cell = row[column];
            _columns[column].Add(cell, row.Number, isLabel: isMarked && column == _main.Start);
            _filledCells += cell.IsEmpty ? 0 : 1;
        }
        RequireInProportion((long)_rowNumbers.Count * _columns.Length, _filledCells, _name);
    }

    private void TellPassedOver(int number, string[] cells)
    {
        _rowsPassedOver++;
        if (_rowsPassedOver <= MostNotes)
        {
            string text = string.Join(' ', cells.Select(Cell.AsShown)).Trim();
            _table.NoteList.Inform(
                NoteKind.SkippedInput,
                $"Row {number} of {_name} is not data, and was passed over: {text}"
            );
        }
    }

    /// <summary>
    /// With no header to show where the data start, a row of numbers above them may be a damaged one of theirs.
    /// </summary>
    private void WarnOfNumbersAbove(IEnumerable<KeptRow> rows)
    {
        static bool IsNumbers(KeptRow row) => row.Cells.Length > 1 && row.Cells.All(cell => Cell.Parse(cell).IsNumber);

        if (rows.FirstOrDefault(IsNumbers) is not { } skipped)
            return;
        _table.NoteList.Warn(
            NoteKind.SkippedInput,
            $"row {skipped.Number} of {_name} has {skipped.Cells.Length} numbers for {_main.Length} columns, "
                + $"and was passed over."
        );
    }

    private void TellOfOtherTables()
    {
        if (!Array.Exists(_columns, column => column is { Block: > 0, HasNumbers: true }))
            return;
        _table.NoteList.Inform(
            NoteKind.TableLayout,
            $"{_name} has numbers beside its main table, which is columns {_main.Start + 1} to {_main.End}. A "
                + $"name that both have means the main one's."
        );
    }

    private sealed record KeptRow(int Number, string[] Cells);
}
