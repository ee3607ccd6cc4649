using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>The weight of a lag class in a least-squares fit.</summary>
public enum FitWeights
{
    /// <summary>N / h², which favors the short lags that kriging depends on.</summary>
    PairsOverSquaredDistance,

    /// <summary>N.</summary>
    Pairs,

    /// <summary>1.</summary>
    Equal,
}

/// <summary>Weighted least squares on empirical variograms. The sills are linear, and are solved for at each step of a search over the rest.</summary>
internal sealed class VariogramFit
{
    private readonly ModelTemplate _template;
    private readonly (double[][] Lags, double Weight, double Gamma)[] _classes;

    private VariogramFit(ModelTemplate template, IReadOnlyList<VariogramCurve> curves, FitWeights weights)
    {
        _template = template;
        _classes =
        [
            .. from curve in curves
               from lag in curve.Lags
               let weight = weights == FitWeights.Equal ? 1 : lag.Pairs / (weights == FitWeights.Pairs ? 1 : lag.Distance * lag.Distance)
               select (LagsOf(template.IsAnisotropic ? curve.Direction : null, lag.Distance), Math.Sqrt(weight), lag.Gamma),
        ];
        int unknowns = template.Count + template.Sills.Count(sill => sill is null);
        if (_classes.Length < unknowns)
            throw InvalidInputException.Because($"The fit cannot converge: it has {unknowns} free parameters, but only {_classes.Length} lag class(es) have pairs. Use narrower lags, a longer cutoff or a simpler model.");
        if (_classes.All(c => c.Gamma == 0))
            throw new InvalidInputException("The variogram is zero at every lag, so there is nothing to fit. Raise the cutoff.");
    }

    /// <summary>The model, its weighted squared error relative to that of a zero model, and a warning if any.</summary>
    public static (CovarianceModel Model, double Error, string? Warning) Run(ModelTemplate template, IReadOnlyList<VariogramCurve> curves, FitWeights weights)
    {
        var fit = new VariogramFit(template, curves, weights);
        var best = template.Starts().OrderBy(start => fit.Solve(start).Error).Take(3).Select(start => Solver.Minimize(point => fit.Solve(point).Error, start, 1e-11)).MinBy(m => m.Value)!;
        double[] sills = fit.Solve(best.Point).Sills;
        string? warning = template.RangeIsAtItsLimit(best.Point, sills)
            ? "the fit did not converge to a finite range: the variogram does not level off within the cutoff, so the range and the sill are arbitrary. Remove a trend, or raise the cutoff."
            : best.Converged ? null : "the fit did not converge: the variogram does not determine all parameters. Fix some of them, or name fewer structures.";
        return (template.Finish(best.Point, sills), best.Value, warning);
    }

    /// <summary>A directional class averages over its sector, which blurs anisotropy; so does the model.</summary>
    private static double[][] LagsOf(Direction? direction, double distance) =>
    [
        .. from turn in direction is null ? [0] : new[] { -0.8, -0.4, 0, 0.4, 0.8 }
           select Array.ConvertAll(Anisotropy.Direction((direction?.Azimuth ?? 90) + turn * (direction?.Tolerance ?? 0), direction?.Dip ?? 0), c => c * distance),
    ];

    private (double[] Sills, double Error) Solve(double[] point)
    {
        var (structures, given) = (_template.Structures(point), _template.Sills);
        double[][] columns = [.. structures.Select(s => Array.ConvertAll(_classes, c => c.Weight * (1 - c.Lags.Average(h => s.CorrelationAt(h[0], h[1], h[2])))))];
        double[] residual = Array.ConvertAll(_classes, c => c.Weight * c.Gamma), sills = Array.ConvertAll(given, sill => sill ?? 0);
        double scale = Sample.Dot(residual, residual);
        int[] free = [.. Enumerable.Range(0, given.Length).Where(s => given[s] is null)];
        for (int s = 0; s < sills.Length; s++)
            Sample.AddScaled(residual, columns[s], -sills[s]);
        foreach (var (s, sill) in free.Zip(NonNegativeFit.Solve(Array.ConvertAll(free, s => columns[s]), residual)))
            Sample.AddScaled(residual, columns[s], -(sills[s] = sill));
        return (sills, Sample.Dot(residual, residual) / scale);
    }
}
