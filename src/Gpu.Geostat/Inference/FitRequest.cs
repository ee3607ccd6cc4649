using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>One fit, with all that follows from its options decided.</summary>
internal sealed class FitRequest
{
    private readonly Lazy<SampleStrings?> _strings;

    /// <summary>
    /// <paramref name="keepsComplete"/> takes a covariance that has all its ranges and shapes as it stands.
    /// </summary>
    public FitRequest(SampleSet samples, ModelSpec spec, FitOptions options, bool keepsComplete, Processor processor)
    {
        bool needsDirections =
            options.Anisotropic || options.Lags.Directions.Count > 0 || spec.Covariance is { GivesAnisotropy: true };
        samples = Projection.InMetres(samples, needsDirections, Notes);
        Samples = samples;
        Processor = processor;
        _strings = new Lazy<SampleStrings?>(() => SampleStrings.Find(Samples, processor));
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

        bool hasMarginal = spec.ChoosesMarginal || spec.Marginal is not null || Copula.IsV;
        RefuseConflicts(hasMarginal);

        bool fitsMarginal =
            hasMarginal
            && (TakesSamples(spec.Marginal) || (Trend is { Varies: true } && spec.Marginal!.Family.HasLocation));
        if (fitsMarginal)
        {
            var weighting = new SampleWeighting(options.Declustering, options.Area, options.DeclusteringCell);
            Weights = weighting.WeightsOf(samples, Trend, processor, Notes, _strings);
        }
        else if (options.AskForWeights(samples))
        {
            Notes.Warn(
                NoteKind.UnusedOption,
                $"weights of samples go into a marginal, and none is fitted here. Kriging weighs clustered samples by itself."
            );
        }

        var observed = Observations.Of(samples, Weights);
        Marginal = spec.ChoosesMarginal
            ? MarginalChoice.Choose(observed, hasTrend: Trend is { Varies: true }, Notes)
            : spec.Marginal?.WithZerosInBulk(observed);
        if (Copula.IsV)
            Marginal ??= new MarginalSpec(EmpiricalMarginal.Family);
    }

    /// <summary>In metres, if they were given in degrees.</summary>
    public SampleSet Samples { get; }

    /// <summary>Their weights in the marginal; null if they count equally.</summary>
    public double[]? Weights { get; }

    /// <summary>The holes or lines that they lie in, if any.</summary>
    public SampleStrings? Strings => _strings.Value;

    /// <summary>The mean variance of their errors, as it was given.</summary>
    public double MeanError => Samples.Errors?.Average() ?? Options.MeasurementError;

    public Processor Processor { get; }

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

    /// <summary>The marginal of the measurements and its trend, as if the samples were independent.</summary>
    public (Marginal OfMeasurements, LocationTrend[] Trend) FitIndependent()
    {
        var regression = new MarginalRegression(Marginal!, Samples, TrendInLocation, LocationTerms, weights: Weights);
        double[] best = regression.BestIfIndependent();
        return (regression.FinishMarginal(best, Notes), regression.FinishTrend(best));
    }

    /// <summary>The marginal of the true values.</summary>
    public Marginal WithoutError(Marginal ofMeasurements)
    {
        double error = Samples.Errors is { } own && Weights is not null ? Descriptive.Mean(own, Weights) : MeanError;
        return MeasurementError.Remove(ofMeasurements, Marginal!, error, Notes);
    }

    private static bool TakesSamples(MarginalSpec? marginal) =>
        marginal is null || (marginal.IsEmpirical ? marginal.Data is null : !marginal.GivesAll);

    private void RefuseConflicts(bool hasMarginal)
    {
        if (!hasMarginal)
            Samples.RefuseCensored("a fit");
        if (Covariance is not { HasSill: false })
            return;
        if (hasMarginal)
        {
            throw CovarianceModel.NeedsSill(
                Copula.IsV ? "A copula" : "A marginal",
                ", or drop that and transform the values first"
            );
        }
        if (Options.Method == FitMethod.Likelihood)
            throw CovarianceModel.NeedsSill("The likelihood", ", or fit the variogram");
        if (Trend?.Mean is not null)
            throw CovarianceModel.NeedsSill("A known mean", ", or drop the mean");
    }
}
