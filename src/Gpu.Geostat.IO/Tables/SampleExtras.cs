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
    private readonly int _measured;
    private readonly int? _weights;
    private readonly int? _errors;
    private readonly int? _holes;

    public SampleExtras(Table table, int measured)
    {
        int? IndexOf(string? column) => column is null ? null : table.IndexOf(column);
        _table = table;
        _measured = measured;
        _weights = IndexOf(table.Options.WeightColumn);
        _errors = IndexOf(table.Options.ErrorColumn);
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

        var samples = new SampleSet(points, NumbersOf(_measured));
        if (_table.All[_measured].HasLimits)
            samples = Checked(_measured, () => WithLimits(samples, rows));
        if (_weights is { } weights)
            samples = Checked(weights, () => samples.WithWeights(NumbersOf(weights)));
        if (_errors is { } errors)
            samples = Checked(errors, () => samples.WithErrorVariances(NumbersOf(errors)));
        return _holes is { } holes ? WithHoles(samples, holes, rows) : samples;
    }

    /// <summary>An error about the numbers also says where they are from.</summary>
    private SampleSet Checked(int column, Func<SampleSet> add)
    {
        try
        {
            return add();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                $"{_table.Name}, column '{_table.All[column].Name}': {error.Message}",
                error
            );
        }
    }

    private SampleSet WithLimits(SampleSet samples, RowSelection rows)
    {
        Column column = _table.All[_measured];
        Censoring[] limits = Arrays.From(samples.Count, row => column.LimitAt(rows.IndexOf(row)));
        SampleSet censored = samples.WithCensoring(limits);
        int below = limits.Count(limit => limit == Censoring.Below);
        int above = limits.Count(limit => limit == Censoring.Above);
        if (below + above > 0)
        {
            _table.NoteList.Inform(
                NoteKind.Ties,
                $"Of the {samples.Count} values of '{column.Name}' in {_table.Name}, {below} are below a limit, and {above} above one."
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
        (double? Hole, int? Row) KeyOf(int row) => IsNamed(row) ? (numbers[rows.IndexOf(row)], null) : (null, row);
        return samples.WithHoles(Arrays.From(samples.Count, KeyOf));
    }
}
