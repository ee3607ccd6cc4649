using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// A table from delimited text, a GSLIB file, a workbook, or the points of a GIS file. Columns are found by name, in
/// any letter case, or by number from 1.
/// </summary>
public sealed class Table
{
    /// <summary>An error lists at most this many columns.</summary>
    private const int MostColumnsListed = 60;

    private readonly List<Column> _columns;

    /// <summary>Each row's number in the file.</summary>
    private readonly List<int> _rowNumbers;

    internal Table(string name, Column[] columns, List<int> rowNumbers, TableOptions options)
    {
        Name = name;
        Options = options;
        _columns = [.. columns];
        _rowNumbers = rowNumbers;
    }

    /// <summary>The columns' names; their numbers if there is no header.</summary>
    public IReadOnlyList<string> Columns => _columns.ConvertAll(column => column.Name);

    /// <summary>The columns that were last read as coordinates; none before.</summary>
    public IReadOnlyList<string> CoordinateNames { get; private set; } = [];

    /// <summary>The unit of length that the table gives each of those, or null.</summary>
    public IReadOnlyList<string?> CoordinateUnits { get; private set; } = [];

    /// <summary>The column that names drillholes or wells, if its name says so and most have several rows.</summary>
    public string? FindHoleColumn() =>
        _columns
            .Find(column => ColumnNames.IsHole(column.Name) && 2 * column.Holes!.Distinct().Count() <= RowCount)
            ?.Name;

    /// <summary>The coordinate system, if the file or its run record states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; internal set; }

    /// <summary>What was assumed, passed over or found suspicious so far.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => NoteList.ToArray();

    /// <summary>The file's name in messages.</summary>
    internal string Name { get; }

    internal bool HasHeader { get; init; } = true;

    internal char Delimiter { get; init; } = Row.TypedCells;

    internal TableOptions Options { get; }

    internal NoteList NoteList { get; } = new();

    internal MarkedRows MarkedRows { get; } = new();

    /// <summary>How we made the file, if we did.</summary>
    internal RunRecord? Record { get; private set; }

    /// <summary>The grid of a GSLIB file whose rows are its nodes.</summary>
    internal GslibGrid? Grid { get; set; }

    /// <summary>The columns of coordinates that a grid has given to the rows, if one has.</summary>
    internal int[]? GridAxes { get; private set; }

    internal IReadOnlyList<Column> All => _columns;

    internal int RowCount => _rowNumbers.Count;

    /// <summary>The first columns' names, for an error.</summary>
    internal string ColumnList => string.Join(", ", Columns.Take(MostColumnsListed));

    /// <summary>Reads a file, whose kind is told from its content; <c>-</c> is standard input.</summary>
    public static Table Read(string path, TableOptions? options = null)
    {
        using Stream stream = InputFile.Open(path);
        return Read(stream, InputFile.NameOf(path), options ?? new TableOptions());
    }

    /// <summary>The name, as the file spells it, of the column that a name or number refers to.</summary>
    public string NameOf(string column) => _columns[IndexOf(column)].Name;

    /// <summary>The unit that a column's name, or a row beneath the header, gives it; null if there is none.</summary>
    public string? UnitOf(string column) => _columns[IndexOf(column)].Unit;

    /// <summary>Whether a name or number refers to a column.</summary>
    public bool Has(string column) => Find(column).Length > 0;

    /// <summary>The columns' numbers, without the rows in which any of them is missing.</summary>
    public double[][] Numbers(params IReadOnlyList<string> columns) => Select(columns).Values;

    /// <summary>
    /// The columns that match another table's <see cref="CoordinateNames"/>: as many, and a height for a height.
    /// </summary>
    /// <param name="others">The other table's.</param>
    /// <param name="value">The measured column, if there is one.</param>
    public IReadOnlyList<string> CoordinatesLike(IReadOnlyList<string> others, string? value = null)
    {
        var search = new CoordinateColumns(this, value is null ? [] : [IndexOf(value)]);
        int[] axes = search.Find(given: null, others.Count, vertical: others.ElementAtOrDefault(2));

        // Where a name would lead to another column, the number stands for it.
        string Reference(int axis) =>
            Find(_columns[axis].Name) is [var only] && only == axis ? _columns[axis].Name : Invariant($"{axis + 1}");
        return Array.ConvertAll(axes, Reference);
    }

    /// <summary>The rows as samples, with the holes, weights and errors that the options name.</summary>
    /// <param name="value">The measured column. Cells such as <c>&lt;0.5</c> and <c>&gt;100</c> are non-detects.</param>
    /// <param name="coordinates">The coordinate columns; found under their usual names by default.</param>
    /// <param name="covariates">Further columns to carry, for a drift.</param>
    public SampleSet Samples(
        string value,
        IReadOnlyList<string>? coordinates = null,
        IReadOnlyList<string>? covariates = null
    )
    {
        int measured = IndexOf(value);
        int[] axes = new CoordinateColumns(this, [measured]).Find(coordinates, dimension: null);
        var extras = new SampleExtras(this, measured);
        (PointSet points, RowSelection rows) = Locate(axes, covariates ?? [], extras.Columns, measured);
        return extras.SamplesAt(points, rows);
    }

    /// <summary>
    /// The rows as samples of several variables. A row that lacks some of them is kept for the others.
    /// </summary>
    /// <param name="values">The measured columns.</param>
    /// <param name="coordinates">The coordinate columns; found under their usual names by default.</param>
    /// <param name="covariates">Further columns to carry.</param>
    /// <param name="errors">For each variable, the column of its errors' variances, or null.</param>
    public JointSamples Variables(
        IReadOnlyList<string> values,
        IReadOnlyList<string>? coordinates = null,
        IReadOnlyList<string>? covariates = null,
        IReadOnlyList<string?>? errors = null
    ) => new VariableRows(this, coordinates, covariates ?? []).OfVariables(values, errors ?? []);

    /// <summary>
    /// The rows as samples of classes, whose names are in the options' <see cref="TableOptions.ClassColumn"/>.
    /// </summary>
    public ClassSamples Classes(IReadOnlyList<string>? coordinates = null, IReadOnlyList<string>? covariates = null) =>
        new VariableRows(this, coordinates, covariates ?? []).OfClasses(ClassColumn());

    /// <summary>
    /// The samples of a value in each class of the options' <see cref="TableOptions.ClassColumn"/>, by its name.
    /// </summary>
    public IReadOnlyDictionary<string, SampleSet> SamplesByClass(
        string value,
        IReadOnlyList<string>? coordinates = null,
        IReadOnlyList<string>? covariates = null
    ) => new VariableRows(this, coordinates, covariates ?? []).ByClass(value, ClassColumn());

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
        int[] axes = new CoordinateColumns(this, values: []).Find(coordinates, dimension);
        return Locate(axes, covariates ?? [], further: [], measured: null).Points;
    }

    internal static Table Read(Stream stream, string name, TableOptions options)
    {
        if (GisFile.Recognizes(stream))
            return PointFeatures.Read(stream, name, options);

        Table table = Workbook.Recognizes(stream)
            ? Workbook.Read(stream, name, options)
            : DelimitedText.Read(stream, name, options);
        GisFile.WarnOfUnusedLayer(options.Layer, name, table.NoteList);
        if (stream is FileStream)
            table.TakeRecordBeside(name);
        return table;
    }

    internal RowSelection Select(IEnumerable<string> columns) => new(this, [.. columns.Select(IndexOf)]);

    /// <summary>A whole column, with NaN where it is missing.</summary>
    internal double[] ValuesOf(int column)
    {
        _columns[column].RequireNoLimits(Name);
        return ValuesOrLimitsOf(column);
    }

    /// <summary>The same, with its limit for each non-detect.</summary>
    internal double[] ValuesOrLimitsOf(int column) => _columns[column].Read(Name, ProvenDecimalMark(), Delimiter);

    internal int NumberOfRow(int row) => _rowNumbers[row];

    /// <summary>Adds the coordinates of each row's node, after the file's own columns.</summary>
    internal void AddAxes(Grid grid, Func<int, long> nodeOfRow)
    {
        GridAxes = Arrays.From(grid.Dimension, axis => _columns.Count + axis);
        foreach ((int axis, string name) in grid.AxisNames.Index())
        {
            double[] coordinates = Arrays.From(RowCount, row => grid.Coordinate(nodeOfRow(row), axis));
            _columns.Add(Column.OfCoordinates(Has(name) ? name + "_node" : name, coordinates));
        }
    }

    /// <summary>
    /// Those of some columns that are in one table of several side by side: this one, or else the main one.
    /// </summary>
    internal int[] InNearestBlock(int[] columns, int block)
    {
        int[] In(int wanted) => Array.FindAll(columns, column => _columns[column].Block == wanted);
        return Array.Find([In(block), In(0)], found => found.Length > 0) ?? columns;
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
                    + $"{_columns.Count}."
            );
        }

        string end = _columns.Count > MostColumnsListed ? ", ..." : ".";
        throw new InvalidInputException($"{Name} has no column '{column}'. Its columns are: {ColumnList}{end}");
    }

    private string ClassColumn() =>
        Options.ClassColumn
        ?? throw new InvalidInputException(
            "Names of classes are kept only if their column is known when a table is read. Give it as "
                + "TableOptions.ClassColumn."
        );

    private int[] ColumnsWhere(Func<Column, bool> test) =>
        Arrays.IndicesWhere(_columns.Count, index => test(_columns[index]));

    /// <summary>The columns that a name refers to, by the strictest reading that finds any.</summary>
    private int[] Find(string name) =>
        InNearestBlock(Readings(name.Trim()).FirstOrDefault(found => found.Length > 0, defaultValue: []), block: 0);

    private IEnumerable<int[]> Readings(string name)
    {
        yield return ColumnsWhere(column => column.Name == name);
        yield return ColumnsWhere(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number >= 1 && number <= _columns.Count)
            yield return [number - 1];

        string loose = ColumnNames.Loose(name);
        if (loose.Length == 0)
            yield break;
        yield return ColumnsWhere(column => ColumnNames.Loose(column.Name) == loose);
        yield return ColumnsWhere(column => ColumnNames.Key(column.Name) == loose);
        yield return ColumnsWhere(column => ColumnNames.Key(column.ShortName) == loose);
    }

    /// <summary>The complete rows as points with their covariates, and those rows with some further columns.</summary>
    /// <remarks>
    /// A row is also left out where the column <paramref name="present"/>, which is not the table's, is missing.
    /// </remarks>
    internal (PointSet Points, RowSelection Rows) Locate(
        int[] axes,
        IReadOnlyList<string> covariates,
        int[] further,
        int? measured,
        Column? present = null
    )
    {
        // The realizations of a GSLIB grid follow each other, on the same nodes.
        int rows = Grid is null ? RowCount : (int)Grid.Nodes.Count;
        if (rows < RowCount)
            NoteList.Warn(NoteKind.SkippedInput, $"{Name} holds {RowCount / rows} realizations; the first is used.");

        if (!Options.Planar)
            axes = DegreeCheck.LongitudeFirst(this, axes);
        int[] columns = [.. axes, .. covariates.Select(IndexOf), .. further];
        var selection = new RowSelection(this, columns, axes.Length, rows, measured, present);
        double[][] numbers = selection.Values;
        var points = new PointSet(numbers[..axes.Length]);
        CoordinateNames = Array.ConvertAll(axes, axis => _columns[axis].ShortName);
        CoordinateUnits = Array.ConvertAll(axes, axis =>
            _columns[axis].Unit is { } unit && UnitNames.IsLength(unit) ? unit : null
        );
        points = DegreeCheck.OnTheirSurface(this, CoordinateNames, points);
        foreach ((string name, double[] values) in covariates.Zip(numbers.Skip(axes.Length)))
            points = points.WithCovariate(name, values);
        return (points, selection);
    }

    /// <summary>The decimal mark that the columns of numbers prove, if they agree.</summary>
    private char? ProvenDecimalMark()
    {
        bool IsProven(char mark) => _columns.Exists(column => !column.HasText && column.DecimalMark == mark);
        bool hasPoints = IsProven('.');
        if (hasPoints == IsProven(','))
            return null;
        return hasPoints ? '.' : ',';
    }

    /// <summary>Our own tables have their coordinate system there. The numbers do not depend on it.</summary>
    private void TakeRecordBeside(string path)
    {
        try
        {
            Record = RunRecord.Beside(path);
            CoordinateSystem = Record?.System;
        }
        catch (InvalidInputException error)
        {
            NoteList.Warn(NoteKind.Units, $"the run record of {Name} is ignored. {error.Message}");
        }
    }
}
