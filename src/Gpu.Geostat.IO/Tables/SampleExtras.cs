using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// What a table says of its samples besides their places and covariates: values, limits, weights, errors and holes.
/// </summary>
internal sealed class SampleExtras
{
    private readonly Table _table;
    private readonly int? _measured;
    private readonly int? _weights;
    private readonly int? _errors;
    private readonly int? _holes;

    /// <summary>Without a measured column the samples have only weights and holes, and values of 0.</summary>
    public SampleExtras(Table table, int? measured)
    {
        int? IndexOf(string? column) => column is null ? null : table.IndexOf(column);
        _table = table;
        _measured = measured;
        _weights = IndexOf(table.Options.WeightColumn);
        _errors = measured is null ? null : IndexOf(table.Options.ErrorColumn);
        _holes = IndexOf(table.Options.HoleColumn);
        Columns = [.. new[] { _weights, _errors, measured }.OfType<int>()];
    }

    /// <summary>The columns that a row must have numbers in.</summary>
    public int[] Columns { get; }

    /// <summary>The rows end with the <see cref="Columns"/>.</summary>
    public SampleSet SamplesAt(PointSet points, RowSelection rows)
    {
        double[] NumbersOf(int column) =>
            rows.Values[rows.Values.Length - Columns.Length + Array.IndexOf(Columns, column)];

        var samples = new SampleSet(points, _measured is null ? new double[points.Count] : NumbersOf(_measured.Value));
        if (_measured is { } measured)
            samples = WithLimits(_table, measured, samples, rows.IndexOf);
        if (_weights is { } weights)
            samples = Checked(_table, weights, () => samples.WithWeights(NumbersOf(weights)));
        if (_errors is { } errors)
            samples = Checked(_table, errors, () => samples.WithErrorVariances(NumbersOf(errors)));
        return _holes is { } holes ? WithHoles(samples, holes, rows) : samples;
    }

    /// <summary>An error about the numbers also says where they are from.</summary>
    public static T Checked<T>(Table table, int column, Func<T> add)
    {
        try
        {
            return add();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{table.Name}, column '{table.All[column].Name}': {error.Message}", error);
        }
    }

    /// <summary>The samples with the non-detects of a column, given the row of each.</summary>
    public static SampleSet WithLimits(Table table, int measured, SampleSet samples, Func<int, int> rowOf)
    {
        Column column = table.All[measured];
        if (!column.HasLimits)
            return samples;

        Censoring[] limits = Arrays.From(samples.Count, sample => column.LimitAt(rowOf(sample)));
        SampleSet censored = Checked(table, measured, () => samples.WithCensoring(limits));
        int below = limits.Count(limit => limit == Censoring.Below);
        int above = limits.Count(limit => limit == Censoring.Above);
        if (below + above > 0)
        {
            table.NoteList.Inform(
                NoteKind.Ties,
                $"Of the {samples.Count} values of '{column.Name}' in {table.Name}, {below} are below a limit, and "
                    + $"{above} above one."
            );
        }
        return censored;
    }

    private SampleSet WithHoles(SampleSet samples, int column, RowSelection rows)
    {
        IReadOnlyList<double> numbers = _table.All[column].Holes ?? _table.All[column].RoughValues;
        bool IsNamed(int row) => !double.IsNaN(numbers[rows.IndexOf(row)]);
        int unnamed = Enumerable.Range(0, samples.Count).Count(row => !IsNamed(row));
        if (unnamed > 0)
        {
            _table.NoteList.Warn(
                NoteKind.MissingValues,
                $"{unnamed} sample(s) of {_table.Name} have no hole in '{_table.All[column].Name}', and each counts as one of its own."
            );
        }

        // A sample with no hole goes by its row, which no other has.
        (double? Hole, int? Row) KeyOf(int row) =>
            IsNamed(row) ? (numbers[rows.IndexOf(row)], null) : (null, rows.IndexOf(row));
        return samples.WithHoles(Arrays.From(samples.Count, KeyOf));
    }
}
