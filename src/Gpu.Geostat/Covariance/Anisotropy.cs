using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>Geometric anisotropy, with the angles of GSLIB and gstat, in degrees.</summary>
public sealed record Anisotropy
{
    /// <summary>Ranges a million times apart still leave ten digits of float64 for the shorter one.</summary>
    private const double SmallestRatio = 1e-6;
    private const double LargestRatio = 1e6;

    /// <summary>The defaults are isotropic.</summary>
    /// <param name="azimuth">The major axis, clockwise from north (+y).</param>
    /// <param name="dip">The major axis above the horizontal.</param>
    /// <param name="rake">The turn of the other two axes about the major one.</param>
    /// <param name="minorRatio">The minor range over the major.</param>
    /// <param name="verticalRatio">The third range over the major.</param>
    public Anisotropy(
        double azimuth = 0,
        double dip = 0,
        double rake = 0,
        double minorRatio = 1,
        double verticalRatio = 1
    )
    {
        Azimuth = Require.Finite(azimuth, "azimuth");
        Dip = Require.Finite(dip, "dip");
        Rake = Require.Finite(rake, "rake");
        MinorRatio = Require.Between(minorRatio, SmallestRatio, LargestRatio, "minor_ratio");
        VerticalRatio = Require.Between(verticalRatio, SmallestRatio, LargestRatio, "vertical_ratio");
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

    internal static Anisotropy None { get; } = new();

    /// <summary>The unit vector (east, north, up) of a direction.</summary>
    internal static double[] Direction(double azimuth, double dip)
    {
        double horizontal = Degrees.Cos(dip);
        return [horizontal * Degrees.Sin(azimuth), horizontal * Degrees.Cos(azimuth), Degrees.Sin(dip)];
    }

    /// <summary>
    /// The triangular factor R of the map A = QR onto scaled axes. It measures the same lengths, and keeps a line or a
    /// plane within itself, so lower dimensions get the section through the three-dimensional model.
    /// </summary>
    internal Metric ToMetric(double scale)
    {
        // Row i of A is axisᵢ / |axisᵢ|², which takes the end of that axis to 1.
        double[][] axes = Axes(scale);
        double[] Column(int coordinate) =>
            Array.ConvertAll(axes, axis => axis[coordinate] / Vectors.SquaredLength(axis));
        double[] x = Column(0);
        double[] y = Column(1);
        double[] z = Column(2);

        // Gram–Schmidt on the three columns.
        double xx = Normalize(x);
        double xy = RemoveComponent(x, y);
        double xz = RemoveComponent(x, z);
        double yy = Normalize(y);
        double yz = RemoveComponent(y, z);
        double zz = Normalize(z);
        return new Metric(xx, xy, xz, yy, yz, zz);
    }

    /// <summary>The major, minor and vertical axes, each as long as its own range.</summary>
    internal double[][] Axes(double range)
    {
        double[] major = Direction(Azimuth, Dip);

        // Without rake the minor axis is horizontal, to the left of the major one. The rake turns it upward.
        double[] left = [-Degrees.Cos(Azimuth), Degrees.Sin(Azimuth), 0];
        double[] up = Cross(major, left);
        double[] minor = Arrays.From(3, i => Degrees.Cos(Rake) * left[i] + Degrees.Sin(Rake) * up[i]);
        double[] vertical = Cross(major, minor);

        return
        [
            Vectors.Scaled(major, range),
            Vectors.Scaled(minor, range * MinorRatio),
            Vectors.Scaled(vertical, range * VerticalRatio),
        ];
    }

    private static double[] Cross(double[] a, double[] b)
    {
        double x = a[1] * b[2] - a[2] * b[1];
        double y = a[2] * b[0] - a[0] * b[2];
        double z = a[0] * b[1] - a[1] * b[0];
        return [x, y, z];
    }

    /// <summary>Scales a vector to length 1, and returns the length that it had.</summary>
    private static double Normalize(double[] vector)
    {
        double length = Vectors.Length(vector);
        for (int i = 0; i < vector.Length; i++)
            vector[i] /= length;
        return length;
    }

    /// <summary>Makes a vector perpendicular to a unit vector, and returns how much of that it had.</summary>
    private static double RemoveComponent(double[] unit, double[] vector)
    {
        double overlap = Vectors.Dot(unit, vector);
        Vectors.AddScaled(vector, unit, -overlap);
        return overlap;
    }
}
