using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Finds a table's coordinates, and keeps degrees from being taken as lengths.</summary>
internal static class CoordinateColumns
{
    /// <summary>
    /// A survey in degrees spans fewer than this many, and lies this many of its extents from the origin.
    /// </summary>
    private const double WidestSurvey = 10;
    private const double ExtentsFromOrigin = 5;

    /// <summary>The columns of x and any y and z.</summary>
    /// <param name="table">The table.</param>
    /// <param name="given">Their names or numbers, if the user gave them.</param>
    /// <param name="value">The measured column, which is no coordinate whatever its name.</param>
    /// <param name="dimension">How many are wanted; all that there are by default.</param>
    public static int[] Find(Table table, IReadOnlyList<string>? given, int? value, int? dimension)
    {
        if (given is { Count: > 0 })
            return Chosen(table, given);

        int[] axes = table.HasHeader
            ? ByName(table, value, ColumnNames.X, ColumnNames.Y, ColumnNames.Z)
            : ByPosition(table, value, dimension);
        if (axes.Length < 2 && ByName(table, value, ColumnNames.Longitude, ColumnNames.Latitude) is [_, _] degrees)
            axes = degrees;
        if (axes.Length < (dimension ?? 1))
        {
            string count = dimension > 1 ? Invariant($"{dimension} ") : "";
            throw new InvalidInputException(
                $"Cannot tell which columns of {table.Name} are the {count}coordinates.",
                Remedies.NameCoordinates(table.ColumnList)
            );
        }

        axes = axes[..(dimension ?? axes.Length)];
        NoteChoice(table, axes, value);
        return axes;
    }

    public static void RequirePlanar(Table table, int[] axes, PointSet points)
    {
        if (table.Options.Planar)
            return;

        // Projected coordinates sometimes keep the names of the degrees that they came from.
        bool areNamedDegrees = axes.Any(column => ColumnNames.IsDegrees(table.Columns[column]));
        bool fitDegrees = points.Cloud.X.Concat(points.Cloud.Y).All(coordinate => Math.Abs(coordinate) <= 360);
        if (table.CoordinateSystem is { IsGeographic: true } || (areNamedDegrees && fitDegrees))
        {
            throw new InvalidInputException(
                $"The coordinates of {table.Name} are longitude and latitude, and distances in degrees would be "
                    + "distorted.",
                Remedies.ProjectCoordinates
            );
        }

        if (table.CoordinateSystem is null && points.Dimension > 1 && LookLikeDegrees(points.Axis(0), points.Axis(1)))
        {
            table.NoteList.Warn(
                NoteKind.Units,
                $"the coordinates of {table.Name} look like longitude and latitude, and are used as plane coordinates.",
                Remedies.ProjectCoordinates
            );
        }
    }

    /// <summary>
    /// Within the range of degrees, in either order, and far from the origin for their extent, as local coordinates
    /// seldom are.
    /// </summary>
    public static bool LookLikeDegrees(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        double farthestX = x.Max(Math.Abs);
        double farthestY = y.Max(Math.Abs);
        double farthest = Math.Max(farthestX, farthestY);
        double extent = Math.Max(x.Max() - x.Min(), y.Max() - y.Min());
        bool areInRange = farthest <= 180 && Math.Min(farthestX, farthestY) <= 90;
        return areInRange && extent is > 0 and < WidestSurvey && farthest > ExtentsFromOrigin * extent;
    }

    private static int[] Chosen(Table table, IReadOnlyList<string> given)
    {
        int[] chosen = [.. given.Select(table.IndexOf)];
        if (chosen.Length > 3 || chosen.Distinct().Count() < chosen.Length)
            throw new InvalidInputException("", Remedies.DistinctCoordinates);
        return chosen;
    }

    /// <summary>The column of each axis by its usual names, up to the first axis that has none.</summary>
    private static int[] ByName(Table table, int? value, params string[][] namesOfAxes)
    {
        string[] keys = [.. table.Columns.Select(ColumnNames.Key)];
        int[] ColumnsNamed(string name) =>
            Arrays.IndicesWhere(keys.Length, column => keys[column] == name && column != value);

        List<int> axes = [];
        foreach (string[] names in namesOfAxes)
        {
            if (names.Select(ColumnsNamed).FirstOrDefault(found => found.Length > 0) is not { } columns)
                break;
            if (columns.Length > 1)
            {
                throw new InvalidInputException(
                    $"{table.Name} has several columns named '{table.Columns[columns[0]]}'.",
                    Remedies.NumberCoordinates
                );
            }

            axes.Add(columns[0]);
        }
        return [.. axes];
    }

    /// <summary>
    /// Without a header, the first two columns of numbers; or all three of a table that has no more and no value.
    /// </summary>
    private static int[] ByPosition(Table table, int? value, int? dimension)
    {
        int usual = value is null && table.Columns.Count == 3 ? 3 : 2;
        return [.. table.NumericColumns.Where(column => column != value).Take(dimension ?? usual)];
    }

    /// <summary>A plain x and y need no note.</summary>
    private static void NoteChoice(Table table, int[] axes, int? value)
    {
        IReadOnlyList<string> columns = table.Columns;
        string names = string.Join(", ", columns.Pick(axes));
        if (value is { } measured && axes.Length == 2 && ColumnNames.Z.Contains(ColumnNames.Key(columns[measured])))
        {
            table.NoteList.Inform(
                NoteKind.TableLayout,
                $"Coordinates: {names}. '{columns[measured]}' is the value, so it is not a coordinate."
            );
        }
        else if (axes.Length != 2 || !table.HasHeader || ColumnNames.Key(columns[axes[0]]) != "x")
        {
            string which = table.HasHeader ? names : $"columns {names}";
            table.NoteList.Inform(
                NoteKind.TableLayout,
                $"Coordinates of {table.Name}: {which} ({axes.Length}-D).",
                Remedies.OtherCoordinates
            );
        }
    }
}
