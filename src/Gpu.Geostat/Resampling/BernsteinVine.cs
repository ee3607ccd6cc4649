using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// A D-vine of Bernstein pair copulas along the columns' order. The pair (i, j) joins columns i and j given those between
/// them; a chain keeps only neighbors, and takes the rest as conditionally independent.
/// </summary>
internal sealed class BernsteinVine
{
    /// <summary>Entry [a, b] has a's variable first, so its conditional inverse draws b's.</summary>
    private readonly BernsteinCopula?[,] _pairs;
    private readonly int _count;

    /// <param name="ranks">The data.</param>
    /// <param name="chain">Whether to stop after the first tree.</param>
    /// <param name="fit">The copula of a pair's ranks, given the two columns' numbers.</param>
    public BernsteinVine(EmpiricalCopula ranks, bool chain, Func<EmpiricalCopula, int, int, BernsteinCopula> fit)
    {
        _count = ranks.Dimension;
        _pairs = new BernsteinCopula[_count, _count];
        var given = new double[_count, _count][];
        for (int a = 0; a < _count; a++)
            given[a, a] = ranks.Uniform(a);
        for (int span = 1; span < (chain ? Math.Min(2, _count) : _count); span++)
        {
            for (int i = 0, j = span; j < _count; i++, j++)
            {
                var pair = new EmpiricalCopula(given[i, j - 1], given[j, i + 1]);
                (_pairs[i, j], _pairs[j, i]) = (fit(pair, i, j), fit(new([pair.Ranks[1], pair.Ranks[0]]), j, i));
                if (!chain && span < _count - 1)
                    (given[i, j], given[j, i]) = (Conditional(j, i, pair.Uniform(1), pair.Uniform(0)), Conditional(i, j, pair.Uniform(0), pair.Uniform(1)));
            }
        }
    }

    public IEnumerable<int> Degrees => _pairs.OfType<BernsteinCopula>().SelectMany(pair => pair.Degrees);

    /// <summary>Draws the columns that are null, outward from the known ones. u[a, b] is column a's rank given the columns from it to b.</summary>
    public double[][] Draw(double[]?[] known, int count, RandomStream random)
    {
        int first = Math.Max(0, Array.FindIndex(known, column => column is not null));
        if (known.Skip(first).SkipWhile(column => column is not null).Any(column => column is not null))
            throw new InvalidInputException("In a vine, the given columns must stand next to each other. Reorder the columns.");
        var u = new double[_count, _count][];
        foreach (int added in Enumerable.Range(first, _count - first).Concat(Enumerable.Range(0, first).Reverse()))
        {
            var (far, step) = added >= first ? (first, 1) : (_count - 1, -1);
            u[added, known[added] is null ? far : added] = known[added] ?? [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
            for (int other = far; other != added && known[added] is null; other += step)
                u[added, other + step] = _pairs[other, added]?.ConditionalInverse(u[other, added - step], u[added, other]) ?? u[added, other];
            for (int other = added - step; other != far - step; other -= step)
            {
                u[added, other] ??= Conditional(other, added, u[other, added - step], u[added, other + step]);
                u[other, added] = Conditional(added, other, u[added, other + step], u[other, added - step]);
            }
        }

        return [.. Enumerable.Range(0, _count).Select(a => u[a, a])];
    }

    private double[] Conditional(int on, int of, double[] condition, double[] values) =>
        _pairs[on, of] is { } pair ? Array.ConvertAll(pair.Derivative([0], condition, values), p => Math.Clamp(p, 0, 1)) : values;
}
