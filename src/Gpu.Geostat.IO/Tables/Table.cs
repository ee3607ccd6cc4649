using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// A table from delimited text, a GSLIB file, a workbook or GeoJSON points. Columns are found by name, in any letter
/// case, or by number from 1.
/// </summary>
public sealed class Table
{
    /// <summary>An error lists at most this many columns.</summary>
    private const int MostColumnsListed = 60;

    /// <summary>The codes that well logs, GIS programs and GSLIB write for a missing value.</summary>
    private static readonly double[] UsualNoDataCodes = [-999, -9999, -99999, -999.25, -1e21];

    private readonly Column[] _columns;

    /// <summary>Each row's number in the file.</summary>
    private readonly List<int> _rowNumbers;
    private readonly char _delimiter;

    internal Table(
        string name,
        Column[] columns,
        List<int> rowNumbers,
        bool hasHeader,
        char delimiter,
        TableOptions options
    )
    {
        Name = name;
        HasHeader = hasHeader;
        Options = options;
        _columns = columns;
        _rowNumbers = rowNumbers;
        _delimiter = delimiter;
    }

    /// <summary>The columns' names; their numbers if there is no header.</summary>
    public IReadOnlyList<string> Columns => Array.ConvertAll(_columns, column => column.Name);

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; internal set; }

    /// <summary>What was assumed, passed over or found suspicious so far.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => NoteList.ToArray();

    /// <summary>The file's name in messages.</summary>
    internal string Name { get; }

    internal bool HasHeader { get; }

    internal TableOptions Options { get; }

    internal NoteList NoteList { get; } = new();

    /// <summary>The first columns' names, for an error.</summary>
    internal string ColumnList => string.Join(", ", Columns.Take(MostColumnsListed));

    /// <summary>The columns that hold numbers and no text.</summary>
    internal int[] NumericColumns => ColumnsWhere(column => column is { HasNumbers: true, HasText: false });

    /// <summary>Reads a file, whose kind is told from its content; <c>-</c> is standard input.</summary>
    public static Table Read(string path, TableOptions? options = null)
    {
        using Stream stream = InputFile.Open(path);
        return Read(stream, InputFile.NameOf(path), options ?? new TableOptions());
    }

    /// <summary>The name, as the file spells it, of the column that a name or number refers to.</summary>
    public string NameOf(string column) => _columns[IndexOf(column)].Name;

    /// <summary>Whether a name or number refers to a column.</summary>
    public bool Has(string column) => Find(column).Length > 0;

    /// <summary>The columns' numbers, without the rows in which any of them is missing.</summary>
    public double[][] Numbers(params IReadOnlyList<string> columns) => CompleteRows([.. columns.Select(IndexOf)]);

    /// <summary>The rows as samples.</summary>
    /// <param name="value">The measured column.</param>
    /// <param name="coordinates">The coordinate columns; found under their usual names by default.</param>
    /// <param name="covariates">Further columns to carry, for a drift.</param>
    public SampleSet Samples(
        string value,
        IReadOnlyList<string>? coordinates = null,
        IReadOnlyList<string>? covariates = null
    )
    {
        covariates ??= [];
        int measured = IndexOf(value);
        int[] axes = CoordinateColumns.Find(this, coordinates, measured, dimension: null);
        double[][] numbers = CompleteRows([.. axes, .. covariates.Select(IndexOf), measured]);
        return new SampleSet(PointsOf(axes, covariates, numbers), numbers[^1]);
    }

    /// <summary>The rows as points.</summary>
    /// <param name="coordinates">The coordinate columns; found under their usual names by default.</param>
    /// <param name="covariates">Further columns to carry, for a drift.</param>
    /// <param name="dimension">How many coordinates to look for; all that there are by default.</param>
    public PointSet Points(
        IReadOnlyList<string>? coordinates = null,
        IReadOnlyList<string>? covariates = null,
        int? dimension = null
    )
    {
        covariates ??= [];
        int[] axes = CoordinateColumns.Find(this, coordinates, value: null, dimension);
        return PointsOf(axes, covariates, CompleteRows([.. axes, .. covariates.Select(IndexOf)]));
    }

    internal static Table Read(Stream stream, string name, TableOptions options)
    {
        if (Workbook.Recognizes(stream))
            return Workbook.Read(stream, name, options);
        if (JsonFile.Recognizes(stream))
            return GeoJsonFile.ReadPoints(stream, name, options);
        return DelimitedText.Read(stream, name, options);
    }

    /// <summary>As <see cref="Numbers"/>, row by row.</summary>
    internal IEnumerable<double[]> Rows(params IReadOnlyList<string> columns)
    {
        double[][] numbers = Numbers(columns);
        return Enumerable.Range(0, numbers[0].Length).Select(row => Array.ConvertAll(numbers, column => column[row]));
    }

    internal int IndexOf(string column)
    {
        int[] found = Find(column);
        if (found.Length == 1)
            return found[0];
        if (found.Length > 1)
        {
            throw new InvalidInputException(
                $"{Name} has several columns named '{column}'. "
                    + $"Give one by its number: {string.Join(" or ", found.Select(index => index + 1))}."
            );
        }

        if (!HasHeader)
        {
            throw InvalidInputException.Because(
                $"{Name} has no column '{column}'. It has no header, so give a column's number, from 1 to "
                    + $"{_columns.Length}."
            );
        }

        string end = _columns.Length > MostColumnsListed ? ", ..." : ".";
        throw new InvalidInputException($"{Name} has no column '{column}'. Its columns are: {ColumnList}{end}");
    }

    private int[] ColumnsWhere(Func<Column, bool> test) =>
        Arrays.IndicesWhere(_columns.Length, index => test(_columns[index]));

    /// <summary>The columns that a name refers to, by the strictest reading that finds any.</summary>
    private int[] Find(string name) =>
        Readings(name.Trim()).FirstOrDefault(found => found.Length > 0, defaultValue: []);

    private IEnumerable<int[]> Readings(string name)
    {
        yield return ColumnsWhere(column => column.Name == name);
        yield return ColumnsWhere(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number >= 1 && number <= _columns.Length)
            yield return [number - 1];

        string loose = ColumnNames.Loose(name);
        if (loose.Length == 0)
            yield break;
        yield return ColumnsWhere(column => ColumnNames.Loose(column.Name) == loose);
        yield return ColumnsWhere(column => ColumnNames.Key(column.Name) == loose);
    }

    /// <summary>The numbers start with the axes, and the covariates follow.</summary>
    private PointSet PointsOf(int[] axes, IReadOnlyList<string> covariates, double[][] numbers)
    {
        var points = new PointSet(numbers[..axes.Length]);
        CoordinateColumns.RequirePlanar(this, axes, points);
        foreach ((string name, double[] values) in covariates.Zip(numbers.Skip(axes.Length)))
            points = points.WithCovariate(name, values);
        return points;
    }

    /// <summary>The decimal mark that the columns of numbers prove, if they agree.</summary>
    private char? ProvenDecimalMark()
    {
        char[] marks =
        [
            .. _columns.Where(column => !column.HasText).Select(column => column.DecimalMark).OfType<char>().Distinct(),
        ];
        return marks is [var only] ? only : null;
    }

    private double[][] CompleteRows(int[] indices)
    {
        Column[] columns = _columns.Pick(indices);
        char? mark = ProvenDecimalMark();
        double[][] values = DropIncomplete(
            columns,
            Array.ConvertAll(columns, column => column.Read(Name, mark, _delimiter))
        );
        foreach ((Column column, double[] numbers) in columns.Zip(values))
            WarnOfNoDataCodes(column, numbers);
        return values;
    }

    private double[][] DropIncomplete(Column[] columns, double[][] values)
    {
        int rows = _rowNumbers.Count;
        if (rows == 0)
            throw new InvalidInputException($"{Name} has no rows of data.");
        Column[] withGaps = [.. columns.Where((_, index) => values[index].Any(double.IsNaN))];
        if (withGaps.Length == 0)
            return values;

        bool IsComplete(int row) => Array.TrueForAll(values, column => !double.IsNaN(column[row]));
        int[] kept = Arrays.IndicesWhere(rows, IsComplete);
        string names = string.Join(", ", withGaps.Select(column => $"'{column.Name}'").Distinct());
        if (kept.Length == 0)
        {
            throw new InvalidInputException(
                $"Every row of {Name} has a missing value in {names}. Choose other columns."
            );
        }

        int firstDropped = _rowNumbers[Enumerable.Range(0, rows).First(row => !IsComplete(row))];
        NoteList.Warn(
            NoteKind.MissingValues,
            $"dropped {rows - kept.Length} of {rows} rows of {Name} for a missing value in {names}; "
                + $"the first is row {firstDropped}."
        );
        return Array.ConvertAll(values, column => column.Pick(kept));
    }

    /// <summary>A code that occurs once may be a true value.</summary>
    private void WarnOfNoDataCodes(Column column, double[] values)
    {
        IEnumerable<double> suspects = values.Where(value => UsualNoDataCodes.Contains(value));
        foreach ((double code, int count) in suspects.CountBy(value => value))
        {
            if (count > 1)
            {
                NoteList.Warn(
                    NoteKind.MissingValues,
                    $"'{column.Name}' holds {code} in {count} rows.",
                    Remedies.DeclareNoData(Invariant($"{code}"))
                );
            }
        }
    }
}
