using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>The direct and cross sills of one structure, such as <c>[[0.59, 0.35], [0.35, 0.24]]</c>.</summary>
internal static class SillMatrix
{
    public const string Example = "[[0.59, 0.35], [0.35, 0.24]]";

    /// <summary>What rounding in float64 can do to a correlation, or to an eigenvalue of some.</summary>
    private const double RoundingError = 1e-12;

    /// <summary>Products of two sills within this limit stay far inside float64.</summary>
    private const double Largest = 1e60;

    public static string Format(double[][] sills)
    {
        static string Row(double[] row) => $"[{string.Join(", ", row.Select(sill => Invariant($"{sill}")))}]";
        return $"[{string.Join(", ", sills.Select(Row))}]";
    }

    /// <summary>
    /// Refuses sills that no variables can have. They are judged as correlations, whatever their units.
    /// </summary>
    public static void RequireValid(double[][] sills, string structure)
    {
        if (Array.Exists(sills, row => row.Length != sills.Length))
        {
            throw new InvalidInputException(
                $"The sills of {structure} are not a square matrix. Give a row and a column for each variable, like "
                    + $"{Example}."
            );
        }

        for (int row = 0; row < sills.Length; row++)
        {
            Require.NonNegative(sills[row][row], Invariant($"The sill of {structure} for variable {row + 1}"));
            Require.Between(sills[row][row], 0, Largest, Invariant($"The sill of {structure} for variable {row + 1}"));
            for (int column = 0; column < row; column++)
                RequireValidPair(sills, row, column, structure);
        }

        double smallest = SymmetricMatrix.SmallestEigenvalue(SymmetricMatrix.Correlations(sills));
        if (smallest < -RoundingError)
        {
            throw InvalidInputException.Because(
                $"The sills of {structure} are not positive semi-definite: their correlations have the eigenvalue "
                    + $"{smallest:G3}, so some sum of the variables would have a negative variance. Weaken the cross "
                    + $"sills, or leave the sills to a fit."
            );
        }
    }

    private static void RequireValidPair(double[][] sills, int row, int column, string structure)
    {
        double cross = sills[row][column];
        double most = Math.Sqrt(sills[row][row] * sills[column][column]);
        if (Math.Abs(cross - sills[column][row]) > RoundingError * most)
        {
            throw InvalidInputException.Because(
                $"The sills of {structure} are not symmetric: row {column + 1}, column {row + 1} is "
                    + $"{sills[column][row]}, but row {row + 1}, column {column + 1} is {cross}. Give both the same."
            );
        }
        if (Math.Abs(cross) > (1 + RoundingError) * most)
        {
            throw InvalidInputException.Because(
                $"The sills of {structure} are not positive semi-definite: the cross sill of variables {column + 1} "
                    + $"and {row + 1} is {cross}, which is a correlation beyond 1. Keep it within ±{most:G6}, the "
                    + $"root of the product of their own sills."
            );
        }
    }
}
