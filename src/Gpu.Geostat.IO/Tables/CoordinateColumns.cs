using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Finds a table's coordinates, and says which they are.</summary>
/// <param name="table">The table.</param>
/// <param name="values">The measured columns, which are no coordinates whatever their names.</param>
internal sealed class CoordinateColumns(Table table, int[] values)
{
    private static readonly string[] East = ["e"];
    private static readonly string[] North = ["n"];

    /// <summary>The columns of x and any y and z.</summary>
    /// <param name="given">Their names or numbers, if the user gave them.</param>
    /// <param name="dimension">How many are wanted; all that there are by default.</param>
    /// <param name="vertical">The name of the third in another table, whose coordinates these must match.</param>
    public int[] Find(IReadOnlyList<string>? given, int? dimension, string? vertical = null)
    {
        if (given is { Count: > 0 })
            return Chosen(given);

        int[] axes = table.GridAxes ?? (table.HasHeader ? ByName() : ByPosition(dimension));
        bool mayHaveThird = axes.Length == 2 && table is { HasHeader: true, GridAxes: null };
        if (mayHaveThird && ThirdOf(axes, dimension, vertical) is { } third)
            axes = [.. axes, third];
        if (axes.Length < (dimension ?? 1))
        {
            string count = dimension > 1 ? Invariant($"{dimension} ") : "";
            throw new InvalidInputException(
                $"Cannot tell which columns of {table.Name} are the {count}coordinates.",
                Remedies.NameCoordinates(table.ColumnList)
            );
        }

        axes = axes[..(dimension ?? axes.Length)];
        TellChoice(axes, isWanted: dimension is not null);
        return axes;
    }

    private int[] Chosen(IReadOnlyList<string> given)
    {
        int[] chosen = [.. given.Select(table.IndexOf)];
        if (chosen.Length > 3 || chosen.Distinct().Count() < chosen.Length)
            throw new InvalidInputException("", Remedies.DistinctCoordinates);
        return chosen;
    }

    /// <summary>Plane coordinates come before degrees, and a lone x comes last.</summary>
    private int[] ByName()
    {
        int? x = Plain(ColumnNames.X) ?? Qualified(ColumnNames.X);
        int? y = x is null ? null : Plain(ColumnNames.Y) ?? Qualified(ColumnNames.Y);
        if (x is not null && y is not null)
            return [x.Value, y.Value];
        if (Qualified(East) is { } east && Qualified(North) is { } north && east != north)
            return [east, north];

        int? longitude = Plain(ColumnNames.Longitude) ?? Mentioning(ColumnNames.Longitude);
        int? latitude = Plain(ColumnNames.Latitude) ?? Mentioning(ColumnNames.Latitude);
        if (longitude is not null && latitude is not null && longitude != latitude)
            return [longitude.Value, latitude.Value];

        // Only a plain name is enough for a profile.
        return Plain(ColumnNames.X) is { } along ? [along] : [];
    }

    private int? ThirdOf(int[] horizontal, int? dimension, string? vertical)
    {
        if (dimension < 3)
            return null;
        if (vertical is not null && !vertical.All(char.IsAsciiDigit) && table.Has(vertical))
            return table.IndexOf(vertical);
        // In a GSLIB file, "Z score" is no coordinate beside a plain "X", but "Z m" is one beside "X m".
        bool HasRemark(int column) => table.All[column].ShortName != table.All[column].Name;
        int? z = Plain(ColumnNames.Z, byFirstWord: HasRemark(horizontal[0]));
        if (z is not null && table.All[z.Value].HasNumbers)
            return z;
        if (dimension is null)
            return VerticalColumn.Find(table, horizontal, values);

        // A depth cannot stand for a height.
        bool isDepth = vertical is not null && ColumnNames.Mentions(vertical, ColumnNames.Depths);
        int[] alike = VerticalColumn.Candidates(
            table,
            horizontal,
            values,
            isDepth ? ColumnNames.Depths : ColumnNames.Heights
        );
        return alike is [var only] ? only : null;
    }

    /// <summary>The column with the first of these names that any has.</summary>
    private int? Plain(string[] names, bool byFirstWord = true) =>
        Plain(names, column => column.Name) ?? (byFirstWord ? Plain(names, column => column.ShortName) : null);

    private int? Plain(string[] names, Func<Column, string> nameOf)
    {
        string[] keys = [.. table.All.Select(column => ColumnNames.Key(nameOf(column)))];
        foreach (string name in names)
        {
            int[] found = Where(column => keys[column] == name);

            if (found.Length > 1)
            {
                throw new InvalidInputException(
                    $"{table.Name} has several columns named '{table.All[found[0]].ShortName}'.",
                    Remedies.NumberCoordinates
                );
            }

            if (found is [var only])
                return only;
        }
        return null;
    }

    private int? Qualified(string[] words) => Sole(name => ColumnNames.IsQualified(name, words));

    private int? Mentioning(string[] words) => Sole(name => ColumnNames.Mentions(name, words));

    /// <summary>The column of numbers whose name passes a test, if there is just one.</summary>
    private int? Sole(Func<string, bool> test) =>
        Where(column => table.All[column].HasNumbers && test(table.All[column].ShortName)) is [var only] ? only : null;

    /// <summary>Of tables side by side, the value's own comes first, and then the main one.</summary>
    private int[] Where(Func<int, bool> test)
    {
        int[] found = Arrays.IndicesWhere(table.All.Count, column => !values.Contains(column) && test(column));
        return table.InNearestBlock(found, values is [var measured, ..] ? table.All[measured].Block : 0);
    }

    /// <summary>
    /// Without a header, the first two columns of numbers; or all three of a table that has no more and no value.
    /// </summary>
    private int[] ByPosition(int? dimension)
    {
        int usual = values.Length == 0 && table.All.Count == 3 ? 3 : 2;
        return [.. OtherNumericColumns(axes: []).Take(dimension ?? usual)];
    }

    private int[] OtherNumericColumns(int[] axes) =>
        Arrays.IndicesWhere(table.All.Count, column =>
            !values.Contains(column)
            && !axes.Contains(column)
            && table.All[column] is { HasNumbers: true, HasText: false }
        );

    private string[] NamesOf(int[] columns) => Array.ConvertAll(columns, column => table.All[column].ShortName);

    private void TellChoice(int[] axes, bool isWanted)
    {
        string names = string.Join(", ", NamesOf(axes));
        string which = table.HasHeader ? names : $"columns {names}";
        string statement = Invariant($"Coordinates of {table.Name}: {which} ({axes.Length}-D).");
        if (axes.Length == 2 && !isWanted && table.GridAxes is null)
            statement += WhyNoThird(axes);

        // A map whose y has an unusual name would pass for a profile.
        bool mayLackY = axes.Length == 1 && !isWanted && table.GridAxes is null && OtherNumericColumns(axes).Length > 0;
        if (mayLackY)
            statement += " No other column is named as a y.";
        NoteSeverity severity = mayLackY ? NoteSeverity.Warning : NoteSeverity.Information;
        table.NoteList.Add(new Note(NoteKind.TableLayout, severity, statement, Remedies.OtherCoordinates));
    }

    private string WhyNoThird(int[] horizontal)
    {
        if (
            table.All.Pick(values).FirstOrDefault(column => ColumnNames.Z.Contains(ColumnNames.Key(column.Name))) is
            { } measured
        )
        {
            return $" '{measured.Name}' is the value, so it is not a coordinate.";
        }
        if (VerticalColumn.Candidates(table, horizontal, values, ColumnNames.Verticals) is [var candidate, ..])
            return $" '{table.All[candidate].Name}' stays a covariate.";
        return "";
    }
}
