using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// The coordinates that a saved trend may name. A projection follows its samples, so a trend of locations in degrees is
/// saved in what does not: longitude and latitude, or where those are not smooth, the place in space.
/// </summary>
internal static class TrendCoordinates
{
    private static readonly string[] InPlane = ["x", "y", "z"];
    private static readonly string[] InDegrees = ["longitude", "latitude", "z"];

    /// <summary>On the unit sphere, toward 0° and 90° east on the equator, and toward the north pole.</summary>
    private static readonly string[] InSpace = ["globe_x", "globe_y", "globe_z"];

    public static bool IsName(string name) =>
        InPlane.Contains(name) || InDegrees.Contains(name) || InSpace.Contains(name);

    public static string[] NamesFor(Locations locations)
    {
        if (locations.Projection is not { } projection)
            return locations.AxisNames;
        int dimension = locations.AsGiven.Dimension;
        return projection.KeepsOffPoles ? InDegrees[..dimension] : [.. InSpace, .. InDegrees[2..dimension]];
    }

    public static bool AreInSpace(string[] names) => names.Contains(InSpace[0]);

    /// <summary>
    /// One coordinate at the nodes of a tile. Longitudes are within half a turn of <paramref name="center"/>.
    /// </summary>
    public static double[] ValuesOf(string name, Locations locations, Tile tile, double? center)
    {
        Locations given = locations.AsGiven;
        bool areDegrees = locations.Projection is not null || given.Surface != Surface.Plane;
        string[] known = areDegrees ? [.. InDegrees[..given.Dimension], .. InSpace] : given.AxisNames;
        if (!known.Contains(name))
        {
            string kind = areDegrees ? "in degrees" : "in a plane";
            throw InvalidInputException.Because(
                $"The model has a trend in {name}, but these locations have {given.Dimension} coordinate(s) {kind}. "
                    + $"Give them the coordinates that it was fitted in."
            );
        }

        PointCloud points = given.NodesOf(tile).ToPoints();
        int axis = Array.IndexOf(InSpace, name);
        if (axis >= 0)
            return Arrays.From(points.Count, node => Earth.Up(points.X[node], points.Y[node])[axis]);
        if (name != InDegrees[0])
            return points[Array.IndexOf(known, name)];

        double meridian = center ?? Earth.SpanOf(points.X).Middle;
        return Array.ConvertAll(points.X, longitude => Earth.Near(longitude, meridian));
    }
}
