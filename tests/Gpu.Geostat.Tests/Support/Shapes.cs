using Gpu.Geostat.Fractures;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Our figures as NetTopologySuite's, whose geometry is the reference.</summary>
internal static class Shapes
{
    public static LineString AsLine(this Segment segment) =>
        new([new Coordinate(segment.X0, segment.Y0), new Coordinate(segment.X1, segment.Y1)]);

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
