using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>A model, and its weighted squared error relative to that of a zero model.</summary>
internal sealed record FittedVariogram(CovarianceModel Model, double Error, bool Converged, bool RangeIsAtItsLimit)
{
    /// <summary>Where the search ended.</summary>
    public required double[] Point { get; init; }

    public required double[] Sills { get; init; }
}

/// <summary>What a variogram fit aims at.</summary>
/// <param name="Weights">Those of the lag classes.</param>
/// <param name="TotalSill">What the sills must sum to, if anything.</param>
internal sealed record VariogramGoal(FitWeights Weights, double? TotalSill = null);

/// <summary>
/// Weighted least squares on empirical variograms: it minimizes Σ w (γ̂ − Σ sill · (1 − ρ))² over the lag classes. The
/// sills are linear, and are solved for at each step of a search over the rest.
/// </summary>
internal sealed class VariogramFit
{
    /// <summary>The search runs from this many of the best starts.</summary>
    private const int Searches = 3;

    /// <summary>The error is quadratic near its minimum, so this settles some five digits of each parameter.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>The middles of five equal parts of a sector, as shares of its angular tolerance.</summary>
    private static readonly double[] AcrossSector = [-0.8, -0.4, 0, 0.4, 0.8];

    /// <summary>A total sill is one more equation, with this many times the root weight of the heaviest class.</summary>
    private const double TotalSillWeight = 30;

    private readonly ModelTemplate _template;
    private readonly List<LagClass> _classes = [];
    private readonly LagClass? _total;

    private VariogramFit(ModelTemplate template, FitClass[] classes, VariogramGoal goal)
    {
        _template = template;

        // Lags along strings are so much shorter than those across that they would otherwise have all the weight.
        double TotalWeight(bool isAlong) =>
            classes.Where(each => each.IsAlongStrings == isAlong).Sum(each => WeightOf(each, goal.Weights));
        double alongFactor =
            TotalWeight(isAlong: false) > 0 ? TotalWeight(isAlong: false) / TotalWeight(isAlong: true) : 1;
        foreach (FitClass each in classes)
        {
            Displacement[] lags = each.Lags
                ?? LagsOf(template.IsAnisotropic ? each.Direction : null, each.Estimate.Distance);
            double weight = WeightOf(each, goal.Weights) * (each.IsAlongStrings ? alongFactor : 1);
            _classes.Add(new LagClass(lags, Math.Sqrt(weight), each.Estimate.Gamma - each.Error));
        }

        // A class with no lags stands for an infinite distance.
        _total = goal.TotalSill is { } total
            ? new LagClass(Lags: [], TotalSillWeight * _classes.Max(lagClass => lagClass.RootWeight), total)
            : null;
    }

    /// <summary>Refuses classes that cannot determine a model, and adds any total sill to them.</summary>
    private VariogramFit Checked(FitClass[] classes)
    {
        int unknowns = _template.Count + _template.FreeSills.Length;
        if (_classes.Count < unknowns)
        {
            throw InvalidInputException.Because(
                $"The fit cannot converge: it has {unknowns} free parameters, but only {_classes.Count} lag "
                    + $"class(es) have pairs. Use narrower lags, a longer cutoff or a simpler model."
            );
        }

        if (_classes.TrueForAll(lagClass => lagClass.Gamma <= 0))
        {
            throw new InvalidInputException(
                Array.Exists(classes, each => each.Error > 0)
                    ? "The measurement error exceeds the variogram at every lag, so there is nothing to fit. Give a smaller one."
                    : "The variogram is zero at every lag, so there is nothing to fit. Raise the cutoff."
            );
        }

        if (_total is not null)
            _classes.Add(_total);
        return this;
    }

    public static FittedVariogram Run(ModelTemplate template, FitClass[] classes, VariogramGoal goal) =>
        Run(template, [(classes, goal)]);

    /// <summary>
    /// Structures that several variables share, each with sills of its own. The result has their mean sills.
    /// </summary>
    public static FittedVariogram Run(ModelTemplate template, (FitClass[] Classes, VariogramGoal Goal)[] variables)
    {
        VariogramFit[] fits = Array.ConvertAll(variables, own =>
            new VariogramFit(template, own.Classes, own.Goal).Checked(own.Classes)
        );

        // A variable counts by the root of its pairs, which is about its number of samples.
        double[] shares = Array.ConvertAll(variables, own => Math.Sqrt(own.Classes.Sum(each => each.Estimate.Pairs)));
        double all = shares.Sum();
        shares = Array.ConvertAll(shares, share => share / all);
        double ErrorAt(double[] point) =>
            Vectors.Dot(shares, Array.ConvertAll(fits, fit => fit.SolveSills(point).Error));

        IEnumerable<double[]> starts = template.Starts().OrderBy(ErrorAt).Take(Searches);
        Minimum best = starts
            .Select(start => Simplex.Minimize(ErrorAt, start, Tolerance))
            .MinBy(minimum => minimum.Value)!;
        double[][] byVariable = Array.ConvertAll(fits, fit => fit.SolveSills(best.Point).Sills);
        double[] sills = Arrays.From(byVariable[0].Length, structure => byVariable.Average(own => own[structure]));
        return new FittedVariogram(
            template.Finish(best.Point, sills),
            best.Value,
            best.Converged,
            template.RangeIsAtItsLimit(best.Point, sills)
        )
        {
            Point = best.Point,
            Sills = sills,
        };
    }

    /// <summary>
    /// The classes of one variable or of two as equations in the sills of some structures. Any total sill weighs as
    /// much as they do together.
    /// </summary>
    public static SillEquations EquationsOf(
        (int First, int Second, FitClass[] Classes) pair,
        ModelTemplate template,
        CovarianceStructure[] structures,
        VariogramGoal goal
    )
    {
        var fit = new VariogramFit(template, pair.Classes, goal);
        double perLength = 1 / Vectors.Length([.. fit._classes.Select(lagClass => lagClass.RootWeight)]);
        if (fit._total is not null)
            fit._classes.Add(fit._total with { RootWeight = 1 / perLength });

        double[] target = [.. fit._classes.Select(lagClass => perLength * lagClass.RootWeight * lagClass.Gamma)];
        return new SillEquations(
            pair.First,
            pair.Second,
            Array.ConvertAll(structures, structure => Vectors.Scaled(fit.ColumnOf(structure), perLength)),
            target
        );
    }

    private static double WeightOf(FitClass lagClass, FitWeights weights)
    {
        long pairs = lagClass.Estimate.Pairs;
        double distance = Math.Max(lagClass.Estimate.Distance, lagClass.LeastDistance);
        return weights switch
        {
            FitWeights.Equal => 1,
            FitWeights.Pairs => pairs,
            _ => pairs / (distance * distance),
        };
    }

    /// <summary>
    /// A directional class averages over its sector, which blurs anisotropy; so does the model. Without a direction,
    /// east serves.
    /// </summary>
    private static Displacement[] LagsOf(Direction? direction, double distance)
    {
        Displacement Toward(double azimuth, double dip) =>
            Displacement.Along(Anisotropy.Direction(azimuth, dip), distance);

        if (direction is null)
            return [Toward(azimuth: 90, dip: 0)];
        return Array.ConvertAll(AcrossSector, share =>
            Toward(direction.Azimuth + share * direction.Tolerance, direction.Dip)
        );
    }

    /// <summary>A structure's weighted semivariance in each class, for a sill of 1.</summary>
    private double[] ColumnOf(CovarianceStructure structure) =>
        [.. _classes.Select(lagClass => lagClass.RootWeight * lagClass.SemivarianceOf(structure))];

    /// <summary>The best non-negative sills at a point of the search, and the error that is left.</summary>
    private (double[] Sills, double Error) SolveSills(double[] point)
    {
        double[][] columns = Array.ConvertAll(_template.Structures(point), ColumnOf);
        double[] residual = [.. _classes.Select(lagClass => lagClass.RootWeight * lagClass.Gamma)];
        double errorOfZero = Vectors.SquaredLength(residual);

        double[] sills = _template.GivenSills();
        for (int structure = 0; structure < sills.Length; structure++)
            Vectors.AddScaled(residual, columns[structure], -sills[structure]);

        double[] fitted = NonNegativeFit.Solve(columns.Pick(_template.FreeSills), residual);
        foreach ((int structure, double sill) in _template.FreeSills.Zip(fitted))
        {
            sills[structure] = sill;
            Vectors.AddScaled(residual, columns[structure], -sill);
        }
        return (sills, Vectors.SquaredLength(residual) / errorOfZero);
    }

    /// <summary>
    /// The lags at which the model stands for a class, the root of the class's weight, and its estimate.
    /// </summary>
    private sealed record LagClass(Displacement[] Lags, double RootWeight, double Gamma)
    {
        public double SemivarianceOf(CovarianceStructure structure)
        {
            if (Lags.Length == 0)
                return 1;
            return structure.HasSill
                ? 1 - Lags.Average(structure.CorrelationAt)
                : Lags.Average(structure.UnitSemivariance);
        }
    }
}
