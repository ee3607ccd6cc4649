using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// The way from one standard Gaussian field g to a variable. With S the score of any secondary variable,
/// <code>y = Level + Slope · S + Spread · g</code>
/// is the variable's normal score under its marginal, or its value if it has none. Cokriging and the kernels see only
/// g, so the variables' units are of no account to them.
/// </summary>
internal sealed record VariableMap(Marginal? Marginal, double Level, double Slope, double Spread)
{
    /// <summary>The mean of g: 0, or one that cokriging estimates.</summary>
    public required Trend Trend { get; init; }

    /// <summary>The variable as a field of its own, for what depends on its marginal and its size alone.</summary>
    public required FieldModel Alone { get; init; }

    /// <param name="model">The model.</param>
    /// <param name="variable">Which of its variables.</param>
    /// <param name="samples">That one's samples, if there are any.</param>
    public static VariableMap Of(JointModel model, int variable, SampleSet? samples)
    {
        Marginal? marginal = model.Marginals[variable];
        CovarianceModel direct = model.Covariance.Direct(variable);
        SecondaryTerm? term = model.Secondary?.Terms.ElementAtOrDefault(variable);
        var alone = new FieldModel(direct, marginal);
        if (marginal is not null)
        {
            // Sills are proportions of the scores' variance. A trend holds part of that, so smaller ones then stand.
            double variance = term?.ResidualVariance ?? 1;
            variance = model.Trend is null ? variance : Math.Min(variance, direct.Sill);
            return new VariableMap(marginal, term?.Intercept ?? 0, term?.Slope ?? 0, Math.Sqrt(variance))
            {
                Trend = model.Trend ?? Trend.Known(0),
                Alone = alone,
            };
        }

        bool isKnown = model.Means is not null || samples is null;
        double level = model.Means?[variable]
            ?? term?.Intercept
            ?? (samples is null ? 0 : Sorted.Quantile(Sorted.Copy(samples.Data), 0.5));
        return new VariableMap(Marginal: null, level, term?.Slope ?? 0, Math.Sqrt(direct.Sill))
        {
            Trend = model.Trend ?? (isKnown ? Trend.Known(0) : Trend.Constant),
            Alone = alone,
        };
    }

    /// <summary>The mean of y where the secondary variable has a score.</summary>
    public double MeanAt(double secondary) => Level + Slope * secondary;

    /// <summary>The variance of an error in g, from one of a measurement as a user gives it.</summary>
    public double ErrorBeneath(double given) => MeasurementError.Beneath(Marginal, given) / (Spread * Spread);
}
