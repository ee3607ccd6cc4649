using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// A trend's functions: the constant, then any coordinates, then any covariates. The variables are centered and scaled
/// on the samples, so that large coordinates do no harm. A known mean has no functions.
/// </summary>
internal sealed class TrendBasis
{
    private readonly Trend _trend;

    public TrendBasis(Trend trend, PointSet sites)
    {
        if (trend.Covariates.FirstOrDefault(name => !sites.Covariates.ContainsKey(name)) is { } missing)
        {
            throw new InvalidInputException(
                $"The drift '{missing}' has no values at the samples. Add that column to the data."
            );
        }

        _trend = trend;
        CoordinateCount = trend.IsLinear ? sites.Dimension : 0;
        Names = [.. sites.AxisNames.Take(CoordinateCount), .. trend.Covariates];

        double[][] variables = VariablesAt(sites, sites.Whole);
        Centers = Array.ConvertAll(variables, values => values.Average());
        Spreads = Array.ConvertAll(variables, values => IsConstant(values) ? 1 : Descriptive.Sd(values));
        AtSites = At(sites, sites.Whole);
        if (sites.Count < Count)
        {
            throw InvalidInputException.Because(
                $"The trend has {Count} coefficients, but there are {sites.Count} samples. Use a simpler trend."
            );
        }

        OrdinaryFit = new LeastSquares(AtSites, function => Redundant(function - 1, variables[function - 1]));
    }

    /// <summary>The number of functions.</summary>
    public int Count => AtSites.Length;

    /// <summary>The variables, which are the functions after the constant.</summary>
    public string[] Names { get; }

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

    /// <summary>The error for functions that differ only in ways which the covariance explains.</summary>
    public static InvalidInputException Indistinct() =>
        new("The trend's terms cannot be told apart at the samples. Use a simpler trend.");

    /// <summary>Each function's values in a tile. Masked nodes get zeros.</summary>
    public double[][] At(Locations locations, Tile tile)
    {
        if (_trend.Mean is not null)
            return [];
        double[] constant = Arrays.Filled((int)tile.Count, 1.0);
        return [constant, .. VariablesAt(locations, tile).Select(Standardize)];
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

    private double[] Standardize(double[] values, int variable) =>
        Array.ConvertAll(values, value => double.IsFinite(value) ? (value - Centers[variable]) / Spreads[variable] : 0);

    private double[][] VariablesAt(Locations locations, Tile tile)
    {
        List<double[]> variables = [];
        if (_trend.IsLinear)
        {
            PointCloud points = locations.NodesOf(tile).ToPoints();
            for (int axis = 0; axis < locations.Dimension; axis++)
                variables.Add(points[axis]);
        }
        foreach (string name in _trend.Covariates)
            variables.Add(locations.Covariate(name, tile));
        return [.. variables];
    }

    private InvalidInputException Redundant(int variable, double[] values)
    {
        if (variable < CoordinateCount)
        {
            return new InvalidInputException(
                "The samples are collinear (or, in 3-D, coplanar), so a linear trend across them cannot be "
                    + "estimated. Drop the trend, or use fewer coordinates."
            );
        }

        string fault = IsConstant(values) ? "constant" : "a linear combination of the other trend terms";
        return new InvalidInputException(
            $"The drift '{Names[variable]}' is {fault} at the samples, so its effect cannot be estimated. Drop it."
        );
    }
}
