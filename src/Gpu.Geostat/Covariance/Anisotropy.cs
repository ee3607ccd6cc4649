using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Covariance;

/// <summary>Geometric anisotropy, with the angles of GSLIB and gstat, in degrees.</summary>
public sealed record Anisotropy
{
    /// <summary>The defaults are isotropic.</summary>
    /// <param name="azimuth">The major axis, clockwise from north (+y).</param>
    /// <param name="dip">The major axis above the horizontal.</param>
    /// <param name="rake">The turn of the other two axes about the major one.</param>
    /// <param name="minorRatio">The minor range over the major.</param>
    /// <param name="verticalRatio">The third range over the major.</param>
    public Anisotropy(double azimuth = 0, double dip = 0, double rake = 0, double minorRatio = 1, double verticalRatio = 1)
    {
        (Azimuth, Dip, Rake) = (Require.Finite(azimuth, "azimuth"), Require.Finite(dip, "dip"), Require.Finite(rake, "rake"));
        (MinorRatio, VerticalRatio) = (Require.Between(minorRatio, 1e-6, 1e6, "minor_ratio"), Require.Between(verticalRatio, 1e-6, 1e6, "vertical_ratio"));
    }

    /// <summary>The major axis, clockwise from north.</summary>
    public double Azimuth { get; }

    /// <summary>The major axis above the horizontal.</summary>
    public double Dip { get; }

    /// <summary>The turn about the major axis.</summary>
    public double Rake { get; }

    /// <summary>The minor range over the major.</summary>
    public double MinorRatio { get; }

    /// <summary>The third range over the major.</summary>
    public double VerticalRatio { get; }

    /// <summary>The unit vector of a direction.</summary>
    internal static double[] Direction(double azimuth, double dip) =>
        [double.CosPi(dip / 180) * double.SinPi(azimuth / 180), double.CosPi(dip / 180) * double.CosPi(azimuth / 180), double.SinPi(dip / 180)];

    /// <summary>
    /// The triangular factor R of the map A = QR onto scaled axes. It measures the same lengths, and keeps a line or a
    /// plane within itself, so lower dimensions get the section through the three-dimensional model.
    /// </summary>
    internal Metric ToMetric(double scale)
    {
        double[] Column(int coordinate) => Array.ConvertAll(Axes(scale), axis => axis[coordinate] / Sample.Dot(axis, axis));
        double[] x = Column(0), y = Column(1), z = Column(2);
        double xx = Normalize(x), xy = Remove(x, y), xz = Remove(x, z), yy = Normalize(y), yz = Remove(y, z);
        return new(xx, xy, xz, yy, yz, Normalize(z));
    }

    /// <summary>The major, minor and vertical axes, each as long as its own range.</summary>
    internal double[][] Axes(double range)
    {
        double[] major = Direction(Azimuth, Dip), side = [-double.CosPi(Azimuth / 180), double.SinPi(Azimuth / 180), 0], up = Cross(major, side);
        double[] minor = [.. side.Zip(up, (s, u) => double.CosPi(Rake / 180) * s + double.SinPi(Rake / 180) * u)];
        static double[] Times(double[] unit, double length) => Array.ConvertAll(unit, c => c * length);
        return [Times(major, range), Times(minor, range * MinorRatio), Times(Cross(major, minor), range * VerticalRatio)];
    }

    private static double[] Cross(double[] a, double[] b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

    private static double Normalize(double[] vector)
    {
        double length = Math.Sqrt(Sample.Dot(vector, vector));
        for (int i = 0; i < 3; i++)
            vector[i] /= length;
        return length;
    }

    private static double Remove(double[] unit, double[] vector)
    {
        double overlap = Sample.Dot(unit, vector);
        Sample.AddScaled(vector, unit, -overlap);
        return overlap;
    }
}
