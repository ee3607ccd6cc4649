using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Keeps degrees from being taken as lengths. They are refused where a coordinate system or the columns' names say so,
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

    public static void Warn(NoteList notes, string name) =>
        notes.Warn(
            NoteKind.Units,
            $"the coordinates of {name} look like longitude and latitude, and are used as plane coordinates.",
            Remedies.ProjectCoordinates
        );

    /// <summary>For the points of a table, whose columns have these names.</summary>
    public static void RequirePlanar(Table table, IReadOnlyList<string> names, PointSet points)
    {
        // Projected coordinates sometimes keep the names of the degrees that they came from.
        bool FitDegrees() => points.Cloud.X.Concat(points.Cloud.Y).All(coordinate => Math.Abs(coordinate) <= 360);
        if (table.CoordinateSystem is { IsGeographic: true } || (AreNamed([.. names.Take(2)]) && FitDegrees()))
            throw Refusal(table.Name);
        if (table.CoordinateSystem is not null || points.Dimension < 2)
            return;
        if (new DegreeCheck(points.Axis(0), points.Axis(1)).LookLikeDegrees)
            Warn(table.NoteList, table.Name);
    }

    /// <summary>For a raster.</summary>
    public static void RequirePlanar(string name, CoordinateSystem? system, Grid grid, NoteList notes)
    {
        if (system is { IsGeographic: true })
            throw Refusal(name);
        if (system is not null || grid.Dimension < 2)
            return;

        // A grid in degrees has cells of a few at the most, and mostly of far less than one.
        double[] EndsOf(int axis) => [grid.Extent(axis).Low, grid.Extent(axis).High];
        var corners = new DegreeCheck(EndsOf(0), EndsOf(1));
        if (corners.IsGlobal || (corners.LookLikeDegrees && grid.Cell[0] < 1))
            Warn(notes, name);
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
