using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Reads the rows of a table as samples of several variables, of classes, or of one variable in each class.
/// </summary>
internal sealed class VariableRows(Table table, IReadOnlyList<string>? coordinates, IReadOnlyList<string> covariates)
{
    /// <summary>A row that lacks some variables is kept for the others.</summary>
    /// <param name="values">The variables' columns.</param>
    /// <param name="errors">For each, the column of its errors' variances, if it has one.</param>
    public JointSamples OfVariables(IReadOnlyList<string> values, IReadOnlyList<string?> errors)
    {
        int[] measured = [.. values.Select(table.IndexOf)];
        string[] names = JointSamples.RequireNames(Array.ConvertAll(measured, column => table.All[column].Name));
        double[][] numbers = Array.ConvertAll(measured, column => RowSelection.NumbersOf(table, column));
        foreach ((string name, double[] own) in names.Zip(numbers))
        {
            if (Array.TrueForAll(own, double.IsNaN))
            {
                throw new InvalidInputException(
                    $"Every row of {table.Name} has a missing value in '{name}'. Choose other columns."
                );
            }
        }

        double[] hasAny = Arrays.From(table.RowCount, row =>
            Array.Exists(numbers, own => !double.IsNaN(own[row])) ? 0 : double.NaN
        );
        (SampleSet rows, int[] rowOf) = Locate(measured, Column.OfCoordinates(string.Join("' and '", names), hasAny));

        SampleSet SamplesOf(int variable)
        {
            int[] present = Arrays.IndicesWhere(rows.Count, sample => !double.IsNaN(numbers[variable][rowOf[sample]]));
            if (present.Length == 0)
            {
                throw new InvalidInputException(
                    $"No row of {table.Name} has both coordinates and a value in '{names[variable]}'. Choose other "
                        + $"columns."
                );
            }
            if (present.Length < rows.Count)
            {
                table.NoteList.Inform(
                    NoteKind.MissingValues,
                    $"'{names[variable]}' is missing in {rows.Count - present.Length} of {rows.Count} rows of "
                        + $"{table.Name}, which are kept for the other variables."
                );
            }

            int[] own = rowOf.Pick(present);
            SampleSet samples = Measured(rows.Select(present), measured[variable], numbers[variable], own);
            return errors.ElementAtOrDefault(variable) is { } column
                ? WithErrors(samples, table.IndexOf(column), own)
                : samples;
        }
        return new JointSamples(names.Zip(Arrays.From(names.Length, SamplesOf)));
    }

    public ClassSamples OfClasses(string column)
    {
        int index = table.IndexOf(column);
        (SampleSet rows, string[] labels, _) = Labelled(index, others: []);
        string[] classes = ClassesOf(index, labels);
        return new ClassSamples(classes, rows.WithValues(ClassSamples.CodesOf(labels, classes)));
    }

    /// <summary>Each class's samples of a value, under the class's name.</summary>
    public IReadOnlyDictionary<string, SampleSet> ByClass(string value, string column)
    {
        int measured = table.IndexOf(value);
        double[] numbers = RowSelection.NumbersOf(table, measured);
        (SampleSet rows, string[] labels, int[] rowOf) = Labelled(table.IndexOf(column), others: [measured]);
        SampleSet SamplesOf(string name)
        {
            int[] own = Arrays.IndicesWhere(rows.Count, sample =>
                labels[sample] == name && !double.IsNaN(numbers[rowOf[sample]])
            );
            if (own.Length == 0)
            {
                throw new InvalidInputException(
                    $"No row of the class '{name}' in {table.Name} has a value in '{table.All[measured].Name}'. Merge "
                        + $"it with another class."
                );
            }
            SampleSet samples = Measured(rows.Select(own), measured, numbers, rowOf.Pick(own));
            return table.Options.ErrorColumn is { } errors
                ? WithErrors(samples, table.IndexOf(errors), rowOf.Pick(own))
                : samples;
        }
        return ClassesOf(table.IndexOf(column), labels).ToDictionary(name => name, SamplesOf);
    }

    private string[] ClassesOf(int column, string[] labels) =>
        SampleExtras.Checked(table, column, () => ClassSamples.InOrder(labels));

    private (SampleSet Rows, string[] Labels, int[] RowOf) Labelled(int column, int[] others)
    {
        string?[] labels = table.All[column].Labels(table.Name);
        var present = Column.OfCoordinates(
            table.All[column].Name,
            Array.ConvertAll(labels, label => label is null ? double.NaN : 0)
        );
        (SampleSet rows, int[] rowOf) = Locate([column, .. others], present);
        return (rows, Array.ConvertAll(rowOf, row => labels[row]!), rowOf);
    }

    /// <summary>
    /// The rows that have coordinates and something else, with their weights and holes, and the index of each.
    /// </summary>
    private (SampleSet Rows, int[] RowOf) Locate(int[] values, Column present)
    {
        int[] axes = new CoordinateColumns(table, values).Find(coordinates, dimension: null);
        var extras = new SampleExtras(table, measured: null);
        (PointSet points, RowSelection rows) = table.Locate(axes, covariates, extras.Columns, measured: null, present);
        return (extras.SamplesAt(points, rows), Arrays.From((int)points.Count, rows.IndexOf));
    }

    private SampleSet Measured(SampleSet places, int column, double[] numbers, int[] rows)
    {
        SampleSet samples = places.WithValues(numbers.Pick(rows));
        NoDataSuspects.Warn(table.NoteList, $"'{table.All[column].Name}'", samples.Data, "row", isCoordinate: false);
        return SampleExtras.WithLimits(table, column, samples, sample => rows[sample]);
    }

    private SampleSet WithErrors(SampleSet samples, int column, int[] rows)
    {
        double[] variances = table.ValuesOf(column).Pick(rows);
        int lacking = Array.FindIndex(variances, double.IsNaN);
        if (lacking >= 0)
        {
            throw InvalidInputException.Because(
                $"{table.Name}, row {table.NumberOfRow(rows[lacking])}: a value has no error variance in "
                    + $"'{table.All[column].Name}'. Give one, or 0."
            );
        }
        return SampleExtras.Checked(table, column, () => samples.WithErrorVariances(variances));
    }
}
