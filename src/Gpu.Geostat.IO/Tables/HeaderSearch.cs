using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>The columns from one up to before another.</summary>
internal sealed record ColumnRun(int Start, int End)
{
    public int Length => End - Start;
}

/// <summary>Where a table starts among the first non-empty rows of its file, and how many columns it has.</summary>
internal sealed record TableStart(string[]? Header, int FirstData, int Width)
{
    /// <summary>Where tables stand side by side, the columns of each, the main one first; otherwise none.</summary>
    public ColumnRun[] Blocks { get; init; } = [];
}

/// <summary>
/// Finds the header among titles, comments and lines of units. The later half of the rows with numbers is surely data,
/// and shows what data look like; the header is the best row before the first that looks like them.
/// </summary>
internal sealed class HeaderSearch
{
    private readonly string[][] _rows;
    private readonly Cell[][] _cells;
    private readonly char _delimiter;

    /// <summary>The rows that have numbers, and the later half of those.</summary>
    private readonly int[] _withNumbers;
    private readonly int[] _body;

    /// <summary>The body's usual number of cells, and its columns that are mostly numbers.</summary>
    private readonly int _width;
    private readonly int[] _numberColumns;

    private HeaderSearch(string[][] rows, Cell[][] cells, int[] withNumbers, char delimiter)
    {
        _rows = rows;
        _cells = cells;
        _delimiter = delimiter;
        _withNumbers = withNumbers;
        _body = withNumbers[(withNumbers.Length / 2)..];
        _width = Row.UsualWidth(rows.Pick(_body));
        _numberColumns = Arrays.IndicesWhere(_width, column =>
            2 * _body.Count(row => CellAt(row, column).IsNumber) > _body.Length
        );
    }

    /// <summary>Between spaces, a row with another number of cells cannot be matched to the columns.</summary>
    private bool IsSpaced => _delimiter == Row.WhiteSpace;

    /// <summary>Null if no row has a number.</summary>
    public static TableStart? Find(string[][] rows, char delimiter)
    {
        Cell[][] cells = Array.ConvertAll(rows, row => Array.ConvertAll(row, text => Cell.Parse(text)));
        int[] WithNumbers(Func<string, bool> isLabel)
        {
            bool IsComment(int row) => Row.IsComment(rows[row][0]) && !isLabel(rows[row][0]);
            return Arrays.IndicesWhere(rows.Length, row =>
                !IsComment(row) && Array.Exists(cells[row], cell => cell.IsNumber)
            );
        }

        // A first cell such as #A7 starts a comment, unless there are no other rows.
        int[] withNumbers = WithNumbers(cell => Row.IsNumberedLabel(cell));
        if (withNumbers.Length == 0)
            withNumbers = WithNumbers(cell => Row.MayBeLabel(cell));

        return withNumbers.Length == 0 ? null : new HeaderSearch(rows, cells, withNumbers, delimiter).Find();
    }

    private static bool LooksLikeUnit(string cell) =>
        cell is ['(' or '[' or '-' or '=', ..] or "m" or "deg" or "mm" or "%";

    /// <summary>
    /// The last of the rows that qualify and have the most merit, of which the first outweighs the second.
    /// </summary>
    private static int? Best(
        int[] rows,
        Func<int, bool> qualifies,
        Func<int, bool> firstMerit,
        Func<int, bool> secondMerit
    )
    {
        int? best = null;
        int bestMerit = 0;
        foreach (int row in rows)
        {
            if (!qualifies(row))
                continue;
            int merit = (firstMerit(row) ? 2 : 0) + (secondMerit(row) ? 1 : 0);
            if (merit < bestMerit)
                continue;
            best = row;
            bestMerit = merit;
        }
        return best;
    }

    private TableStart Find()
    {
        bool IsCleanData(int row) => IsData(row) && !_numberColumns.Any(column => CellAt(row, column).IsText);
        int firstCleanData = _withNumbers.FirstOrDefault(IsCleanData, defaultValue: _body[0]);

        int[] above = [.. Enumerable.Range(0, firstCleanData)];
        if ((HeaderWithCoordinates(above) ?? HeaderWithoutCoordinates(above)) is { } header)
        {
            string[] names = NamesIn(header);
            return new TableStart(names, FirstData: header + 1, names.Length);
        }

        int FilledCells(int row) => Array.FindLastIndex(_rows[row], cell => cell.Length > 0) + 1;
        return new TableStart(
            Header: null,
            _withNumbers.FirstOrDefault(IsData, firstCleanData),
            _body.Max(FilledCells)
        );
    }

    /// <summary>
    /// The last row that names coordinates. One that names all columns is preferred, and then one that is no comment.
    /// </summary>
    private int? HeaderWithCoordinates(int[] rows)
    {
        bool Qualifies(int row)
        {
            // Between spaces, a comment in prose may well mention x and y.
            int coordinates = NamesIn(row).Count(ColumnNames.IsCoordinate);
            bool mayBeProse = IsSpaced && IsComment(row);
            return (coordinates > 1 && !mayBeProse) || (coordinates > 0 && NamesAllColumns(row));
        }

        return Best(rows, Qualifies, NamesAllColumns, row => !IsComment(row));
    }

    /// <summary>
    /// The last row that names all columns. One that is no comment is preferred, and then one with no units or values.
    /// </summary>
    private int? HeaderWithoutCoordinates(int[] rows)
    {
        bool HasOnlyNames(int row) => !_rows[row].Any(cell => LooksLikeUnit(cell) || Row.StandsForValue(cell));
        return Best(rows, NamesAllColumns, row => !IsComment(row), HasOnlyNames);
    }

    /// <summary>A cell beyond a row's end is missing.</summary>
    private Cell CellAt(int row, int column) => column < _cells[row].Length ? _cells[row][column] : default;

    private bool IsComment(int row) => Row.IsComment(_rows[row][0]);

    /// <summary>
    /// Whether a row has numbers in at least half of the columns of numbers, and names no coordinate.
    /// </summary>
    private bool IsData(int row)
    {
        bool hasNumbers = 2 * _numberColumns.Count(column => CellAt(row, column).IsNumber) >= _numberColumns.Length;
        bool fitsColumns = !IsSpaced || _rows[row].Length == _width;
        return hasNumbers && fitsColumns && !NamesCoordinates(row);
    }

    /// <summary>
    /// A single name such as E or x beside numbers in all their columns is a label, like the name of a class.
    /// </summary>
    private bool NamesCoordinates(int row)
    {
        int names = _rows[row].Count(ColumnNames.IsCoordinate);
        bool hasAllNumbers = _numberColumns.Length > 1 && _numberColumns.All(column => CellAt(row, column).IsNumber);
        return names > (hasAllNumbers ? 1 : 0);
    }

    /// <summary>
    /// Whether a row has a name for every column of numbers, except perhaps a first one of row numbers.
    /// </summary>
    private bool NamesAllColumns(int row)
    {
        string[] names = NamesIn(row);
        IEnumerable<int> toBeNamed = _numberColumns.Where(column => column > 0 || _width == 1);
        bool areAllNamed = toBeNamed.All(column => !string.IsNullOrEmpty(names.ElementAtOrDefault(column)));
        bool fitsColumns = !IsSpaced || names.Length == _width;
        return areAllNamed && fitsColumns && Array.Exists(_cells[row], cell => cell.IsText) && !IsData(row);
    }

    /// <summary>The column names that a row would give as the header.</summary>
    private string[] NamesIn(int row)
    {
        string[] names = WithoutCommentMark(_rows[row]);
        return LacksIndexName(names) ? ["", .. names] : names;
    }

    private string[] WithoutCommentMark(string[] cells)
    {
        // A lone # names a column of row numbers, unless it is one cell too many.
        bool namesColumn = cells[0] == "#" && !(IsSpaced && cells.Length > _width);
        if (!Row.IsComment(cells[0]) || namesColumn)
            return cells;
        string first = cells[0].TrimStart('#', '%', '/').Trim();
        return first.Length == 0 && IsSpaced ? cells[1..] : [first, .. cells[1..]];
    }

    /// <summary>
    /// R's write.table starts each row with a label of its own, and gives that column no name at all.
    /// </summary>
    private bool LacksIndexName(string[] names)
    {
        if (_delimiter == ',' || names.Length != _width - 1 || _width <= 2 || !names.Any(ColumnNames.IsCoordinate))
            return false;
        bool areDistinct = _body.DistinctBy(row => _rows[row][0]).Count() == _body.Length;
        return areDistinct && _body.All(row => _cells[row][0].Kind is CellKind.Whole or CellKind.Text);
    }
}
