using Gpu.Geostat.Fractures;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Our figures as NetTopologySuite's, whose geometry is the reference.</summary>
internal static class Shapes
{
    public static LineString AsLine(this Segment segment) =>
        new([new Coordinate(segment.X0, segment.Y0), new Coordinate(segment.X1, segment.Y1)]);

    public static (double X, double Y)[] Rectangle(double west, double south, double east, double north) =>
        [(west, south), (east, south), (east, north), (west, north)];

    /// <summary>
    /// A ring that is not convex and does not cross itself, between a radius and twice that from its center.
    /// </summary>
    public static (double X, double Y)[] Star(double x, double y, double radius, Random random)
    {
        const int Vertices = 9;
        (double X, double Y) Vertex(int index)
        {
            double distance = radius * (1 + random.NextDouble());
            (double sine, double cosine) = double.SinCosPi(2 * (index + 0.5 * random.NextDouble()) / Vertices);
            return (x + distance * cosine, y + distance * sine);
        }
        return Data.Many(Vertices, Vertex);
    }

    /// <summary>GeoJSON with a polygon for each list of rings, named p0, p1 and so on.</summary>
    public static string GeoJson(string? system, params IEnumerable<(double X, double Y)[][]> polygons)
    {
        static string RingText((double X, double Y)[] ring) =>
            $"[{string.Join(',', ring.Append(ring[0]).Select(vertex => Invariant($"[{vertex.X},{vertex.Y}]")))}]";
        static string FeatureText((double X, double Y)[][] rings, int index) =>
            $$$"""{"type":"Feature","properties":{"name":"p{{{index}}}"},"geometry":{"type":"Polygon","coordinates":[{{{string.Join(',', rings.Select(RingText))}}}]}}""";
        string crs = system is null ? "" : $$$""" "crs":{"type":"name","properties":{"name":"{{{system}}}"}},""";
        return $$"""{"type":"FeatureCollection",{{crs}}"features":[{{string.Join(',', polygons.Select(FeatureText))}}]}""";
    }

    public static LinearRing AsRing(this (double X, double Y)[] vertices) =>
        new([.. vertices.Append(vertices[0]).Select(vertex => new Coordinate(vertex.X, vertex.Y))]);

    /// <summary>Segments of any azimuth and of lengths up to a limit, whose centers are uniform in a box.</summary>
    public static Segment[] Scattered(int count, Box box, double longest, int seed = 1)
    {
        var random = new Random(seed);
        Segment Next(int _)
        {
            double x = box.West + box.Width * random.NextDouble();
            double y = box.South + box.Height * random.NextDouble();
            return Segment.Centered(x, y, azimuth: 360 * random.NextDouble(), longest * random.NextDouble());
        }

        return Data.Many(count, Next);
    }

    public static FractureNetwork NetworkOf(IEnumerable<Segment> segments, Window? window = null) =>
        new(segments.Select(each => new FractureTrace([(each.X0, each.Y0), (each.X1, each.Y1)])), window);
}
