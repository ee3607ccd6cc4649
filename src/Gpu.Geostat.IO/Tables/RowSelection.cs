using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Some columns of a table, without the rows in which any of them is missing.</summary>
internal sealed class RowSelection
{
    /// <summary>
    /// Nothing that is measured is this large, and the fourth power of a larger number could overflow.
    /// </summary>
    public const double LargestNumber = 1e70;

    private readonly Table _table;
    private readonly Column[] _columns;

    /// <summary>The rows that are left, counted from 0; null if all are.</summary>
    private readonly int[]? _kept;

    /// <param name="table">The table.</param>
    /// <param name="indices">The columns. The first <paramref name="coordinates"/> of them place the rows.</param>
    /// <param name="coordinates">How many they are.</param>
    /// <param name="rows">How many of the first rows count; all by default.</param>
    /// <param name="measured">The one of the columns whose cells may be limits, if any.</param>
    /// <param name="present">A column from elsewhere that a row must have a number in too.</param>
    public RowSelection(
        Table table,
        int[] indices,
        int coordinates = 0,
        int? rows = null,
        int? measured = null,
        Column? present = null
    )
    {
        if (table.RowCount == 0)
            throw new InvalidInputException($"{table.Name} has no rows of data.");
        _table = table;
        _columns = table.All.Pick(indices);
        WarnIfInDifferentTables();

        foreach (int index in indices.Where(index => index != measured))
            table.All[index].RequireNoLimits(table.Name);
        double[][] all = Array.ConvertAll(indices, index => NumbersOf(table, index));
        if (present is not null)
        {
            _columns = [.. _columns, present];
            all = [.. all, [.. present.RoughValues]];
        }
        _kept = CompleteRows(all, rows ?? table.RowCount);
        Values = _kept is null ? all : Array.ConvertAll(all, column => column.Pick(_kept));
        Values = Values[..indices.Length];
        for (int column = 0; column < Values.Length; column++)
        {
            NoDataSuspects.Warn(
                table.NoteList,
                $"'{_columns[column].Name}'",
                Values[column],
                "row",
                isCoordinate: column < coordinates
            );
        }
    }

    /// <summary>An array for each column.</summary>
    public double[][] Values { get; }

    /// <summary>Each row that is left: its index among all of the table's, and its numbers.</summary>
    public IEnumerable<(int Index, double[] Numbers)> Rows
    {
        get
        {
            IEnumerable<int> indices = _kept ?? Enumerable.Range(0, _table.RowCount);
            return indices.Select((index, row) => (index, Array.ConvertAll(Values, column => column[row])));
        }
    }

    /// <summary>A whole column, with its limit for each non-detect, and NaN where it is missing.</summary>
    public static double[] NumbersOf(Table table, int column)
    {
        double[] values = table.ValuesOrLimitsOf(column);
        EmptyHugeCells(table, table.All[column], values);
        return values;
    }

    /// <summary>The index among all of the table's of one of the rows that are left.</summary>
    public int IndexOf(int row) => _kept?[row] ?? row;

    private void WarnIfInDifferentTables()
    {
        if (Array.Find(_columns, column => column.Block != _columns[0].Block) is not { } apart)
            return;
        _table.NoteList.Warn(
            NoteKind.TableLayout,
            $"'{_columns[0].Name}' and '{apart.Name}' are in different tables of {_table.Name}, and are paired row "
                + $"by row. Check that they belong together."
        );
    }

    /// <summary>ArcGIS and others write the ends of float64 for a missing value.</summary>
    private static void EmptyHugeCells(Table table, Column column, double[] values)
    {
        double? first = null;
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row]) > LargestNumber)
            {
                first ??= values[row];
                values[row] = double.NaN;
            }
        }
        if (first is { } code)
        {
            table.NoteList.Warn(
                NoteKind.MissingValues,
                $"'{column.Name}' holds {code}, which is too large to compute with, and is left out.",
                Remedies.DeclareNoData(Invariant($"{code}"))
            );
        }
    }

    private int[]? CompleteRows(double[][] values, int rows)
    {
        IReadOnlyList<int> marked = _table.MarkedRows.CommentsFor(_columns, _table);
        bool hasGaps = Array.Exists(values, column => column.AsSpan().Contains(double.NaN));
        if (!hasGaps && marked.Count == 0 && rows == _table.RowCount)
            return null;

        // A row that only a table beside this one fills is no row of this one.
        int[] blocks = [.. _columns.Select(column => column.Block).Distinct()];
        Column[] own = [.. _table.All.Where(column => column.IsNamed && blocks.Contains(column.Block)).Union(_columns)];
        bool IsOfOtherTable(int row) =>
            own.Length < _table.All.Count && Array.TrueForAll(own, column => column.IsEmptyAt(row));

        HashSet<int> comments = [.. marked];
        List<int> kept = [];
        List<int> dropped = [];
        for (int row = 0; row < rows; row++)
        {
            if (comments.Contains(row))
                continue;
            if (IsComplete(values, row))
                kept.Add(row);
            else if (!IsOfOtherTable(row))
                dropped.Add(row);
        }
        TellOfDropped(values, dropped, kept.Count);
        return [.. kept];
    }

    private static bool IsComplete(double[][] values, int row)
    {
        foreach (double[] column in values)
        {
            if (double.IsNaN(column[row]))
                return false;
        }
        return true;
    }

    private void TellOfDropped(double[][] values, List<int> dropped, int kept)
    {
        IEnumerable<Column> withGaps = _columns.Where(
            (_, index) => dropped.Count == 0 || dropped.Exists(row => double.IsNaN(values[index][row]))
        );
        string names = string.Join(", ", withGaps.Select(column => $"'{column.Name}'").Distinct());
        if (kept == 0)
        {
            throw new InvalidInputException(
                $"Every row of {_table.Name} has a missing value in {names}. Choose other columns."
            );
        }

        if (dropped.Count == 0)
            return;
        _table.NoteList.Warn(
            NoteKind.MissingValues,
            $"dropped {dropped.Count} of {kept + dropped.Count} rows of {_table.Name} for a missing value in {names}; "
                + $"the first is row {_table.NumberOfRow(dropped[0])}."
        );
    }
}
