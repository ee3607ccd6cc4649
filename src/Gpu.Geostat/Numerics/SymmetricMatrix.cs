using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gpu.Geostat.Numerics;

/// <summary>Small symmetric matrices, row by row.</summary>
internal static class SymmetricMatrix
{
    /// <summary>A variable that keeps less of its variance, given the earlier ones, is determined by them.</summary>
    private const double LeastNewShare = 1e-12;

    public static double[][] From(int size, Func<int, int, double> entry) =>
        Arrays.From(size, row => Arrays.From(size, column => entry(row, column)));

    public static double[][] Diagonal(double[] entries) =>
        From(entries.Length, (row, column) => row == column ? entries[row] : 0);

    public static double[][] Sum(IReadOnlyList<double[][]> matrices) =>
        From(matrices[0].Length, (row, column) => matrices.Sum(matrix => matrix[row][column]));

    /// <summary>The covariances of variables that are each multiplied by a factor.</summary>
    public static double[][] Scaled(double[][] matrix, double[] factors) =>
        From(matrix.Length, (row, column) => matrix[row][column] * (factors[row] * factors[column]));

    /// <summary>With 1 on the diagonal, but for a variable that has no variance.</summary>
    public static double[][] Correlations(double[][] matrix)
    {
        double PerSd(int row) => matrix[row][row] > 0 ? 1 / Math.Sqrt(matrix[row][row]) : 1;

        return Scaled(matrix, Arrays.From(matrix.Length, PerSd));
    }

    /// <summary>Some of the rows and the same columns, in the given order.</summary>
    public static double[][] Select(double[][] matrix, int[] indices) =>
        From(indices.Length, (row, column) => matrix[indices[row]][indices[column]]);

    public static bool IsDiagonal(double[][] matrix) =>
        matrix.Index().All(row => Array.TrueForAll(row.Item[..row.Index], entry => entry == 0));

    public static bool IsPositiveDefinite(double[][] matrix) =>
        Factor(matrix).Index().All(row => row.Item[row.Index] > 0);

    public static double SmallestEigenvalue(double[][] matrix) =>
        Decomposed(matrix).EigenValues.Min(value => value.Real);

    /// <summary>The matrix with the same eigenvectors, and a function of each eigenvalue.</summary>
    public static double[][] WithEigenvalues(double[][] matrix, Func<double, double> change)
    {
        Evd<double> parts = Decomposed(matrix);
        double[] values = [.. parts.EigenValues.Select(value => change(value.Real))];
        double[][] vectors = parts.EigenVectors.ToRowArrays();
        return From(matrix.Length, (row, column) =>
            values.Select((value, i) => vectors[row][i] * vectors[column][i] * value).Sum()
        );
    }

    /// <summary>A · B · A.</summary>
    public static double[][] Between(double[][] outer, double[][] inner)
    {
        Matrix<double> sides = Matrix<double>.Build.DenseOfRowArrays(outer);
        Matrix<double> product = sides * Matrix<double>.Build.DenseOfRowArrays(inner) * sides;
        return From(outer.Length, (row, column) => (product[row, column] + product[column, row]) / 2);
    }

    /// <summary>
    /// The lower triangle A with AAᵀ = the matrix. That may be singular, as a library's Cholesky factor does not allow:
    /// a variable that the earlier ones determine gets a column of zeros.
    /// </summary>
    public static double[][] Factor(double[][] matrix)
    {
        double[][] factor = Arrays.Zeros(matrix.Length, matrix.Length);
        for (int column = 0; column < matrix.Length; column++)
        {
            double own = matrix[column][column] - Vectors.SquaredLength(factor[column]);
            if (own <= LeastNewShare * Math.Abs(matrix[column][column]))
                continue;

            factor[column][column] = Math.Sqrt(own);
            for (int row = column + 1; row < matrix.Length; row++)
            {
                double explained = Vectors.Dot(factor[row].AsSpan(0, column), factor[column]);
                factor[row][column] = (matrix[row][column] - explained) / factor[column][column];
            }
        }
        return factor;
    }

    private static Evd<double> Decomposed(double[][] matrix) =>
        Matrix<double>.Build.DenseOfRowArrays(matrix).Evd(Symmetricity.Symmetric);
}
