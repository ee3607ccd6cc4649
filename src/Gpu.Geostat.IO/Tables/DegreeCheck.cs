using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Keeps degrees from being taken as lengths. They are known where a coordinate system or the columns' names say so,
/// and get a warning where only the numbers suggest it.
/// </summary>
internal sealed class DegreeCheck
{
    /// <summary>
    /// A local survey spans fewer than this many degrees, and lies this many of its extents from the origin.
    /// </summary>
    private const double WidestSurvey = 10;
    private const double ExtentsFromOrigin = 5;

    /// <summary>
    /// A continent lies at least this share of its extent from the origin, where local coordinates start.
    /// </summary>
    private const double ContinentsGap = 0.4;

    /// <summary>A global survey spans this much of the longitudes and of the latitudes.</summary>
    private const double GlobalLongitudes = 300;
    private const double GlobalLatitudes = 100;

    private readonly Interval _x;
    private readonly Interval _y;

    /// <summary>Points in whole degrees are rare, and points in whole meters are not.</summary>
    private readonly bool _hasFractions;

    public DegreeCheck(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        _x = new Interval(x.Min(), x.Max());
        _y = new Interval(y.Min(), y.Max());
        _hasFractions = AreInRange && x.Concat(y).Any(coordinate => !double.IsInteger(coordinate));
    }

    /// <summary>Whether these could be a GeoJSON file's longitudes and latitudes.</summary>
    public bool FitGeoJson => _x.Farthest <= 180 && _y.Farthest <= 90;

    /// <summary>
    /// Whether they are a local survey between -180° and 180°, which plane coordinates hardly ever resemble.
    /// </summary>
    public bool AreLocalSurvey => IsSmallAndFar && Math.Max(_x.Farthest, _y.Farthest) <= 180;

    /// <summary>Whether they lie as a survey of any size would, with longitudes from -180° or from 0°.</summary>
    public bool LookLikeDegrees => IsSmallAndFar || IsContinent || IsGlobal;

    /// <summary>In either order of the axes.</summary>
    private bool AreInRange => (_x.AreLongitudes && _y.Farthest <= 90) || (_y.AreLongitudes && _x.Farthest <= 90);

    private double Extent => Math.Max(_x.Length, _y.Length);

    private bool IsSmallAndFar =>
        AreInRange
        && Extent is > 0 and < WidestSurvey
        && Math.Max(_x.Farthest, _y.Farthest) > ExtentsFromOrigin * Extent;

    private bool IsContinent =>
        AreInRange
        && _hasFractions
        && Extent > 0
        && Math.Max(_x.Nearest, _y.Nearest) > ContinentsGap * Math.Max(Extent, WidestSurvey * ExtentsFromOrigin);

    private bool IsGlobal =>
        _x.AreLongitudes
        && _y.Farthest <= 90
        && _y.Low < 0
        && _x.Length > GlobalLongitudes
        && _y.Length > GlobalLatitudes;

    /// <summary>
    /// Whether columns' names say degrees: a plain one, a pair such as dec_long_va and dec_lat_va, or a unit.
    /// </summary>
    public static bool AreNamed(IReadOnlyList<string> names)
    {
        if (names.Any(name => ColumnNames.Mentions(name, "m", "km", "ft")) && !names.Any(ColumnNames.IsDegrees))
            return false;
        bool AnyMentions(string[] words) => names.Any(name => ColumnNames.Mentions(name, words));
        bool haveUnit =
            names.Count(name => name.Contains('°') || ColumnNames.Mentions(name, "deg", "degree", "degrees", "dd")) > 1;
        return names.Any(ColumnNames.IsDegrees)
            || (AnyMentions(ColumnNames.Longitude) && AnyMentions(ColumnNames.Latitude))
            || haveUnit;
    }

    public static InvalidInputException Refusal(string name) =>
        new(
            $"The coordinates of {name} are longitude and latitude, and distances in degrees would be distorted.",
            Remedies.ProjectCoordinates
        );

    public static void Warn(NoteList notes, string name, Remedy remedy) =>
        notes.Warn(
            NoteKind.Units,
            $"the coordinates of {name} look like longitude and latitude, and are used as plane coordinates.",
            remedy
        );

    /// <summary>
    /// The columns of coordinates, with the first two swapped if they are named as latitude and then longitude.
    /// </summary>
    public static int[] LongitudeFirst(Table table, int[] axes)
    {
        bool Is(int axis, string[] words) => ColumnNames.Mentions(table.All[axes[axis]].ShortName, words);
        if (axes.Length < 2 || !Is(0, ColumnNames.Latitude) || !Is(1, ColumnNames.Longitude))
            return axes;
        table.NoteList.Inform(NoteKind.Units, $"The longitude of {table.Name} is taken as x, and its latitude as y.");
        return [axes[1], axes[0], .. axes[2..]];
    }

    /// <summary>The points of a table, whose columns have these names, as lengths or as degrees.</summary>
    public static PointSet OnTheirSurface(Table table, IReadOnlyList<string> names, PointSet points)
    {
        // Projected coordinates sometimes keep the names of the degrees that they came from. A few slips do not.
        bool FitsDegrees(int i) => Math.Max(Math.Abs(points.Cloud.X[i]), Math.Abs(points.Cloud.Y[i])) <= Earth.FullTurn;
        bool MostlyFitDegrees() => 2 * Enumerable.Range(0, points.Cloud.Count).Count(FitsDegrees) > points.Count;

        bool areNamed = table.CoordinateSystem is null && AreNamed([.. names.Take(2)]) && MostlyFitDegrees();
        Surface surface = SurfaceOf(table.Name, table.CoordinateSystem, areNamed, table.Options);
        bool LookAlike() => points.Dimension > 1 && new DegreeCheck(points.Axis(0), points.Axis(1)).LookLikeDegrees;
        if (surface == Surface.Plane)
        {
            if (!table.Options.Planar && table.CoordinateSystem is null && LookAlike())
                Warn(table.NoteList, table.Name, Remedies.SettleDegrees);
            return points;
        }

        PointSet degrees = Named(table.Name, () => points.On(surface));
        bool isOnlyAssumed = table.CoordinateSystem == CoordinateSystem.AssumedWgs84;
        if (isOnlyAssumed && table.Options.Surface == Surface.Plane && !LookAlike())
        {
            table.NoteList.Warn(
                NoteKind.Units,
                $"{table.Name} states no coordinate system, so it is read as longitude and latitude, as GeoJSON is by its standard.",
                Remedies.TakeAsPlanar
            );
        }
        table.CoordinateSystem ??= CoordinateSystem.AssumedWgs84;
        table.NoteList.Inform(
            NoteKind.Units,
            $"The coordinates of {table.Name} are longitude and latitude, so distances are in metres."
        );
        return degrees;
    }

    /// <summary>The same for a raster.</summary>
    public static Grid OnItsSurface(
        string name,
        CoordinateSystem? system,
        Grid grid,
        TableOptions options,
        NoteList notes
    )
    {
        Surface surface = SurfaceOf(name, system, areNamed: false, options);
        if (surface != Surface.Plane)
            return Named(name, () => grid.On(surface));
        if (options.Planar || system is not null || grid.Dimension < 2)
            return grid;

        // A grid in degrees has cells of a few at the most, and mostly of far less than one.
        double[] EndsOf(int axis) => [grid.Extent(axis).Low, grid.Extent(axis).High];
        var corners = new DegreeCheck(EndsOf(0), EndsOf(1));
        if (corners.IsGlobal || (corners.LookLikeDegrees && grid.Cell[0] < 1))
            Warn(notes, name, Remedies.SettleDegrees);
        return grid;
    }

    /// <summary>
    /// What a file's coordinates are, by the options, by the system that it states, or by their names.
    /// </summary>
    public static Surface SurfaceOf(string name, CoordinateSystem? system, bool areNamed, TableOptions options)
    {
        if (options.Planar && options.Surface != Surface.Plane)
        {
            throw new InvalidInputException(
                "The coordinates are given both as plane ones and as degrees on the globe. Drop one of the two."
            );
        }
        if (options.Planar)
            return Surface.Plane;
        if (system is { IsGeographic: false } && options.Surface != Surface.Plane)
        {
            throw new InvalidInputException(
                $"{name} is in {system.Title}, but the other coordinates are longitude and latitude. Give all in one "
                    + "coordinate system (ogr2ogr or gdalwarp, with -t_srs)."
            );
        }
        if (system is { IsGeographic: true, IsInDegrees: false })
        {
            throw new InvalidInputException(
                $"The angles of {name} are not degrees, in {system.Title}.",
                Remedies.ProjectCoordinates
            );
        }
        if (options.Surface != Surface.Plane)
            return options.Surface;
        return areNamed || system is { IsGeographic: true } ? Surface.Degrees : Surface.Plane;
    }

    private static T Named<T>(string name, Func<T> toDegrees)
    {
        try
        {
            return toDegrees();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                $"{name} is read as longitude and latitude. {error.Message}",
                Remedies.TakeAsPlanar
            );
        }
    }

    private readonly record struct Interval(double Low, double High)
    {
        public double Length => High - Low;

        /// <summary>The distances from 0 of its farthest and its nearest number.</summary>
        public double Farthest => Math.Max(-Low, High);

        public double Nearest => Math.Max(0, Math.Max(Low, -High));

        public bool AreLongitudes => Farthest <= 180 || (Low >= 0 && High <= 360);
    }
}
