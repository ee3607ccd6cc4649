using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Kriging;

/// <summary>A trend's functions, centered and scaled on the samples so that large coordinates do no harm. The first is the constant.</summary>
internal sealed class TrendBasis
{
    private readonly Trend _trend;

    public TrendBasis(Trend trend, PointSet sites)
    {
        _trend = trend;
        Names = [.. trend.IsLinear ? Enumerable.Range(0, sites.Dimension).Select(axis => "xyz"[axis].ToString()) : [], .. trend.Covariates];
        if (trend.Covariates.FirstOrDefault(name => !sites.Covariates.ContainsKey(name)) is { } missing)
            throw new InvalidInputException($"The drift '{missing}' has no values at the samples. Add that column to the data.");
        double[][] raw = Raw(sites, sites.Whole);
        Centers = Array.ConvertAll(raw, column => column.Average());
        Spreads = Array.ConvertAll(raw, column => column.Min() == column.Max() ? 1 : Math.Sqrt(Sample.Variance(column)));
        AtSites = At(sites, sites.Whole);
        if (sites.Count < AtSites.Length)
            throw InvalidInputException.Because($"The trend has {AtSites.Length} coefficients, but there are {sites.Count} samples. Use a simpler trend.");
        OrdinaryFit = new(AtSites, index => Redundant(index - 1, raw[index - 1]));
    }

    /// <summary>The functions after the constant.</summary>
    public string[] Names { get; }

    public double[] Centers { get; }

    public double[] Spreads { get; }

    public double[][] AtSites { get; }

    public LeastSquares OrdinaryFit { get; }

    /// <summary>Each function's values in a tile. Masked nodes get zeros.</summary>
    public double[][] At(Locations locations, Tile tile) => _trend.Mean is not null ? [] :
    [
        [.. Enumerable.Repeat(1.0, (int)tile.Count)],
        .. Raw(locations, tile).Select((column, t) => Array.ConvertAll(column, v => double.IsFinite(v) ? (v - Centers[t]) / Spreads[t] : 0)),
    ];

    /// <summary>What is left of values at the sites after an ordinary least-squares fit.</summary>
    public double[] Residuals(double[] values) => OrdinaryFit.Split(Array.ConvertAll(values, v => v - (_trend.Mean ?? 0))).Residual;

    private double[][] Raw(Locations locations, Tile tile)
    {
        var points = _trend.IsLinear ? locations.NodesOf(tile).ToPoints() : null;
        return [.. Enumerable.Range(0, points is null ? 0 : locations.Dimension).Select(axis => points![axis]), .. _trend.Covariates.Select(name => locations.Covariate(name, tile))];
    }

    private InvalidInputException Redundant(int index, double[] values) => new(
        index < Names.Length - _trend.Covariates.Count
            ? "The samples are collinear (or, in 3-D, coplanar), so a linear trend across them cannot be estimated. Drop the trend, or use fewer coordinates."
            : $"The drift '{Names[index]}' is {(values.Min() == values.Max() ? "constant" : "a linear combination of the other trend terms")} at the samples, so its effect cannot be estimated. Drop it.");
}
