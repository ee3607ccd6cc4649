using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Finds a table's coordinates, and keeps degrees from being taken as lengths.</summary>
internal static class CoordinateColumns
{
    public const string ProjectAdvice = "Project them to meters first (for example to UTM, with ogr2ogr -t_srs), or give --planar if they are plane coordinates after all.";

    public static int[] Find(Table table, IReadOnlyList<string>? given, int value, int? dimension)
    {
        if (given is [_, ..])
        {
            int[] chosen = [.. given.Select(table.IndexOf)];
            return chosen.Length <= 3 && chosen.Distinct().Count() == chosen.Length ? chosen : throw new InvalidInputException("--coordinates takes one to three different columns, such as x,y.");
        }

        string[] keys = [.. table.Columns.Select(ColumnNames.Key)];
        int Named(string[] names) => names.Select(name => Enumerable.Range(0, keys.Length).Where(c => keys[c] == name && c != value).ToArray()).FirstOrDefault(found => found.Length > 0) switch
        {
            null => -1,
            [var only] => only,
            var several => throw new InvalidInputException($"{table.Name} has several columns named '{table.Columns[several[0]]}'. Give the coordinates by number, with --coordinates."),
        };
        int[] axes = table.HasHeader ? [.. ColumnNames.Axes.Select(Named).TakeWhile(c => c >= 0)] : [.. table.NumericColumns.Where(c => c != value).Take(dimension ?? (value < 0 && keys.Length == 3 ? 3 : 2))];
        if (axes.Length < 2 && ColumnNames.Degrees.Select(Named).ToArray() is [>= 0, >= 0] degrees)
            axes = degrees;
        if (axes.Length < (dimension ?? 1))
            throw new InvalidInputException($"Cannot tell which columns of {table.Name} are the {(dimension > 1 ? $"{dimension} " : "")}coordinates. Give --coordinates X,Y; the columns are: {string.Join(", ", table.Columns.Take(60))}.");

        axes = axes[..(dimension ?? axes.Length)];
        string names = string.Join(", ", axes.Select(c => table.Columns[c]));
        if (value >= 0 && axes.Length == 2 && ColumnNames.Axes[2].Contains(keys[value]))
            table.Note($"Coordinates: {names}. '{table.Columns[value]}' is the value, so it is not a coordinate.");
        else if (axes.Length != 2 || !table.HasHeader || keys[axes[0]] != "x")
            table.Note(Invariant($"Coordinates of {table.Name}: {(table.HasHeader ? "" : "columns ")}{names} ({axes.Length}-D). --coordinates chooses others."));
        return axes;
    }

    public static void RequirePlanar(Table table, int[] axes, PointSet points)
    {
        if (table.Options.Planar)
            return;
        bool named = axes.Any(c => ColumnNames.Degrees.Any(names => names.Contains(ColumnNames.Key(table.Columns[c]))));
        if (table.CoordinateSystem?.IsGeographic == true || named && axes.Take(2).Select((_, axis) => points.Axis(axis)).All(axis => axis.All(v => Math.Abs(v) <= 360)))
            throw new InvalidInputException($"The coordinates of {table.Name} are longitude and latitude, and distances in degrees would be distorted. {ProjectAdvice}");
        if (table.CoordinateSystem is null && points.Dimension > 1 && LookLikeDegrees(points.Axis(0), points.Axis(1)))
            table.Note($"Warning: the coordinates of {table.Name} look like longitude and latitude, and are used as plane coordinates. {ProjectAdvice}");
    }

    /// <summary>Within the range of degrees, and far from the origin for their extent, as local coordinates seldom are.</summary>
    public static bool LookLikeDegrees(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        double east = x.Max(Math.Abs), north = y.Max(Math.Abs), extent = Math.Max(x.Max() - x.Min(), y.Max() - y.Min());
        return Math.Max(east, north) <= 180 && Math.Min(east, north) <= 90 && extent is > 0 and < 10 && Math.Max(east, north) > 5 * extent;
    }
}
