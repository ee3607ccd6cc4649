using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Inference;

/// <summary>One fit, with all that follows from its options decided.</summary>
internal sealed class FitRequest
{
    /// <summary>
    /// <paramref name="keepsComplete"/> takes a covariance that has all its ranges and shapes as it stands.
    /// </summary>
    public FitRequest(SampleSet samples, ModelSpec spec, FitOptions options, bool keepsComplete)
    {
        Samples = samples;
        Options = options;
        Require.Defined(options.Method ?? FitMethod.Variogram, "The method of fitting");
        Require.Defined(options.Weights, "The weighting");
        Trend = spec.Trend;
        LocationTerms = spec.LocationTerms;
        Covariance = spec.Covariance;
        Copula = spec.Copula ?? CopulaSpec.Gaussian;
        GivenCopula = Copula.ToCopula();
        GivenCovariance = keepsComplete && Covariance is { IsComplete: true } ? Covariance.ToModel() : null;
        if (Copula.IsV && options.Method == FitMethod.Variogram)
        {
            throw new InvalidInputException(
                "A variogram cannot tell a V copula's parameters. Use the likelihood method."
            );
        }

        Marginal = spec.ChoosesMarginal
            ? MarginalChoice.Choose(samples.Data, hasTrend: Trend is { Varies: true }, Notes)
            : spec.Marginal?.WithZerosInBulk(samples.Data);
        if (Copula.IsV)
            Marginal ??= new MarginalSpec(EmpiricalMarginal.Family);
    }

    public SampleSet Samples { get; }

    public FitOptions Options { get; }

    public NoteList Notes { get; } = new();

    public Trend? Trend { get; }

    /// <summary>The terms of a trend in the location that are given, and not to be fitted.</summary>
    public IReadOnlyList<LocationTrend> LocationTerms { get; }

    /// <summary>The structures, or null to choose among several families.</summary>
    public CovarianceSpec? Covariance { get; }

    /// <summary>The covariance, if it is not to be fitted.</summary>
    public CovarianceModel? GivenCovariance { get; }

    /// <summary>Null for a plain Gaussian field.</summary>
    public MarginalSpec? Marginal { get; }

    public CopulaSpec Copula { get; }

    /// <summary>The copula with defaults in its gaps.</summary>
    public Copula GivenCopula { get; }

    /// <summary>The trend, if it becomes part of the marginal.</summary>
    public Trend? TrendInLocation =>
        Marginal is { Family.HasLocation: true } && Trend is { Varies: true } ? Trend : null;

    /// <summary>The trend, if it is left to kriging.</summary>
    public Trend? KrigingTrend => TrendInLocation is null ? Trend : null;

    /// <summary>A V copula stands as it is only if it has its m, and the covariance stands too.</summary>
    public bool NeedsLikelihood =>
        GivenCovariance is null
            ? Copula.IsV || Options.Method == FitMethod.Likelihood
            : Copula is { IsV: true, M: null };

    /// <summary>The search over the marginal and its trend, on these samples.</summary>
    public MarginalRegression RegressionOn(SampleSet samples) =>
        new(Marginal!, samples, TrendInLocation, LocationTerms);

    /// <summary>The marginal of the true values at the best point of that search.</summary>
    public Marginal FinishMarginal(MarginalRegression regression, double[] point)
    {
        Marginal ofMeasurements = regression.FinishMarginal(point, Notes);
        return MeasurementError.Remove(ofMeasurements, Marginal!, Options.MeasurementError, Notes);
    }
}
