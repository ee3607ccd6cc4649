using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// The empirical copula smoothed by Bernstein polynomials: a mixture of products of beta densities. Points are given and
/// returned as one array per axis.
/// </summary>
public sealed class BernsteinCopula
{
    /// <summary>The highest degree.</summary>
    public const int MostDegree = 5000;

    private readonly ComputeBackend _backend;

    /// <summary>Smooths the ranks.</summary>
    /// <param name="ranks">The data.</param>
    /// <param name="degrees">One for all axes, or one each. The default is the number of rows, at most <see cref="MostDegree"/>.</param>
    /// <param name="periodic">The axes whose density must match at 0 and 1.</param>
    /// <param name="backend">Where the polynomials are evaluated.</param>
    public BernsteinCopula(EmpiricalCopula ranks, IReadOnlyList<int>? degrees = null, IReadOnlyList<int>? periodic = null, ComputeBackend? backend = null)
    {
        degrees ??= [Math.Min(ranks.Count, MostDegree)];
        if (degrees.Count != 1 && degrees.Count != ranks.Dimension)
            throw InvalidInputException.Because($"There are {degrees.Count} degrees for {ranks.Dimension} columns; give one, or one each.");
        var wraps = new bool[ranks.Dimension];
        foreach (int axis in periodic ?? [])
            wraps[Require.Between(axis, 0, ranks.Dimension - 1, "A periodic axis")] = true;
        Cells = new(ranks.Ranks, [.. wraps.Select((_, axis) => Require.Between(degrees[axis % degrees.Count], 1, MostDegree, "The degree"))], wraps);
        _backend = backend ?? ComputeBackend.Default;
    }

    /// <summary>The degree along each axis.</summary>
    public IReadOnlyList<int> Degrees => Cells.Degrees;

    internal BernsteinCells Cells { get; }

    /// <summary>The degree, the same on all axes, with the highest likelihood in five folds of at most 5,000 rows.</summary>
    public static int CrossValidatedDegree(EmpiricalCopula ranks, IReadOnlyList<int>? periodic = null, ComputeBackend? backend = null)
    {
        Require.Between(ranks.Count, 5, int.MaxValue, "The number of rows for cross-validation");
        var shuffled = ranks.Select([.. Streams.Open(0, Purpose.Folds).Permutation(ranks.Count).Take(MostDegree)]);
        var folds = Enumerable.Range(0, 5).Select(fold => Enumerable.Range(0, shuffled.Count).ToLookup(row => row % 5 == fold)).Select(left => (
            Kept: shuffled.Select([.. left[false]]),
            Points: Array.ConvertAll(shuffled.Ranks, column => left[true].Select(row => (column[row] + 0.5) / shuffled.Count).ToArray()))).ToArray();
        var (best, highest) = (1, 0.0);
        for (int degree = 2; degree <= shuffled.Count && degree <= 4 * best + 8; degree += Math.Max(1, degree / 3))
        {
            double likelihood = folds.Sum(fold => new BernsteinCopula(fold.Kept, [degree], periodic, backend).Density(fold.Points).Sum(density => Math.Log(density + 1e-30)));
            (best, highest) = likelihood > highest ? (degree, likelihood) : (best, highest);
        }

        return best;
    }

    /// <summary>The distribution function.</summary>
    public double[] Cdf(params double[][] points) => Derivative([], points);

    /// <summary>The density.</summary>
    public double[] Density(params double[][] points) => Derivative([.. Enumerable.Range(0, Degrees.Count)], points);

    /// <summary>The density at every combination of the coordinates, first axis fastest.</summary>
    public double[] DensityOnLattice(params double[][] axes) => Evaluate(_ => true, Checked(axes, lattice: true), lattice: true);

    /// <summary>The distribution function differentiated once along each of some axes.</summary>
    public double[] Derivative(IReadOnlyList<int> axes, params double[][] points) => Evaluate(axes.Contains, Checked(points));

    /// <summary>The quantiles of the last axis given the others. The last array holds the probabilities.</summary>
    public double[] ConditionalInverse(params double[][] points)
    {
        int last = Checked(points).Length - 1, count = points[0].Length;
        double[] high = [.. Enumerable.Repeat(1.0, count)], low = new double[count], v = [.. points[last]];
        double[] total = last == 1 ? [.. high] : Evaluate(axis => axis < last, [.. points[..last], high]);
        if (total.Any(mass => !(mass > 0)))
            throw new InvalidInputException("The copula has no mass at some of the given points. Use a lower degree.");

        // Newton's method inside a bracket, on all unfinished points at once. Every fourth step bisects, which bounds the work.
        int[] open = [.. Enumerable.Range(0, count)];
        for (int round = 1; open.Length > 0 && round < 200; round++)
        {
            double[][] at = [.. points[..last].Append(v).Select(axis => Array.ConvertAll(open, i => axis[i]))];
            double[] cdf = Evaluate(axis => axis < last, at), density = Evaluate(_ => true, at);
            open = [.. open.Where((i, k) =>
            {
                double excess = cdf[k] - points[last][i] * total[i], next = v[i] - excess / density[k];
                (excess > 0 ? high : low)[i] = v[i];
                if (Math.Abs(excess) < 1e-11 * total[i] || high[i] - low[i] < 1e-12)
                    return false;
                v[i] = next > low[i] && next < high[i] && (round < 12 || round % 4 != 0) ? next : (low[i] + high[i]) / 2;
                return true;
            })];
        }

        return v;
    }

    /// <summary>Independent draws: a cell, and then one beta variable per axis.</summary>
    public double[][] Sample(int count, long seed = 0) => Cells.Draw(_backend.Processor, count, Streams.Key(seed, Purpose.Rows));

    private double[][] Checked(double[][] points, bool lattice = false) =>
        points.Length == Degrees.Count && points.All(axis => (lattice || axis.Length == points[0].Length) && axis.All(u => u is >= 0 and <= 1))
            ? points
            : throw InvalidInputException.Because($"Points of this copula need {Degrees.Count} arrays of equal length, with values from 0 to 1.");

    private double[] Evaluate(Func<int, bool> differentiated, double[][] points, bool lattice = false)
    {
        var query = new BernsteinQuery(Cells.Tensor, [.. Enumerable.Range(0, Degrees.Count).Select(differentiated)], points, lattice);
        return _backend.For(1e-9 * query.Count * query.Tensor.Cells.Length).EvaluateBernstein(query, default);
    }
}
