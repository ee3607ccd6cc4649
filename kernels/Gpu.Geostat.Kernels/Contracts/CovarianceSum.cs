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

    public Metric Inverse =>
        new(
            XX: 1 / XX,
            XY: -XY / (XX * YY),
            XZ: (XY * YZ - XZ * YY) / (XX * YY * ZZ),
            YY: 1 / YY,
            YZ: -YZ / (YY * ZZ),
            ZZ: 1 / ZZ
        );

    /// <summary>Another map, and then this one.</summary>
    public Metric After(Metric first) =>
        new(
            XX: XX * first.XX,
            XY: XX * first.XY + XY * first.YY,
            XZ: XX * first.XZ + XY * first.YZ + XZ * first.ZZ,
            YY: YY * first.YY,
            YZ: YY * first.YZ + YZ * first.ZZ,
            ZZ: ZZ * first.ZZ
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y, double Z) Apply(double x, double y, double z) =>
        (XX * x + XY * y + XZ * z, YY * y + YZ * z, ZZ * z);

    public double SquaredLength(double x, double y, double z)
    {
        (double u, double v, double w) = Apply(x, y, z);
        return u * u + v * v + w * w;
    }

    /// <summary>The smallest box along the axes that holds the image of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BoundingBox Apply(in BoundingBox box)
    {
        (double x, double y, double z) = Apply(box.Middle(0), box.Middle(1), box.Middle(2));
        double halfX = Math.Abs(XX) * box.Half(0) + Math.Abs(XY) * box.Half(1) + Math.Abs(XZ) * box.Half(2);
        double halfY = Math.Abs(YY) * box.Half(1) + Math.Abs(YZ) * box.Half(2);
        double halfZ = Math.Abs(ZZ) * box.Half(2);
        return new BoundingBox(x - halfX, x + halfX, y - halfY, y + halfY, z - halfZ, z + halfZ);
    }

    /// <summary>The lengths of the images of half of a box's edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Displacement HalfEdges(in BoundingBox box) =>
        new(
            box.Half(0) * Math.Abs(XX),
            box.Half(1) * Math.Sqrt(XY * XY + YY * YY),
            box.Half(2) * Math.Sqrt(XZ * XZ + YZ * YZ + ZZ * ZZ)
        );
}

/// <summary>One continuous structure of a covariance.</summary>
internal sealed record CovarianceTerm(double Sill, Metric Metric, RadialProfile Profile);

/// <summary>Dual kriging: realization r gets Σᵢ Weights[r][i] · C(x − Sites[i]).</summary>
internal record CovarianceSum(CovarianceTerm[] Covariance, PointCloud Sites, double[][] Weights);
