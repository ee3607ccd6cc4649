using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>One rank given another, row by row. Each function takes the given ranks first.</summary>
/// <param name="Cdf">P(V ≤ v | U = u) = ∂C / ∂u.</param>
/// <param name="Inverse">The v at which that has some probability.</param>
internal sealed record Conditional(Func<double[], double[], double[]> Cdf, Func<double[], double[], double[]> Inverse);

/// <summary>A pair's copula: its right column given its left one, and the other way round.</summary>
internal sealed record VinePair(Conditional Forward, Conditional Backward);

/// <summary>
/// A D-vine (Aas and others 2009) of pair copulas along the columns' order. The pair (i, j) joins columns i
/// and j given those between them; a chain keeps only neighbors, and takes the rest as conditionally independent.
/// </summary>
/// <remarks>
/// In a table of conditional ranks, entry [a, b] is column a's rank given the columns from its neighbor up to b, in
/// either direction. So [a, a] is its plain rank, and [2, 0] its rank given columns 1 and 0.
/// </remarks>
internal sealed class Vine
{
    /// <summary>Entry [a, b] is b's variable given a's. Null is independence.</summary>
    private readonly Conditional?[,] _pairs;
    private readonly int _columns;

    /// <param name="ranks">The data.</param>
    /// <param name="isChain">Whether to stop after the first tree.</param>
    /// <param name="fit">The copula of a pair's ranks, given the two columns' numbers.</param>
    public Vine(EmpiricalCopula ranks, bool isChain, Func<EmpiricalCopula, int, int, VinePair> fit)
    {
        _columns = ranks.Dimension;
        _pairs = new Conditional?[_columns, _columns];
        var conditional = new double[_columns, _columns][];
        for (int column = 0; column < _columns; column++)
            conditional[column, column] = ranks.Uniform(column);

        // Tree by tree, the pairs lie farther apart.
        int widestSpan = isChain ? 1 : _columns - 1;
        for (int span = 1; span <= widestSpan; span++)
        {
            for (int left = 0; left + span < _columns; left++)
            {
                int right = left + span;
                var pair = new EmpiricalCopula(conditional[left, right - 1], conditional[right, left + 1]);
                VinePair fitted = fit(pair, left, right);
                _pairs[left, right] = fitted.Forward;
                _pairs[right, left] = fitted.Backward;
                if (span == widestSpan)
                    continue;
                conditional[left, right] = ConditionalCdf(on: right, of: left, pair.Uniform(1), pair.Uniform(0));
                conditional[right, left] = ConditionalCdf(on: left, of: right, pair.Uniform(0), pair.Uniform(1));
            }
        }
    }

    /// <summary>
    /// Draws the columns that are null, outward from the known ones: first to the right, and then to the left.
    /// </summary>
    public double[][] Draw(double[]?[] known, int count, RandomStream random)
    {
        int[] given = Arrays.IndicesWhere(_columns, column => known[column] is not null);
        if (given.Length > 0 && given[^1] - given[0] >= given.Length)
        {
            throw new InvalidInputException(
                "In a vine, the given columns must stand next to each other. Reorder the columns."
            );
        }

        int first = given.FirstOrDefault();
        var conditional = new double[_columns, _columns][];
        void Add(int column, int farEnd, int step)
        {
            if (known[column] is { } ranks)
                conditional[column, column] = ranks;
            else
                DrawColumn(conditional, column, farEnd, step, random.Uniforms(count));
            ConditionOnColumn(conditional, column, farEnd, step);
        }

        for (int column = first; column < _columns; column++)
            Add(column, farEnd: first, step: 1);
        for (int column = first - 1; column >= 0; column--)
            Add(column, farEnd: _columns - 1, step: -1);
        return Arrays.From(_columns, column => conditional[column, column]);
    }

    /// <summary>
    /// Given all columns so far, the new one's rank is uniform. Each pair's inverse then drops one condition, from the
    /// far end inward. <paramref name="step"/> points from that end toward the new column.
    /// </summary>
    private void DrawColumn(double[,][] conditional, int column, int farEnd, int step, double[] uniforms)
    {
        conditional[column, farEnd] = uniforms;
        for (int other = farEnd; other != column; other += step)
        {
            double[] probabilities = conditional[column, other];
            double[] condition = conditional[other, column - step];
            conditional[column, other + step] = _pairs[other, column]?.Inverse(condition, probabilities)
                ?? probabilities;
        }
    }

    /// <summary>Fills the entries that involve a new column, from its neighbor outward.</summary>
    private void ConditionOnColumn(double[,][] conditional, int column, int farEnd, int step)
    {
        for (int other = column - step; other != farEnd - step; other -= step)
        {
            // Both ranks given the columns between the two.
            double[] ofNew = conditional[column, other + step];
            double[] ofOther = conditional[other, column - step];
            conditional[column, other] ??= ConditionalCdf(on: other, of: column, ofOther, ofNew);
            conditional[other, column] = ConditionalCdf(on: column, of: other, ofNew, ofOther);
        }
    }

    private double[] ConditionalCdf(int on, int of, double[] condition, double[] values) =>
        _pairs[on, of]?.Cdf(condition, values) ?? values;
}
