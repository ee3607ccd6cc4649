using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Each sample's share of the space that is nearest to it. Within the samples' hull on a line or in a plane it is
/// exact. In a given area, in a volume and on the globe it comes from <see cref="ProbedShares"/>.
/// </summary>
internal static class NearestShares
{
    /// <summary>
    /// A hull that is narrower than this share of its length is a line, but for rounding or a surveyor's error.
    /// </summary>
    private const double LeastWidth = 1e-3;

    /// <summary>
    /// Samples all around the globe that come this near to a pole, in degrees, stand for its cap too.
    /// </summary>
    private const double PolarCap = 10;

    /// <summary>Shares that sum to 1. Samples at one place divide its share.</summary>
    /// <param name="points">In metres.</param>
    /// <param name="area">In the coordinates that the points were given in; their convex hull by default.</param>
    /// <param name="strings">The strings that they lie in, if any.</param>
    /// <param name="processor">The threads.</param>
    public static double[] Of(PointSet points, Area? area, SampleStrings? strings, Processor processor)
    {
        var sites = new Sites(new SampleSet(points, new double[points.Count]), PositionCode.Usual, new NoteList());
        double? step = strings is { AreUpright: true } ? strings.Step : null;
        double[] ofSites = sites.Count == 1 ? [1] : OfDistinct(sites.Points, area, step, processor);
        double total = ofSites.Sum();
        return Array.ConvertAll(sites.OfSample, site => ofSites[site] / total / sites.Copies[site]);
    }

    private static double[] OfDistinct(PointSet sites, Area? area, double? step, Processor processor)
    {
        if (area is not null)
            return ProbedShares.Of(sites, area, step, processor);
        var given = (PointSet)sites.AsGiven;
        if (sites.Projection is { IsSphere: true })
            return ProbedShares.Of(sites, AreaOnGlobe(given), step, processor);

        PointCloud cloud = sites.Cloud;
        (double X, double Y)[] hull = Polygons.Hull(cloud.X, cloud.Y);
        double squaredWidth = Math.Pow(cloud.Side(0), 2) + Math.Pow(cloud.Side(1), 2);
        bool hasDepth = cloud.Side(2) > 0;
        if (Polygons.SignedArea(hull) > LeastWidth * squaredWidth)
        {
            return hasDepth
                ? ProbedShares.Of(sites, Area.Hull(given), step, processor)
                : VoronoiAreas.Of(cloud, hull, processor);
        }
        if (squaredWidth == 0)
            return AlongLine(cloud.Z);

        // A profile, or a section through holes, has one coordinate less. A hull's first vertex is one of its ends.
        int end = Enumerable
            .Range(0, cloud.Count)
            .MaxBy(site => Math.Abs(cloud.X[site] - hull[0].X) + Math.Abs(cloud.Y[site] - hull[0].Y));
        double[] along = Arrays.From(cloud.Count, site =>
            double.Hypot(cloud.X[site] - cloud.X[end], cloud.Y[site] - cloud.Y[end])
        );
        return hasDepth ? Of(new PointSet(along, cloud.Z), area: null, strings: null, processor) : AlongLine(along);
    }

    /// <summary>Each place has the stretch halfway to its two neighbors.</summary>
    private static double[] AlongLine(double[] places)
    {
        int[] order = Ranking.Order(places);
        var lengths = new double[places.Length];
        for (int rank = 1; rank < order.Length; rank++)
        {
            double half = (places[order[rank]] - places[order[rank - 1]]) / 2;
            lengths[order[rank - 1]] += half;
            lengths[order[rank]] += half;
        }
        return lengths;
    }

    /// <summary>
    /// The hull in degrees; or the band of the samples' latitudes, if they reach over half of the way around.
    /// </summary>
    private static Area AreaOnGlobe(PointSet degrees)
    {
        (double west, double east) = Earth.SpanOf(degrees.Cloud.X);
        if (east - west <= Earth.FullTurn / 2 && Area.HullIfAny(degrees) is { } hull)
            return hull;

        // The margin gives samples on one parallel a band at all.
        const double Margin = 1e-3;
        (double south, double north) = degrees.Extent(axis: 1);
        south = south < PolarCap - Earth.PoleLatitude ? -Earth.PoleLatitude : south - Margin;
        north = north > Earth.PoleLatitude - PolarCap ? Earth.PoleLatitude : north + Margin;
        bool goesAround = east - west > Earth.FullTurn / 2;
        west = goesAround ? -Earth.FullTurn / 2 : west - Margin;
        east = goesAround ? Earth.FullTurn / 2 : east + Margin;
        return new Area(new Zone("band", [(west, south), (east, south), (east, north), (west, north)]));
    }
}
