using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Full rows that start with <c>#</c>. In a column of ids that is part of an id, as in <c>#4</c>. Before a coordinate
/// or a measurement, it comments the row out.
/// </summary>
internal sealed class MarkedRows
{
    private readonly List<int> _rows = [];
    private Column? _column;
    private string _firstLabel = "";

    /// <summary>Whether a column could be one of ids, by what it holds so far.</summary>
    public static bool MayHoldLabels(Column column) => !column.HasFractions && !ColumnNames.IsCoordinate(column.Name);

    /// <summary>Rows are counted from 0 among the table's own.</summary>
    public void Add(int row, Column column, string label)
    {
        if (_rows.Count == 0)
            _firstLabel = label;
        _rows.Add(row);
        _column = column;
    }

    /// <summary>
    /// The rows that are comments when these columns are read. A column that is read is not one of ids.
    /// </summary>
    public IReadOnlyList<int> CommentsFor(Column[] used, Table table)
    {
        if (_column is null)
            return [];
        if (!MayHoldLabels(_column) || used.Contains(_column))
            return _rows;

        // Where other ids lack the mark, it may have been meant either way.
        if (_rows.Count < table.RowCount)
        {
            table.NoteList.Warn(
                NoteKind.TableLayout,
                $"{_rows.Count} row(s) of {table.Name} start with an id such as '{_firstLabel}', and are read "
                    + $"as data. To comment a row out, put a space after its #."
            );
        }

        return [];
    }
}
