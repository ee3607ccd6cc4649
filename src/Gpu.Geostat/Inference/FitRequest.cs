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
        Trend = spec.Trend;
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

        Marginal = spec.ChoosesMarginal ? ChooseMarginal() : spec.Marginal;
        if (Copula.IsV)
            Marginal ??= new MarginalSpec(EmpiricalMarginal.Family);
    }

    public SampleSet Samples { get; }

    public FitOptions Options { get; }

    public NoteList Notes { get; } = new();

    public Trend? Trend { get; }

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
    public Trend? LocationTrend => Marginal is { Family.HasLocation: true } && Trend is { Varies: true } ? Trend : null;

    /// <summary>The trend, if it is left to kriging.</summary>
    public Trend? KrigingTrend => LocationTrend is null ? Trend : null;

    /// <summary>A V copula stands as it is only if it has its m, and the covariance stands too.</summary>
    public bool NeedsLikelihood =>
        GivenCovariance is null
            ? Copula.IsV || Options.Method == FitMethod.Likelihood
            : Copula is { IsV: true, M: null };

    private MarginalSpec ChooseMarginal()
    {
        (Marginal Marginal, double Aic)[] ranked = MarginalFitting.Compare(Samples.Data);
        Marginal best = ranked[0].Marginal;
        string list = string.Join(", ", ranked.Select(fit => Invariant($"{fit.Marginal.Name} {fit.Aic:F1}")));
        Notes.Inform(NoteKind.ModelChoice, $"Chose the {best.Name} marginal by AIC: {list}.");
        return new MarginalSpec(best.Spec.Family);
    }
}
