using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// The empirical copula smoothed by Bernstein polynomials (Sancetta and Satchell 2004): a mixture of products of beta
/// densities. Points are given and returned as one array per axis.
/// </summary>
public sealed class BernsteinCopula
{
    /// <summary>The highest degree.</summary>
    public const int MostDegree = 5000;

    /// <summary>About what one core takes for a point, an entry of the table and an axis.</summary>
    private const double SecondsPerFactor = 1e-9;

    private readonly ComputeBackend _backend;

    /// <summary>Smooths the ranks.</summary>
    /// <param name="ranks">The data.</param>
    /// <param name="degrees">
    /// One for all axes, or one each. The default is the number of rows, at most <see cref="MostDegree"/>.
    /// </param>
    /// <param name="periodic">The axes whose density must match at 0 and 1.</param>
    /// <param name="backend">Where the polynomials are evaluated.</param>
    public BernsteinCopula(
        EmpiricalCopula ranks,
        IReadOnlyList<int>? degrees = null,
        IReadOnlyList<int>? periodic = null,
        ComputeBackend? backend = null
    )
    {
        int[] degreeOfAxis = DegreesFor(ranks, degrees);
        var isPeriodic = new bool[ranks.Dimension];
        foreach (int axis in periodic ?? [])
            isPeriodic[Require.Between(axis, 0, ranks.Dimension - 1, "A periodic axis")] = true;
        Cells = new BernsteinCells(ranks.Ranks, degreeOfAxis, isPeriodic);
        _backend = backend ?? ComputeBackend.Default;
    }

    /// <summary>The degree along each axis.</summary>
    public IReadOnlyList<int> Degrees => Cells.Degrees;

    internal BernsteinCells Cells { get; }

    /// <summary>
    /// The degree, the same on all axes, with the highest likelihood in five folds of at most 5,000 rows.
    /// </summary>
    public static int CrossValidatedDegree(
        EmpiricalCopula ranks,
        IReadOnlyList<int>? periodic = null,
        ComputeBackend? backend = null
    ) => new CopulaFolds(ranks).BestDegree(periodic, backend).Degree;

    /// <summary>The distribution function.</summary>
    public double[] Cdf(params double[][] points) => Derivative([], points);

    /// <summary>The density.</summary>
    public double[] Density(params double[][] points) => Derivative([.. Enumerable.Range(0, Degrees.Count)], points);

    /// <summary>The density at every combination of the coordinates, first axis fastest.</summary>
    public double[] DensityOnLattice(params double[][] axes)
    {
        RequirePoints(axes, isLattice: true);
        return Evaluate(isDifferentiated: _ => true, axes, isLattice: true);
    }

    /// <summary>The distribution function differentiated once along each of some axes.</summary>
    public double[] Derivative(IReadOnlyList<int> axes, params double[][] points)
    {
        RequirePoints(points);
        return Evaluate(axes.Contains, points);
    }

    /// <summary>The quantiles of the last axis given the others. The last array holds the probabilities.</summary>
    public double[] ConditionalInverse(params double[][] points)
    {
        RequirePoints(points);
        int last = points.Length - 1;
        int count = points[0].Length;
        bool IsGiven(int axis) => axis < last;

        // The conditional cdf is the derivative along the given axes, over its own value at 1. For one axis that is 1.
        double[] ones = Arrays.Filled(count, 1.0);
        double[] totals = last == 1 ? ones : Evaluate(IsGiven, [.. points[..last], ones]);
        if (totals.Any(mass => !(mass > 0)))
            throw new InvalidInputException("The copula has no mass at some of the given points. Use a lower degree.");

        // The kernels evaluate all unfinished points at once.
        BracketedNewton[] searches = Arrays.From(count, point => new BracketedNewton(
            points[last][point],
            totals[point]
        ));
        int[] open = [.. Enumerable.Range(0, count)];
        for (int round = 1; open.Length > 0 && round < BracketedNewton.MostRounds; round++)
        {
            double[] trials = Array.ConvertAll(open, point => searches[point].Value);
            double[][] at = [.. points[..last].Select(axis => axis.Pick(open)), trials];
            double[] cdf = Evaluate(IsGiven, at);
            double[] density = Evaluate(isDifferentiated: _ => true, at);
            for (int i = 0; i < open.Length; i++)
                searches[open[i]].Step(cdf[i], density[i], round);
            open = Array.FindAll(open, point => !searches[point].IsDone);
        }
        return Array.ConvertAll(searches, search => search.Value);
    }

    /// <summary>Independent draws: a cell, and then one beta variable per axis.</summary>
    public double[][] Sample(int count, long seed = 0) =>
        Cells.Draw(_backend.Processor, count, Streams.Key(seed, Purpose.Rows));

    /// <summary>A checked degree for each axis.</summary>
    internal static int[] DegreesFor(EmpiricalCopula ranks, IReadOnlyList<int>? degrees)
    {
        degrees ??= [Math.Min(ranks.Count, MostDegree)];
        if (degrees.Count != 1 && degrees.Count != ranks.Dimension)
        {
            throw InvalidInputException.Because(
                $"There are {degrees.Count} degrees for {ranks.Dimension} columns; give one, or one each."
            );
        }

        return Arrays.From(ranks.Dimension, axis =>
            Require.Between(degrees[axis % degrees.Count], 1, MostDegree, "The degree")
        );
    }

    private void RequirePoints(double[][] points, bool isLattice = false)
    {
        bool HasRightLength(double[] axis) => isLattice || axis.Length == points[0].Length;
        static bool HoldsRanks(double[] axis) => axis.All(u => u is >= 0 and <= 1);

        if (points.Length != Degrees.Count || !points.All(HasRightLength) || !points.All(HoldsRanks))
        {
            throw InvalidInputException.Because(
                $"Points of this copula need {Degrees.Count} arrays of equal length, with values from 0 to 1."
            );
        }
    }

    private double[] Evaluate(Func<int, bool> isDifferentiated, double[][] points, bool isLattice = false)
    {
        var query = new BernsteinQuery(Cells.Tensor, Arrays.From(Degrees.Count, isDifferentiated), points, isLattice);
        double coreSeconds = SecondsPerFactor * query.Count * query.Tensor.Cells.Length;
        return _backend.For(coreSeconds).Run(kernels => kernels.EvaluateBernstein(query, CancellationToken.None));
    }
}
