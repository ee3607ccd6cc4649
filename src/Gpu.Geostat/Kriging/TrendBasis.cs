using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>A function of a trend after the constant: a variable, or the product of two coordinates.</summary>
internal sealed record TrendFunction(int Variable, int? Factor = null);

/// <summary>
/// A trend's functions: the constant, then any coordinates, any covariates, and any products of two coordinates. The
/// variables are centered and scaled on the samples, so that large coordinates do no harm. A known mean has no
/// functions.
/// </summary>
internal sealed class TrendBasis
{
    private readonly Trend _trend;
    private readonly bool _isToSave;

    public TrendBasis(Trend trend, PointSet sites)
        : this(trend, sites, isToSave: false) { }

    private TrendBasis(Trend trend, PointSet sites, bool isToSave)
    {
        if (trend.Covariates.FirstOrDefault(name => !sites.Covariates.ContainsKey(name)) is { } missing)
        {
            throw new InvalidInputException(
                $"The drift '{missing}' has no values at the samples. Add that column to the data."
            );
        }

        _trend = trend;
        _isToSave = isToSave;
        string[] coordinates = isToSave ? TrendCoordinates.NamesFor(sites) : sites.AxisNames;
        CoordinateCount = trend.IsLinear ? coordinates.Length : 0;
        Names = [.. coordinates.Take(CoordinateCount), .. trend.Covariates];

        bool isOnSphere = isToSave ? TrendCoordinates.AreInSpace(coordinates) : sites.Projection is { IsSphere: true };
        Functions =
        [
            .. Enumerable.Range(0, Names.Length).Select(variable => new TrendFunction(variable)),
            .. Products(isOnSphere),
        ];

        double[][] variables = VariablesAt(sites, sites.Whole, centers: null);
        Centers = Array.ConvertAll(variables, values => values.Average());
        Spreads = Array.ConvertAll(variables, values => IsConstant(values) ? 1 : Descriptive.Sd(values));
        AtSites = At(sites, sites.Whole);
        if (sites.Count < Count)
        {
            throw InvalidInputException.Because(
                $"The trend has {Count} coefficients, but there are {sites.Count} samples. Use a simpler trend."
            );
        }
        OrdinaryFit = new LeastSquares(AtSites, function => Redundant(Functions[function - 1], variables));
    }

    /// <summary>The number of functions, with the constant.</summary>
    public int Count => AtSites.Length;

    /// <summary>The variables.</summary>
    public string[] Names { get; }

    /// <summary>The functions after the constant.</summary>
    public TrendFunction[] Functions { get; }

    /// <summary>How many of the variables are coordinates.</summary>
    public int CoordinateCount { get; }

    /// <summary>Each variable's mean over the samples.</summary>
    public double[] Centers { get; }

    /// <summary>Each variable's standard deviation over the samples.</summary>
    public double[] Spreads { get; }

    /// <summary>Each function's values at the samples.</summary>
    public double[][] AtSites { get; }

    /// <summary>Least squares on those, as if the samples were independent.</summary>
    public LeastSquares OrdinaryFit { get; }

    /// <summary>
    /// The basis of a trend whose coefficients become part of a model, in <see cref="TrendCoordinates"/>.
    /// </summary>
    public static TrendBasis ToSave(Trend trend, PointSet sites) => new(trend, sites, isToSave: true);

    /// <summary>The error for functions that differ only in ways which the covariance explains.</summary>
    public static InvalidInputException Indistinct() =>
        new("The trend's terms cannot be told apart at the samples. Use a simpler trend.");

    /// <summary>What a function has been divided by.</summary>
    public double SpreadOf(TrendFunction function) =>
        Spreads[function.Variable] * (function.Factor is { } factor ? Spreads[factor] : 1);

    /// <summary>Each function's values in a tile, or its means over blocks there. Masked nodes get zeros.</summary>
    public double[][] At(Locations locations, Tile tile, IReadOnlyList<double>? block = null)
    {
        if (_trend.Mean is not null)
            return [];
        double[][] variables = [.. VariablesAt(locations, tile, Centers).Select(Standardize)];

        double[] ValuesOf(TrendFunction function)
        {
            if (function.Factor is not { } factor)
                return variables[function.Variable];

            // Over a length D, a square has a mean that is D² / 12 above its value in the middle.
            double side = block is not null && factor == function.Variable ? block[factor % block.Count] : 0;
            double excess = side * side / 12 / SpreadOf(function);
            return [.. variables[function.Variable].Zip(variables[factor], (first, second) => first * second + excess)];
        }

        double[] constant = Arrays.Filled((int)tile.Count, 1.0);
        return [constant, .. Functions.Select(ValuesOf)];
    }

    /// <summary>The part of some estimates' trends that is linear in the coordinates.</summary>
    public LinearTrend SlopesOf(DualForm[] estimates)
    {
        Displacement ByAxis(Func<int, double> component)
        {
            double[] components = Arrays.From(3, axis => axis < CoordinateCount ? component(axis) : 0);
            return Displacement.Along(components, factor: 1);
        }

        // The constant's coefficient comes first.
        Displacement SlopeOf(DualForm estimate) => ByAxis(axis => estimate.Coefficients[axis + 1] / Spreads[axis]);
        return new LinearTrend(ByAxis(axis => Centers[axis]), Array.ConvertAll(estimates, SlopeOf));
    }

    /// <summary>What is left of values at the sites after an ordinary least-squares fit.</summary>
    public double[] Residuals(double[] values)
    {
        double knownMean = _trend.Mean ?? 0;
        return OrdinaryFit.Fit(Array.ConvertAll(values, value => value - knownMean)).Residual;
    }

    private static bool IsConstant(double[] values) => values.Min() == values.Max();

    /// <summary>On a sphere the three squares add up to a constant, so the last is left out.</summary>
    private IEnumerable<TrendFunction> Products(bool isOnSphere)
    {
        const int LastInSpace = 2;
        for (int first = 0; _trend.IsQuadratic && first < CoordinateCount; first++)
        {
            for (int second = first; second < CoordinateCount; second++)
            {
                if (!(isOnSphere && first == LastInSpace && second == LastInSpace))
                    yield return new TrendFunction(first, second);
            }
        }
    }

    private double[] Standardize(double[] values, int variable) =>
        Array.ConvertAll(values, value => double.IsFinite(value) ? (value - Centers[variable]) / Spreads[variable] : 0);

    private double[][] VariablesAt(Locations locations, Tile tile, double[]? centers)
    {
        PointCloud? points = CoordinateCount > 0 && !_isToSave ? locations.NodesOf(tile).ToPoints() : null;

        double[] ValuesOf(int variable)
        {
            if (variable >= CoordinateCount)
                return locations.Covariate(Names[variable], tile);
            return points?[variable] ?? TrendCoordinates.ValuesOf(Names[variable], locations, tile, centers?[variable]);
        }

        return Arrays.From(Names.Length, ValuesOf);
    }

    private InvalidInputException Redundant(TrendFunction function, double[][] variables)
    {
        if (function.Factor is not null)
        {
            return new InvalidInputException(
                "The samples lie on too few lines or levels, or on one conic section, so a quadratic trend across them "
                    + "cannot be estimated. Use a linear trend."
            );
        }
        if (function.Variable < CoordinateCount)
        {
            return new InvalidInputException(
                "The samples are collinear (or, in 3-D, coplanar), so a linear trend across them cannot be "
                    + "estimated. Drop the trend, or use fewer coordinates."
            );
        }

        string fault = IsConstant(variables[function.Variable])
            ? "constant"
            : "a linear combination of the other trend terms";
        return new InvalidInputException(
            $"The drift '{Names[function.Variable]}' is {fault} at the samples, so its effect cannot be estimated. Drop it."
        );
    }
}
