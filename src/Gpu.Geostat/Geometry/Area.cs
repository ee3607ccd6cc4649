namespace Gpu.Geostat.Geometry;

/// <summary>
/// Polygons in x and y that results are limited to. Its zones may touch or overlap, and each has totals of its own.
/// </summary>
public sealed class Area
{
    /// <summary>An area in the coordinates of the samples and the targets.</summary>
    public Area(params IEnumerable<Zone> zones)
    {
        Zones = [.. zones];
        if (Zones.Count == 0)
            throw new InvalidInputException("The area has no zones. Give at least one polygon.");
    }

    /// <summary>The zones, in the order given.</summary>
    public IReadOnlyList<Zone> Zones { get; }

    /// <summary>Whether its coordinates are known to be degrees. If not, they follow those of the locations.</summary>
    public Surface Surface { get; init; }

    /// <summary>The box around it. In degrees it ends beyond 180° if the area crosses the date line.</summary>
    public (double West, double South, double East, double North) Bounds
    {
        get
        {
            (double west, double east) = Extent(axis: 0);
            (double south, double north) = Extent(axis: 1);
            return (west, south, east, north);
        }
    }

    /// <summary>The convex hull of some points in x and y, as one zone named <c>hull</c>.</summary>
    public static Area Hull(PointSet points) =>
        HullIfAny(points)
        ?? throw new InvalidInputException(
            "The samples lie on one line, so their hull has no area. Give the area as polygons."
        );

    internal static Area? HullIfAny(PointSet points)
    {
        double[] xs = points.Cloud.X;
        if (points.Surface != Surface.Plane)
        {
            double middle = Earth.SpanOf(xs).Middle;
            xs = Array.ConvertAll(xs, longitude => Earth.Near(longitude, middle));
        }

        (double X, double Y)[] hull = Polygons.Hull(xs, points.Cloud.Y);
        return Polygons.SignedArea(hull) > 0 ? new Area(new Zone("hull", hull)) { Surface = points.Surface } : null;
    }

    /// <summary>The bounds along x or y. In degrees, parts on both sides of the date line are taken together.</summary>
    internal (double Low, double High) Extent(int axis)
    {
        (double Low, double High)[] ofZones = [.. Zones.Select(zone => zone.Extent(axis))];
        (double Low, double High) asGiven = (ofZones.Min(extent => extent.Low), ofZones.Max(extent => extent.High));
        if (axis != 0 || Surface == Surface.Plane)
            return asGiven;

        // An edge covers the longitudes between its ends, which their middle stands for.
        IEnumerable<double> longitudes = Zones
            .SelectMany(zone => zone.Edges)
            .SelectMany(edge => new[] { edge.From.X, (edge.From.X + edge.To.X) / 2 });
        (double west, double east) = Earth.SpanOf(longitudes);
        return east - west < Earth.FullTurn / 2 ? (west, east) : asGiven;
    }

    /// <summary>Whether each point lies inside a zone or on its border.</summary>
    internal bool[] Holds(PointSet points)
    {
        var isInside = new bool[points.Count];
        foreach (NodeRun run in ZoneScan.Of(this, points).SelectMany(zone => zone.Inside.Concat(zone.OnBorder)))
            isInside[run.Start] = true;
        return isInside;
    }

    internal void RequireUnitOf(Surface surface)
    {
        if (Surface != Surface.Plane && surface == Surface.Plane)
        {
            throw new InvalidInputException(
                "The area is in longitude and latitude, but the other coordinates are lengths. Project it into their "
                    + "coordinate system (ogr2ogr, with -t_srs)."
            );
        }
    }
}
