using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>The lag classes of one variable or of two, as weighted equations in each structure's sill.</summary>
/// <param name="First">A variable.</param>
/// <param name="Second">The same or another.</param>
/// <param name="Columns">By structure, its weighted semivariance in each class for a sill of 1.</param>
/// <param name="Target">The weighted estimates. The weights sum to 1.</param>
internal sealed record SillEquations(int First, int Second, double[][] Columns, double[] Target);

/// <summary>
/// The positive semi-definite sills that fit direct and cross variograms best, by Goulard and Voltz's (1992) iteration.
/// Each structure in turn takes a step toward its least squares given the others, and its negative eigenvalues become
/// 0. Where all variograms have the same classes, the step is exact; otherwise it is that of the steepest.
/// </summary>
internal static class GoulardVoltz
{
    private const int MostRounds = 1000;

    /// <summary>Sills are of order 1, and are rounded to six digits in the end.</summary>
    private const double Tolerance = 1e-7;

    /// <param name="equations">One for each variable, and for each pair.</param>
    /// <param name="given">By structure, the sills that stay as they are; null for those to fit.</param>
    /// <param name="variables">Their number.</param>
    public static double[][][] Fit(SillEquations[] equations, double[][]?[] given, int variables)
    {
        int structures = given.Length;
        double[][][] sills = Array.ConvertAll(given, matrix => matrix ?? Arrays.Zeros(variables, variables));
        int[] free = Arrays.IndicesWhere(structures, structure => given[structure] is null);

        // The normal equations hold all that the rounds need.
        double[][][] products = Array.ConvertAll(equations, own =>
            SymmetricMatrix.From(structures, (s, t) => Vectors.Dot(own.Columns[s], own.Columns[t]))
        );
        double[][] pulls = Array.ConvertAll(equations, own =>
            Array.ConvertAll(own.Columns, column => Vectors.Dot(column, own.Target))
        );

        double Step(int structure)
        {
            double steepest = products.Max(own => own[structure][structure]) + Tiny.Value;
            double[][] moved = Arrays.Zeros(variables, variables);
            foreach ((int index, (int a, int b, _, _)) in equations.Index())
            {
                double slope = pulls[index][structure];
                for (int other = 0; other < structures; other++)
                    slope -= products[index][structure][other] * sills[other][a][b];
                moved[a][b] = sills[structure][a][b] + slope / steepest;
                moved[b][a] = moved[a][b];
            }

            double[][] before = sills[structure];
            sills[structure] = SymmetricMatrix.IsPositiveDefinite(moved)
                ? moved
                : SymmetricMatrix.WithEigenvalues(moved, value => Math.Max(0, value));
            return equations.Max(own =>
                Math.Abs(sills[structure][own.First][own.Second] - before[own.First][own.Second])
            );
        }

        for (int round = 0; round < MostRounds; round++)
        {
            if (Array.ConvertAll(free, Step).DefaultIfEmpty().Max() < Tolerance)
                break;
        }
        return sills;
    }
}
