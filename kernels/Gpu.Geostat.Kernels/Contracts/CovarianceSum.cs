namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>An upper-triangular map from a lag to the space where a structure is isotropic with scale 1.</summary>
internal readonly record struct Metric(double XX, double XY, double XZ, double YY, double YZ, double ZZ)
{
    public static Metric Identity => new(1, 0, 0, 1, 0, 1);

    public (double X, double Y, double Z) Apply(double x, double y, double z) => (XX * x + XY * y + XZ * z, YY * y + YZ * z, ZZ * z);

    public double SquaredLength(double x, double y, double z)
    {
        (x, y, z) = Apply(x, y, z);
        return x * x + y * y + z * z;
    }
}

/// <summary>One continuous structure of a covariance.</summary>
internal sealed record CovarianceTerm(double Sill, Metric Metric, RadialProfile Profile);

/// <summary>Dual kriging: realization r gets Σᵢ Weights[r][i] · C(x − Sites[i]).</summary>
internal sealed record CovarianceSum(CovarianceTerm[] Covariance, PointCloud Sites, double[][] Weights);
