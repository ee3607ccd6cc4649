namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// A map from a lag to the space where a structure is isotropic with scale 1:
/// <code>
/// | XX XY XZ |
/// |  0 YY YZ |
/// |  0  0 ZZ |
/// </code>
/// </summary>
internal readonly record struct Metric(double XX, double XY, double XZ, double YY, double YZ, double ZZ)
{
    public static Metric Identity => new(XX: 1, XY: 0, XZ: 0, YY: 1, YZ: 0, ZZ: 1);

    public (double X, double Y, double Z) Apply(double x, double y, double z) =>
        (XX * x + XY * y + XZ * z, YY * y + YZ * z, ZZ * z);

    public double SquaredLength(double x, double y, double z)
    {
        (double u, double v, double w) = Apply(x, y, z);
        return u * u + v * v + w * w;
    }
}

/// <summary>One continuous structure of a covariance.</summary>
internal sealed record CovarianceTerm(double Sill, Metric Metric, RadialProfile Profile);

/// <summary>Dual kriging: realization r gets Σᵢ Weights[r][i] · C(x − Sites[i]).</summary>
internal sealed record CovarianceSum(CovarianceTerm[] Covariance, PointCloud Sites, double[][] Weights);
