using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>
/// The linear model of coregionalization: C(h) = Σ Bₛ ρₛ(h), with a positive semi-definite matrix of sills Bₛ for each
/// structure, as in <c>spherical(sill=[[0.59, 0.35], [0.35, 0.24]], range=897)</c>.
/// </summary>
public sealed class Coregionalization
{
    /// <summary>A cokriging system grows with the cube of this, and a figure with its square.</summary>
    internal const int MostVariables = 16;

    private readonly CovarianceModel[] _direct;

    /// <param name="shapes">The structures, each with a sill of 1.</param>
    /// <param name="sills">Each one's matrix.</param>
    internal Coregionalization(CovarianceStructure[] shapes, double[][][] sills)
    {
        Shapes = shapes;
        Sills = sills;
        Count = Require.Between(sills[0].Length, 1, MostVariables, "The number of variables");
        Total = SymmetricMatrix.Sum(sills);
        for (int variable = 0; variable < Count; variable++)
            Require.Positive(Total[variable][variable], Invariant($"The total sill of variable {variable + 1}"));

        Continuous = Arrays.IndicesWhere(shapes.Length, structure =>
            !shapes[structure].IsNugget && HasVariance(sills[structure])
        );
        int[] nuggets = Arrays.IndicesWhere(shapes.Length, structure => shapes[structure].IsNugget);
        Nugget = SymmetricMatrix.From(Count, (a, b) => nuggets.Sum(structure => sills[structure][a][b]));
        _direct = Arrays.From(Count, DirectOf);
        Pooled = new CovarianceModel(shapes.Zip(sills, (shape, matrix) => shape.WithSill(MeanShareOf(matrix))));
    }

    /// <summary>The number of variables.</summary>
    public int Count { get; }

    /// <summary>The structures, each with a sill of 1.</summary>
    internal CovarianceStructure[] Shapes { get; }

    /// <summary>By structure, and then by two variables.</summary>
    internal double[][][] Sills { get; }

    /// <summary>The structures that correlate distinct points.</summary>
    internal int[] Continuous { get; }

    internal double[][] Nugget { get; }

    /// <summary>The covariances of the variables at one place.</summary>
    internal double[][] Total { get; }

    /// <summary>
    /// The mean of the variables' correlation functions, for what concerns them all, such as a search.
    /// </summary>
    internal CovarianceModel Pooled { get; }

    /// <summary>Whether all cross sills are 0.</summary>
    internal bool IsSeparate => Array.TrueForAll(Sills, SymmetricMatrix.IsDiagonal);

    /// <summary>Reads model text whose sills are matrices.</summary>
    /// <exception cref="InvalidInputException">The text is wrong, or no variables can have those sills.</exception>
    public static Coregionalization Parse(string text) => CoregionSpec.Parse(text).ToModel();

    /// <summary>The covariance of one variable, counted from 0.</summary>
    public CovarianceModel Direct(int variable) => _direct[RequireVariable(variable)];

    /// <summary>The cross semivariance of two variables at a lag, or the direct one if they are the same.</summary>
    public double Variogram(int first, int second, double dx, double dy = 0, double dz = 0)
    {
        RequireVariable(first);
        RequireVariable(second);
        var lag = new Displacement(dx, dy, dz);
        if (lag == default)
            return 0;
        return Nugget[first][second]
            + Continuous.Sum(structure => Sills[structure][first][second] * Shapes[structure].UnitSemivariance(lag));
    }

    /// <summary>The model text, which <see cref="Parse"/> reads back.</summary>
    public override string ToString()
    {
        string TextOf(CovarianceStructure shape, double[][] sills)
        {
            // The sill comes first in a structure's text, and the rest follows as it is without one.
            string rest = (shape.ToSpec() with { Sill = null }).ToString()[shape.Name.Length..];
            string others = rest is ['(', .. var listed] ? $", {listed}" : ")";
            string matrix = Count == 1 ? Invariant($"{sills[0][0]}") : SillMatrix.Format(sills);
            return $"{shape.Name}(sill={matrix}{others}";
        }
        return string.Join(" + ", Shapes.Zip(Sills, TextOf));
    }

    /// <summary>Variables that are independent of each other, each with its own structures.</summary>
    internal static Coregionalization Separate(params CovarianceModel[] models)
    {
        List<CovarianceStructure> shapes = [];
        List<double[][]> sills = [];
        foreach ((int variable, CovarianceModel model) in models.Index())
        {
            foreach (CovarianceStructure structure in model.Structures.Where(structure => structure.Sill > 0))
            {
                shapes.Add(structure.WithSill(1));
                sills.Add(
                    SymmetricMatrix.Diagonal(Arrays.From(models.Length, each => each == variable ? structure.Sill : 0))
                );
            }
        }
        return new Coregionalization([.. shapes], [.. sills]);
    }

    /// <summary>The continuous structures between two variables, as the kernels take them.</summary>
    internal CovarianceTerm[] Kernel(int first, int second)
    {
        IEnumerable<CovarianceTerm> terms = Continuous.Select(structure =>
            Shapes[structure].Kernel with
            {
                Sill = Sills[structure][first][second],
            }
        );
        return [.. terms.Where(term => term.Sill != 0)];
    }

    /// <summary>A continuous structure's correlation, to 1e-12 and from a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double CorrelationAt(int structure, Displacement lag)
    {
        CovarianceTerm term = Shapes[structure].Kernel;
        return term.Profile.Table.At(term.Metric.SquaredLength(lag.X, lag.Y, lag.Z));
    }

    /// <summary>The model of variables that are each multiplied by a factor.</summary>
    internal Coregionalization Scaled(double[] factors) =>
        new(Shapes, Array.ConvertAll(Sills, sills => SymmetricMatrix.Scaled(sills, factors)));

    /// <summary>The model of some of the variables, in the given order.</summary>
    internal Coregionalization Select(int[] variables) =>
        new(Shapes, Array.ConvertAll(Sills, sills => SymmetricMatrix.Select(sills, variables)));

    private static bool HasVariance(double[][] sills) => sills.Where((row, variable) => row[variable] > 0).Any();

    private CovarianceModel DirectOf(int variable) =>
        new(Shapes.Zip(Sills, (shape, sills) => shape.WithSill(sills[variable][variable])));

    private double MeanShareOf(double[][] sills) =>
        Enumerable.Range(0, Count).Average(variable => sills[variable][variable] / Total[variable][variable]);

    private int RequireVariable(int variable) => Require.Between(variable, 0, Count - 1, "The variable");
}
