using System.Globalization;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>A table from delimited text, a GSLIB file, a workbook or GeoJSON points. Columns are found by name, in any letter case, or by number from 1.</summary>
public sealed class Table
{
    private readonly Column[] _columns;
    private readonly List<int> _rowNumbers;
    private readonly List<string> _notes;
    private readonly char _delimiter;

    internal Table(string name, Column[] columns, List<int> rowNumbers, bool hasHeader, char delimiter, TableOptions options, List<string> notes) =>
        (Name, _columns, _rowNumbers, HasHeader, _delimiter, Options, _notes) = (name, columns, rowNumbers, hasHeader, delimiter, options, notes);

    /// <summary>The columns' names; their numbers if there is no header.</summary>
    public IReadOnlyList<string> Columns => Array.ConvertAll(_columns, column => column.Name);

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; internal set; }

    /// <summary>What was assumed, passed over or found suspicious so far.</summary>
    public IReadOnlyList<string> Notes => _notes;

    internal string Name { get; }

    internal bool HasHeader { get; }

    internal TableOptions Options { get; }

    /// <summary>The columns that hold numbers and no text.</summary>
    internal int[] NumericColumns => [.. Enumerable.Range(0, _columns.Length).Where(c => _columns[c] is { HasNumbers: true, HasText: false })];

    /// <summary>Reads a file, whose kind is told from its content; <c>-</c> is standard input.</summary>
    public static Table Read(string path, TableOptions? options = null)
    {
        using var stream = InputFile.Open(path);
        return Read(stream, InputFile.NameOf(path), options ?? new());
    }

    /// <summary>The name, as the file spells it, of the column that a name or number refers to.</summary>
    public string NameOf(string column) => _columns[IndexOf(column)].Name;

    /// <summary>Whether a name or number refers to a column.</summary>
    public bool Has(string column) => Find(column).Length > 0;

    /// <summary>The columns' numbers, without the rows in which any of them is missing.</summary>
    public double[][] Numbers(params IReadOnlyList<string> columns) => Complete([.. columns.Select(IndexOf)]);

    /// <summary>The rows as samples.</summary>
    /// <param name="value">The measured column.</param>
    /// <param name="coordinates">The coordinate columns; found under their usual names by default.</param>
    /// <param name="covariates">Further columns to carry, for a drift.</param>
    public SampleSet Samples(string value, IReadOnlyList<string>? coordinates = null, IReadOnlyList<string>? covariates = null)
    {
        var (points, rest) = Locate(CoordinateColumns.Find(this, coordinates, IndexOf(value), null), covariates ?? [], [IndexOf(value)]);
        return new(points, rest[0]);
    }

    /// <summary>The rows as points.</summary>
    /// <param name="coordinates">The coordinate columns; found under their usual names by default.</param>
    /// <param name="covariates">Further columns to carry, for a drift.</param>
    /// <param name="dimension">How many coordinates to look for; all that there are by default.</param>
    public PointSet Points(IReadOnlyList<string>? coordinates = null, IReadOnlyList<string>? covariates = null, int? dimension = null) =>
        Locate(CoordinateColumns.Find(this, coordinates, -1, dimension), covariates ?? [], []).Points;

    internal static Table Read(Stream stream, string name, TableOptions options) =>
        Workbook.Recognizes(InputFile.Peek(stream, 4)) ? Workbook.Read(stream, name, options)
        : InputFile.LooksLikeJson(stream) ? GeoJsonFile.Read(stream, name).ToTable(name, options)
        : DelimitedText.Read(stream, name, options);

    internal void Note(string note)
    {
        if (!_notes.Contains(note))
            _notes.Add(note);
    }

    internal int IndexOf(string column) => Find(column) switch
    {
        [var index] => index,
        [] => throw new InvalidInputException($"{Name} has no column '{column}'. " + (HasHeader
            ? $"Its columns are: {string.Join(", ", Columns.Take(60))}{(_columns.Length > 60 ? ", ..." : ".")}"
            : Invariant($"It has no header, so give a column's number, from 1 to {_columns.Length}."))),
        var several => throw new InvalidInputException($"{Name} has several columns named '{column}'. Give one by its number: {string.Join(" or ", several.Select(c => c + 1))}."),
    };

    internal double[] Values(int column)
    {
        char[] marks = [.. _columns.Where(c => !c.HasText).Select(c => c.DecimalMark).OfType<char>().Distinct()];
        return _columns[column].Read(Name, marks is [var only] ? only : null, _delimiter);
    }

    internal double[][] Complete(int[] columns)
    {
        double[][] values = Array.ConvertAll(columns, Values);
        int[] kept = [.. Enumerable.Range(0, _rowNumbers.Count).Where(row => Array.TrueForAll(values, column => !double.IsNaN(column[row])))];
        string Lacking() => string.Join(", ", columns.Where((_, i) => values[i].Any(double.IsNaN)).Select(c => $"'{_columns[c].Name}'").Distinct());
        if (kept.Length == 0)
            throw new InvalidInputException(_rowNumbers.Count == 0 ? $"{Name} has no rows of data." : $"Every row of {Name} has a missing value in {Lacking()}. Choose other columns.");
        if (kept.Length < _rowNumbers.Count)
        {
            int first = _rowNumbers[Enumerable.Range(0, _rowNumbers.Count).First(row => row >= kept.Length || kept[row] != row)];
            Note(Invariant($"Warning: dropped {_rowNumbers.Count - kept.Length} of {_rowNumbers.Count} rows of {Name} for a missing value in {Lacking()}; the first is row {first}."));
            values = Array.ConvertAll(values, column => Array.ConvertAll(kept, row => column[row]));
        }
        foreach (var (column, numbers) in columns.Zip(values))
        {
            foreach (var (code, count) in numbers.Where(v => v is -999 or -9999 or -99999 or -999.25 or -1e21).CountBy(v => v).Where(found => found.Value > 1))
                Note(Invariant($"Warning: '{_columns[column].Name}' holds {code} in {count} rows. If that means missing, give --nodata {code}."));
        }
        return values;
    }

    private int[] Find(string column)
    {
        column = column.Trim();
        int[] Where(Func<string, bool> test) => [.. Enumerable.Range(0, _columns.Length).Where(c => test(_columns[c].Name))];
        string loose = ColumnNames.Loose(column);
        int[][] attempts =
        [
            Where(name => name == column), Where(name => name.Equals(column, StringComparison.OrdinalIgnoreCase)),
            int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= _columns.Length ? [number - 1] : [],
            Where(name => loose.Length > 0 && ColumnNames.Loose(name) == loose), Where(name => loose.Length > 0 && ColumnNames.Key(name) == loose),
        ];
        return attempts.FirstOrDefault(found => found.Length > 0, []);
    }

    private (PointSet Points, double[][] Others) Locate(int[] axes, IReadOnlyList<string> covariates, int[] others)
    {
        double[][] columns = Complete([.. axes, .. covariates.Select(IndexOf), .. others]);
        var points = new PointSet(columns[..axes.Length]);
        CoordinateColumns.RequirePlanar(this, axes, points);
        return (covariates.Index().Aggregate(points, (set, c) => set.WithCovariate(c.Item, columns[axes.Length + c.Index])), columns[^others.Length..]);
    }
}
