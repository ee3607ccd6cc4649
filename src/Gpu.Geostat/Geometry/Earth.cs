using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// The figure of the Earth: the ellipsoid WGS 84, and its mean sphere. Angles are degrees, and lengths metres.
/// </summary>
internal static class Earth
{
    public const double MeanRadius = 6_371_008.8;
    public const double FullTurn = 360;
    public const double PoleLatitude = 90;

    private const double EquatorialRadius = 6_378_137;
    private const double Flattening = 1 / 298.257223563;
    private const double SquaredEccentricity = Flattening * (2 - Flattening);
    private const double RadiansPerDegree = Math.PI / 180;

    /// <summary>
    /// Longitudes are read across the date line, or across Greenwich, if they then span less than this share.
    /// </summary>
    private const double MuchNarrower = 2.0 / 3;

    /// <summary>The length of a degree of longitude: N cos φ per radian.</summary>
    public static double EastPerDegree(double latitude) =>
        RadiansPerDegree * AcrossRadius(latitude) * Degrees.Cos(latitude);

    /// <summary>The length of a degree of latitude: N³ (1 − e²) / a² per radian.</summary>
    public static double NorthPerDegree(double latitude)
    {
        double across = AcrossRadius(latitude);
        double meridional = across * Math.Pow(across / EquatorialRadius, 2) * (1 - SquaredEccentricity);
        return RadiansPerDegree * meridional;
    }

    /// <summary>
    /// The unit vector that points up. It is the same for every way to write one place, the poles included.
    /// </summary>
    public static Displacement Up(double longitude, double latitude)
    {
        double reduced = Math.IEEERemainder(longitude, FullTurn);
        double fromAxis = Degrees.Cos(latitude);
        return new Displacement(
            fromAxis * Degrees.Cos(reduced),
            fromAxis * Degrees.Sin(reduced),
            Degrees.Sin(latitude)
        );
    }

    /// <summary>A place on the ellipsoid, from the Earth's center.</summary>
    public static Displacement OnEllipsoid(double longitude, double latitude)
    {
        Displacement scaled = Up(longitude, latitude).Times(AcrossRadius(latitude));
        return scaled with { Z = scaled.Z * (1 - SquaredEccentricity) };
    }

    /// <summary>The area of a cell of a grid in degrees, cut off at the poles.</summary>
    public static double CellArea(double latitude, double width, double height)
    {
        double south = Math.Max(-PoleLatitude, latitude - height / 2);
        double north = Math.Min(PoleLatitude, latitude + height / 2);
        return RadiansPerDegree * width * (ZoneArea(north) - ZoneArea(south));
    }

    /// <summary>The same meridian, within half a turn of another.</summary>
    public static double Near(double longitude, double other) =>
        longitude - FullTurn * Math.Round((longitude - other) / FullTurn);

    /// <summary>The stretch that some longitudes cover. Across the date line it ends beyond 180°.</summary>
    public static Interval SpanOf(IEnumerable<double> longitudes)
    {
        double[] sorted = Sorted.Copy(longitudes);
        var asGiven = new Interval(sorted[0], sorted[^1]);
        if (sorted.Length < 2)
            return asGiven;

        // The other way round starts after the widest gap, and ends before it.
        int start = Enumerable.Range(1, sorted.Length - 1).MaxBy(next => sorted[next] - sorted[next - 1]);
        double otherWay = sorted[start - 1] + FullTurn - sorted[start];
        if (otherWay < 0 || otherWay >= MuchNarrower * (asGiven.High - asGiven.Low))
            return asGiven;
        double west = Near(sorted[start], other: 0);
        return new Interval(west, west + otherWay);
    }

    /// <summary>N, the radius of curvature across the meridian.</summary>
    private static double AcrossRadius(double latitude) =>
        EquatorialRadius / Math.Sqrt(1 - SquaredEccentricity * Math.Pow(Degrees.Sin(latitude), 2));

    /// <summary>
    /// The area from the equator to a latitude, per radian of longitude: ½ b² (s / (1 − e² s²) + artanh(e s) / e), with
    /// s = sin φ.
    /// </summary>
    private static double ZoneArea(double latitude)
    {
        double sine = Degrees.Sin(latitude);
        double eccentricity = Math.Sqrt(SquaredEccentricity);
        double squaredPolarRadius = EquatorialRadius * EquatorialRadius * (1 - SquaredEccentricity);
        double rational = sine / (1 - SquaredEccentricity * sine * sine);
        return squaredPolarRadius / 2 * (rational + Math.Atanh(eccentricity * sine) / eccentricity);
    }
}
