using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Fits the marginal, its trend, the covariance and the copula together, by a <see cref="LikelihoodSearch"/> for each
/// family.
/// </summary>
internal static class LikelihoodFit
{
    private const int FewestSamples = 10;

    /// <summary>More samples would lengthen the search, and hardly sharpen its result.</summary>
    private const int MostSamples = 4000;

    private static readonly CovarianceSpec[] Candidates =
    [
        CovarianceSpec.NuggetAnd(Families.Exponential),
        CovarianceSpec.NuggetAnd(Families.Spherical),
        CovarianceSpec.NuggetAnd(Families.Matern, shape: 1.5),
    ];

    public static FieldModel Run(FitRequest request)
    {
        Processor processor = request.Processor;
        SampleSet allSamples = DistinctSamples(request);
        SampleSet samples = Subsample(allSamples, request.Notes);
        double? plainVariance = request.Marginal is null ? Descriptive.Variance(samples.Data) : null;
        // Weights have no place in a joint likelihood, so a weighted marginal is fitted first, and then held.
        (Marginal OfMeasurements, LocationTrend[] Trend)? weighted = request.Weights is null
            ? null
            : request.FitIndependent();
        MarginalRegression regression = weighted is var (held, terms)
            ? new MarginalRegression(held.Spec, samples, trend: null, terms)
            : RegressionFor(request, samples);
        double[] marginalStart = regression.BestIfIndependent();

        bool needsPairs =
            request.Copula.IsV || regression.Score(marginalStart).Any(sample => sample.Scores.Low < sample.Scores.High);
        PointSet points = samples.Points;
        StringPlan plan = request.GivenCovariance is null
            ? StringPlan.For(request, request.Notes)
            : new StringPlan(Strings: null);
        Metric? metric = plan.Strings?.EvenMetric;
        double? downHole = plan.Strings is { AreUpright: true } holes ? holes.Length / 2 : null;
        SampleStrings? ofPairs = needsPairs && plan.Strings is not null ? SampleStrings.Find(samples, processor) : null;
        ICopulaLikelihood likelihood = needsPairs
            ? new PairLikelihood(points.Cloud, processor, ofPairs)
            : new GaussianLikelihood(points.Cloud, processor, metric);

        Trial Try(CovarianceSpec structures)
        {
            bool isAnisotropic = request.Options.Anisotropic && request.GivenCovariance is null;
            var template = new ModelTemplate(
                plan.AddsVertical ? structures.RoundInPlan() : structures,
                points.Dimension,
                isAnisotropic,
                LagOptions.DefaultCutoff(points.Diameter),
                downHole
            );
            var search = new LikelihoodSearch(regression, template, likelihood, request.Copula, plainVariance)
            {
                Error = ErrorBeneath(request, samples),
                RelativeErrors = samples.Errors is { } own ? Vectors.Scaled(own, 1 / request.MeanError) : null,
            };
            return new Trial(structures, search, search.Run(marginalStart));
        }

        Trial best = CandidatesFor(request).Select(Try).MinBy(trial => trial.Minimum.Value)!;
        Report(best, likelihood, request);

        double[] point = best.Minimum.Point;
        CovarianceModel covariance = request.GivenCovariance ?? best.Search.FinishCovariance(point);
        if (request.Marginal is null)
            return new FieldModel(covariance);

        // An empirical marginal has nothing to fit, so it takes all the samples.
        MarginalRegression last =
            request.Marginal.IsEmpirical && weighted is null ? request.RegressionOn(allSamples) : regression;
        Marginal marginal = request.WithoutError(last.FinishMarginal(point, request.Notes));
        return new FieldModel(covariance, marginal, best.Search.FinishCopula(point), regression.FinishTrend(point));
    }

    /// <summary>Samples at one place would make the correlation matrix singular, so they are averaged.</summary>
    private static SampleSet DistinctSamples(FitRequest request)
    {
        SampleSet samples = new Sites(request.Samples, PositionCode.Usual, request.Notes).Merged;
        Require.Varied(samples.Data, FewestSamples, "A likelihood fit");
        if (request.Marginal is { Family.IsDiscrete: true })
            return samples.WithValues(LatentSamples.AsCounts(samples)).WithLimits(samples.Limits);
        return samples;
    }

    private static SampleSet Subsample(SampleSet samples, NoteList notes)
    {
        if (samples.Count <= MostSamples)
            return samples;
        notes.Inform(NoteKind.Subsample, $"The likelihood uses a random {MostSamples} of the {samples.Count} samples.");
        int[] shuffled = Streams.Open(seed: 0, Purpose.Folds).Permutation(samples.Count);
        return samples.Select(shuffled[..MostSamples]);
    }

    /// <summary>
    /// A plain Gaussian field is a normal marginal whose variance is the sill. Its sd is held at the data's, and the
    /// search rescales the scores.
    /// </summary>
    private static MarginalRegression RegressionFor(FitRequest request, SampleSet samples)
    {
        if (request.Marginal is not null)
            return request.RegressionOn(samples);

        MarginalSpec normal = NormalMarginal.SpecOf(request.Trend?.Mean, Descriptive.Sd(samples.Data));
        Trend? trend = request.Trend is { Varies: true } ? request.Trend : null;
        return new MarginalRegression(normal, samples, trend, givenTerms: [], readsDetectionLimit: false);
    }

    /// <summary>The measurement error in the Gaussian field. A normal marginal's variance is about the samples' less it.</summary>
    private static double ErrorBeneath(FitRequest request, SampleSet samples)
    {
        double error = request.MeanError;
        if (error == 0 || request.Marginal?.Family != NormalMarginal.Family)
            return error;
        double variance = request.Marginal["sd"] is { } sd ? sd * sd : Descriptive.Variance(samples.Data) - error;
        return error / Math.Max(variance, Tiny.Value);
    }

    private static CovarianceSpec[] CandidatesFor(FitRequest request)
    {
        if (request.GivenCovariance is { } given)
            return [CovarianceSpec.Of(given)];
        return request.Covariance is { } structures ? [structures] : Candidates;
    }

    private static void Report(Trial best, ICopulaLikelihood likelihood, FitRequest request)
    {
        (double[] point, double cost, bool converged) = best.Minimum;
        if (!best.Minimum.IsFeasible)
        {
            throw new InvalidInputException(
                "The likelihood is zero wherever the search looked. Leave more parameters free, or add a nugget."
            );
        }

        NoteList notes = request.Notes;
        if (request.Covariance is null)
        {
            notes.Inform(
                NoteKind.ModelChoice,
                $"Chose {best.Structures} among exponential, spherical and matern, by likelihood."
            );
        }

        double aic = 2 * cost + 2 * point.Length;
        notes.Inform(
            NoteKind.FitQuality,
            $"Log-likelihood ({likelihood.Kind}): {-cost:F2}; AIC {aic:F2} with {point.Length} parameters."
        );
        if (!converged || best.Search.RangeIsAtItsLimit(point))
        {
            notes.Warn(
                NoteKind.Convergence,
                $"the fit did not converge: the data do not determine all parameters, often the range. "
                    + $"Fix some of them, or add a trend."
            );
        }
    }

    private sealed record Trial(CovarianceSpec Structures, LikelihoodSearch Search, Minimum Minimum);
}
