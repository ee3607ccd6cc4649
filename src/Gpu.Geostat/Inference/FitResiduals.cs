using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Inference;

/// <summary>
/// What a model's covariance describes, and so what its variogram is fitted to: the values or their normal scores, less
/// any trend.
/// </summary>
public sealed class FitResiduals
{
    /// <summary>Each round takes the error of the one before down by about the share of the non-detects.</summary>
    private const int Rounds = 4;

    /// <summary>
    /// The draws then add an eighth to the noise that the non-detects' own values would have in a variogram.
    /// </summary>
    private const int Draws = 8;

    private readonly FitRequest _request;
    private SampleSet? _samples;

    /// <summary>Fits the marginal and its trend, as if the samples were independent.</summary>
    internal FitResiduals(FitRequest request)
    {
        _request = request;
        if (request.Marginal is null)
            return;
        (Marginal ofMeasurements, Trend) = request.FitIndependent();
        Marginal = request.WithoutError(ofMeasurements);
    }

    /// <summary>
    /// The residuals, at the samples' places. A non-detect has one draw of its score, given all samples.
    /// </summary>
    public SampleSet Samples => _samples!;

    /// <summary>The marginal that gave the scores, if there is one.</summary>
    public Marginal? Marginal { get; }

    /// <summary>What was chosen on the way.</summary>
    public IReadOnlyList<Note> TypedNotes => _request.Notes.ToArray();

    internal LocationTrend[] Trend { get; } = [];

    /// <summary>The residuals under the marginal and the trend of some options.</summary>
    public static FitResiduals Of(
        SampleSet samples,
        FitOptions options,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        var request = new FitRequest(samples, options.ToSpec(), options, keepsComplete: false, processor);
        var residuals = new FitResiduals(request);
        residuals._samples = samples.WithValues(residuals.ToFit(backend).Draws[0]);
        return residuals;
    }

    /// <summary>
    /// No one score can stand for a non-detect: any would take variance from the variogram, and most at short lags. So
    /// they are drawn under a model, the model is fitted to the draws, and so on in turn (stochastic EM).
    /// </summary>
    internal LatentValues ToFit(ComputeBackend? backend)
    {
        SampleSet samples = _request.Samples;
        double[]? errors = samples.Errors?.Select(error => MeasurementError.Beneath(Marginal, error)).ToArray();
        SampleSet scores = samples
            .WithValues(LatentSamples.ScoresOf(ModelWith(covariance: null), samples))
            .WithErrors(errors);
        scores = _request.KrigingTrend?.RemoveFrom(scores) ?? scores;

        var values = new LatentValues(scores, [scores.Data], MeasurementError.Beneath(Marginal, _request.MeanError));
        if (samples.Limits is null)
            return values;

        if (_request.KrigingTrend is { Varies: true })
            throw LatentSystem.TrendBesideDraws();
        for (int round = 0; round < Rounds; round++)
        {
            CovarianceModel covariance = VariogramSearch.Roughly(values, _request, backend);
            double[][] draws = DrawnUnder(ModelWith(covariance), scores.Data, errors is null ? values.MeanError : 0);
            values = values with { Samples = scores.WithValues(draws[0]), Draws = draws };
        }
        _request.Notes.Inform(
            NoteKind.Ties,
            $"In the variogram, the non-detects' scores are drawn beyond their limits, given all samples."
        );
        return values;
    }

    /// <summary>Scores do not depend on the covariance, so without one any will do.</summary>
    private FieldModel ModelWith(CovarianceModel? covariance)
    {
        covariance ??= new CovarianceSpec(new StructureSpec(Families.Nugget)).ToModel();
        return new FieldModel(covariance, Marginal, copula: null, Trend);
    }

    /// <summary>Every round has the same random numbers, so that the rounds converge.</summary>
    private double[][] DrawnUnder(FieldModel model, double[] middles, double error)
    {
        SampleSet samples = _request.Samples;
        var latent = new LatentSamples(model, samples, new NoteList());
        var sampler = new LatentSampler(
            new NoisySites(model.Latent, latent.Sites, error),
            Copula.Gaussian,
            latent.Intervals,
            _request.Processor
        );

        double[] Draw(int chain)
        {
            double[] atSites = sampler.Draws(
                Streams.Open(seed: 0, Purpose.Branches, chain),
                count: 1,
                beamWidth: 0,
                chain
            )[0];

            // A non-detect beside a measurement at its own place is no site's value, and keeps its middle.
            double ScoreOf(int sample) =>
                samples.IsMeasured(sample) || latent.Sites.Merged.IsMeasured(latent.Sites.OfSample[sample])
                    ? middles[sample]
                    : atSites[latent.Sites.OfSample[sample]];
            return Arrays.From(samples.Count, ScoreOf);
        }

        return _request.Processor.Map(Draws, block: 1, Draw);
    }
}
