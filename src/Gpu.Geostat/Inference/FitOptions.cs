using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>How a model's parameters are estimated.</summary>
public enum FitMethod
{
    /// <summary>
    /// Weighted least squares on the variogram of the values, or of their normal scores if there is a marginal.
    /// </summary>
    Variogram,

    /// <summary>The marginal, the covariance and the copula together, by maximum likelihood.</summary>
    Likelihood,
}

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

/// <summary>What to fit, and how. Given parameters stay fixed, and the others are estimated.</summary>
public sealed record FitOptions
{
    private readonly double _measurementError;

    /// <summary>
    /// What to fit. The three texts and the trend below are laid over it, as by <see cref="ModelSpec.Over"/>.
    /// </summary>
    public ModelSpec? Spec { get; init; }

    /// <summary>
    /// Model text such as <c>nugget + spherical</c>. Without it, the best of several families is chosen.
    /// </summary>
    public string? Covariance { get; init; }

    /// <summary>
    /// Marginal text such as <c>lognormal</c>, or <c>auto</c> for the best by AIC. Without it the field is Gaussian, or
    /// empirical under a V copula.
    /// </summary>
    public string? Marginal { get; init; }

    /// <summary>Copula text such as <c>v(alpha=1)</c>; Gaussian by default.</summary>
    public string? Copula { get; init; }

    /// <summary>The default is the variogram, except for a V copula, which needs the likelihood.</summary>
    public FitMethod? Method { get; init; }

    /// <summary>
    /// A trend: it moves a parametric marginal's location, and otherwise is removed before the covariance is fitted.
    /// </summary>
    public Trend? Trend { get; init; }

    /// <summary>
    /// Whether to fit an azimuth and ratios of ranges. Giving any of them in the text, or several directions, implies
    /// it.
    /// </summary>
    public bool Anisotropic { get; init; }

    /// <summary>The variogram's lag classes.</summary>
    public LagOptions Lags { get; init; } = new();

    /// <summary>The variogram's estimator.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>The cell size for the weighted estimators, and for declustering by cells.</summary>
    public double? DeclusteringCell { get; init; }

    /// <summary>How the samples are weighted in the marginal. Kriging without one needs no weights.</summary>
    public DeclusteringMethod Declustering { get; init; }

    /// <summary>
    /// The area that the samples stand for in declustering, if it holds most of them; else their convex hull.
    /// </summary>
    public Area? Area { get; init; }

    /// <summary>The weights of the variogram's classes.</summary>
    public FitWeights Weights { get; init; }

    /// <summary>
    /// The samples' error, as in <see cref="KrigingOptions.MeasurementError"/>. The model is then that of the true values.
    /// </summary>
    public double MeasurementError
    {
        get => _measurementError;
        init => _measurementError = Require.NonNegative(value, "The measurement error");
    }

    /// <summary>All that these options say of the model. The texts are parsed here, and nowhere below.</summary>
    internal ModelSpec ToSpec()
    {
        ModelSpec fromTexts = ModelSpec.ParseParts(Covariance, Marginal, Copula) with { Trend = Trend };
        return Spec is null ? fromTexts : fromTexts.Over(Spec);
    }

    /// <summary>For a fit that takes its model from a spec of another type.</summary>
    internal void RefuseModel(string specType)
    {
        if ((Spec ?? Covariance ?? Marginal ?? Copula ?? (object?)Trend) is not null || MeasurementError != 0)
        {
            throw new InvalidInputException(
                $"These options give a model or an error of a single variable. Give the model as a {specType}, and "
                    + $"any errors with the samples."
            );
        }
    }

    /// <summary>For a model whose distribution stands as it is.</summary>
    internal void WarnOfUnusedWeights(SampleSet samples, NoteList notes)
    {
        if (AskForWeights(samples))
        {
            notes.Warn(
                NoteKind.UnusedOption,
                $"the model's distribution is saved or given, so the samples are not weighted. Leave it to the fit "
                    + $"for that."
            );
        }
    }

    /// <summary>Whether the user wants weights, so that a fit which has no use for them must say so.</summary>
    internal bool AskForWeights(SampleSet samples) =>
        samples.Weights is not null || Declustering is DeclusteringMethod.Nearest or DeclusteringMethod.Cells;
}
