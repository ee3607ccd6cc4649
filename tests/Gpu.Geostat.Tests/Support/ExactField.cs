using Gpu.Geostat.Geometry;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Support;

/// <summary>
/// Gaussian values that owe nothing to the product: MathNet factors their covariances, and draws them.
/// </summary>
internal sealed class ExactField(int count, Func<int, int, double> covariance)
{
    private readonly Matrix<double> _factor = Matrix<double>.Build.Dense(count, count, covariance).Cholesky().Factor;

    public static double Spherical(double r) => r < 1 ? 1 - 1.5 * r + 0.5 * r * r * r : 0;

    /// <summary>A unit sill, of which a share is nugget, and the rest spherical with one range for each axis.</summary>
    public static ExactField At(PointSet points, double nugget, params double[] ranges)
    {
        double Squared(int axis, int a, int b) =>
            Math.Pow((points.Coordinate(a, axis) - points.Coordinate(b, axis)) / ranges[axis % ranges.Length], 2);
        double Covariance(int a, int b) =>
            a == b
                ? 1
                : (1 - nugget)
                    * Spherical(Math.Sqrt(Enumerable.Range(0, points.Dimension).Sum(axis => Squared(axis, a, b))));
        return new ExactField((int)points.Count, Covariance);
    }

    public double[] Draw(int seed) => Draw(new Random(seed));

    public double[] Draw(Random random) => [.. _factor * Vector<double>.Build.Random(count, new Normal(0, 1, random))];
}
