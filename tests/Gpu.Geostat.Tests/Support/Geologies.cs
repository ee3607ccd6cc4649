using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Support;

/// <summary>The class at a place.</summary>
internal delegate string Geology(double x, double y);

/// <summary>Maps of classes on a square of 1,000 that no Gaussian field made.</summary>
internal static class Geologies
{
    public const double Side = 1000;

    /// <summary>Voronoi cells, each with a random class.</summary>
    public static Geology Mosaic(int seed)
    {
        Reading[] centers = Readings.At(Data.Scattered(100, Side, seed), variables: 1);
        string[] classes = new Random(-seed - 7).GetItems(
            ["clay", "clay", "clay", "sand", "sand", "silt", "gravel"],
            100
        );
        return (x, y) =>
            classes[centers.Index().MinBy(center => double.Hypot(center.Item.X - x, center.Item.Y - y)).Index];
    }

    /// <summary>Winding channels, which a levee always parts from the plain.</summary>
    public static Geology Channels(int seed)
    {
        Reading[] starts = Readings.At(Data.Scattered(5, Side, seed), variables: 1);
        return (x, y) =>
            starts.Min(start => Math.Abs(y - start.Y - 45 * Math.Sin((x - start.X) / 70))) switch
            {
                < 22 => "channel",
                < 48 => "levee",
                _ => "plain",
            };
    }

    public static ClassSamples At(this Geology geology, PointSet points) =>
        new(points, [.. points.Axis(0).Zip(points.Axis(1), (x, y) => geology(x, y))]);

    public static string ToCsv(this ClassSamples samples)
    {
        PointSet points = samples.Codes.Points;
        string RowOf(int sample)
        {
            string name = samples.Classes[samples.CodeOf(sample)];
            return Invariant($"{points.Coordinate(sample, 0)},{points.Coordinate(sample, 1)},{name}");
        }

        return string.Join('\n', ["x,y,rock", .. Data.Many(samples.Codes.Count, RowOf), ""]);
    }
}
