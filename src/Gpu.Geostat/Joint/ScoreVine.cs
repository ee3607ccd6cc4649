using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// A canonical vine of Bernstein pair copulas (Aas and others 2009) on the normal scores y of some columns. It maps
/// them to independent standard scores w and back (Rosenblatt 1952). w₀ is y₀, and each later column is freed of w₀,
/// then of w₁, and so on, by one <see cref="ConditionalTable"/> each.
/// </summary>
internal sealed class ScoreVine
{
    /// <summary>
    /// Degree m shrinks Spearman's rho by about 2 / m of itself, which is here under 1 %. A higher one would follow the
    /// noise of the rows, and make maps rough.
    /// </summary>
    public const int UsualDegree = 300;

    public const int MostDegree = 1000;

    /// <summary>Fewer rows show no shape that a correlation would not.</summary>
    public const int FewestRows = 20;

    /// <summary>By column, and then by each earlier one.</summary>
    private readonly ConditionalTable[][] _tables;

    /// <param name="columns">The scores of the rows that have every column.</param>
    /// <param name="weights">Those rows' weights.</param>
    /// <param name="degree">That of every pair.</param>
    public ScoreVine(double[][] columns, double[] weights, int degree)
    {
        Columns = columns;
        Weights = weights;
        Degree = Require.Between(degree, 1, MostDegree, "The degree of the Bernstein copula");
        bool hasOneLength = Array.TrueForAll(columns, column => column.Length == weights.Length);
        if (!hasOneLength || weights.Length == 0 || !weights.All(weight => weight > 0))
        {
            throw new InvalidInputException(
                "A Bernstein copula needs columns of one length, and a positive weight for each row. Fit it again."
            );
        }

        double[][] freed = [.. columns];
        _tables = Arrays.From(columns.Length, column => new ConditionalTable[column]);
        for (int column = 1; column < columns.Length; column++)
        {
            for (int earlier = 0; earlier < column; earlier++)
            {
                var table = new ConditionalTable(freed[earlier], freed[column], weights, degree);
                _tables[column][earlier] = table;
                freed[column] =
                [
                    .. freed[earlier].Zip(freed[column], (given, score) => table.Innovation(given, score).Innovation),
                ];
            }
        }
    }

    public double[][] Columns { get; }

    public double[] Weights { get; }

    public int Degree { get; }

    /// <summary>The table that frees a column of an earlier one.</summary>
    public ConditionalTable TableOf(int column, int earlier) => _tables[column][earlier];

    /// <summary>A column's y from the w of all columns up to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Score(int column, ReadOnlySpan<double> independent)
    {
        float score = (float)independent[column];
        for (int earlier = column - 1; earlier >= 0; earlier--)
            score = _tables[column][earlier].Quantile((float)independent[earlier], score);
        return score;
    }

    /// <summary>A column's w from its y and the earlier columns' w, and ∂w/∂y.</summary>
    public (double Independent, double Slope) Independent(int column, double score, ReadOnlySpan<double> earlier)
    {
        double slope = 1;
        for (int other = 0; other < column; other++)
        {
            (score, double ofStep) = _tables[column][other].Innovation(earlier[other], score);
            slope *= ofStep;
        }
        return (score, slope);
    }
}
