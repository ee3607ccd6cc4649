using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Kernels.Algebra;

public class CholeskyFactorTests
{
    private const double Diagonal = 0.1;

    /// <summary>The sizes lie around one panel of 24 rows, and beyond one and two sweeps of four panels.</summary>
    [Test]
    public void ItReproducesItsMatrixAndSolves([Values(1, 23, 24, 25, 97, 211)] int size, [Values] bool wide)
    {
        var processor = new Processor(2, wide);
        CovarianceSum sum = Synthetic.Residual(size, realizations: 1);
        double[] vector = sum.Weights[0];
        Matrix<double> matrix = Matrix<double>.Build.Dense(size, size, (i, j) => Entry(sum, i, j));

        var factor = CholeskyFactor.Create(processor, size);
        factor.Fill(processor, sum.Covariance, sum.Sites, _ => Diagonal);
        Assert.That(factor.Factor(processor, smallestPivot: 0), Is.True);

        Matrix<double> lower = Matrix<double>.Build.Dense(size, size, (i, j) => j <= i ? factor[i, j] : 0);
        Vector<double> solution = Vector<double>.Build.DenseOfArray(factor.Solve(vector));
        Expect.AllBelow((lower * lower.Transpose() - matrix).Enumerate().Select(Math.Abs), 1e-11);
        Assert.That((matrix * solution).ToArray(), Is.EqualTo(vector).Within(1e-10));
        Assert.That(factor.Color(factor.Whiten(vector)), Is.EqualTo(vector).Within(1e-12));
        Assert.That(factor.LogDeterminant, Is.EqualTo(matrix.Cholesky().DeterminantLn).Within(1e-9));
    }

    [Test]
    public void AnIndefiniteMatrixIsRefused()
    {
        // Its least eigenvalue is 1 − 29 × 0.036, just below 0.
        var factor = CholeskyFactor.Create(Processor.Default, 30);
        factor.Fill(Processor.Default, (i, j) => i == j ? 1 : -0.036);
        Assert.That(factor.Factor(Processor.Default, smallestPivot: 0), Is.False);
    }

    private static double Entry(CovarianceSum sum, int i, int j)
    {
        double dx = sum.Sites.X[i] - sum.Sites.X[j];
        double dy = sum.Sites.Y[i] - sum.Sites.Y[j];
        double dz = sum.Sites.Z[i] - sum.Sites.Z[j];
        double Covariance(CovarianceTerm term) =>
            term.Sill * term.Profile.Exact(Math.Sqrt(term.Metric.SquaredLength(dx, dy, dz)));
        return sum.Covariance.Sum(Covariance) + (i == j ? Diagonal : 0);
    }
}
