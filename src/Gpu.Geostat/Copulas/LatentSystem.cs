using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The kriging system on latent samples, and the Gaussian values to krige. A sample fixes one such value, unless it has
/// two branches (V copula) or stands for an interval; then the values are drawn anew for each realization.
/// </summary>
internal sealed class LatentSystem
{
    private readonly LatentSampler? _sampler;

    /// <param name="model">The field.</param>
    /// <param name="samples">Its samples.</param>
    /// <param name="options">As the user gave them.</param>
    /// <param name="use">What the system serves.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Where its notes go.</param>
    /// <param name="whole">For a fold of a validation, the system on all samples, whose findings it takes over.</param>
    public LatentSystem(
        FieldModel model,
        LatentSamples samples,
        KrigingOptions options,
        KrigingUse use,
        Processor processor,
        NoteList notes,
        LatentSystem? whole = null
    )
    {
        Samples = samples;
        bool isDrawn = !model.Copula.IsGaussian || samples.HasIntervals;
        CovarianceModel covariance = model.LatentUnder(options.Trend);
        if (options.Trend?.Mean is not null)
            covariance.RequireSill("A known mean", ", or drop the mean");
        covariance = covariance.WithSillAmong(samples.Sites.Cloud);
        double givenError = options.MeasurementError;
        if (givenError > 0 && samples.Sites.Merged.Errors is not null)
        {
            throw new InvalidInputException(
                "The samples have error variances of their own, and one for all is given too. Drop one of the two."
            );
        }
        if (model.Marginal is { } marginal)
        {
            MeasurementError.Report(marginal, samples.Sites.Merged.Errors?.Average() ?? givenError, notes);
            options = ForStandardField(model, options, isDrawn);
        }

        // Where values are drawn, only a draw can show whether they contradict the model.
        var noisy = new Lazy<NoisySites>(() => new NoisySites(covariance, samples.Sites, options.MeasurementError));
        double[] typical = samples.Scores;
        if (isDrawn)
        {
            _sampler = new LatentSampler(noisy.Value, model.Copula, samples.Intervals, processor);
            Search = whole?.Search ?? BranchSearch.For(_sampler, processor);
            bool isKnownToAgree = whole is { Kriging.Stability.IsSmoothed: false };
            typical = isKnownToAgree ? new double[typical.Length] : Draw(seed: 0, realization: 0);
        }

        Kriging = SystemChoice.Create(covariance, samples.Sites, typical, options, use, processor, notes);
        if (isDrawn && Kriging.Stability.IsSmoothed)
        {
            _sampler = new LatentSampler(
                noisy.Value with
                {
                    Added = Kriging.Added,
                },
                model.Copula,
                samples.Intervals,
                processor
            );
            Search = whole?.Search ?? BranchSearch.For(_sampler, processor);
        }
        Search.Report(notes);

        bool hasSameSites = Sites.Positions == covariance.Positions;
        bool hasSameModel = hasSameSites && covariance == model.Latent && options.MeasurementError == givenError;
        bool hasSameDraws = Search.BeamWidth == 0 && !(isDrawn && Kriging.Stability.IsNearlySingular);
        WasMovingByDefault = SystemChoice.WasMovingByDefault(Sites.Count, options, use);
        IsAsInVersion1 = hasSameModel && hasSameDraws && Kriging.Stability.IsAsInVersion1;
    }

    public LatentSamples Samples { get; }

    public Sites Sites => Samples.Sites;

    public KrigingSystem Kriging { get; }

    public BranchSearch Search { get; } = BranchSearch.Quick;

    public bool IsDrawn => _sampler is not null;

    /// <summary>Whether kriging estimates a mean or a trend, and does not take the mean as known.</summary>
    public bool EstimatesMean => Kriging.Basis.Count > 0;

    /// <summary>Whether kriging is so nearly singular that a little noise in a realization would spoil it.</summary>
    public bool AmplifiesNoise => Kriging.Stability is { IsNearlySingular: true, IsSmoothed: false };

    /// <summary>Whether sampler version 1 has the same system and the same draws.</summary>
    public bool IsAsInVersion1 { get; }

    /// <summary>
    /// Whether sampler versions 1 and 2 take moving neighborhoods here if no number of neighbors is given.
    /// </summary>
    public bool WasMovingByDefault { get; }

    /// <summary>Whether all sites are used where those versions would not.</summary>
    public bool IsNewlyGlobal => WasMovingByDefault && Kriging.Options.Neighbors is null;

    /// <summary>Whether the neighborhoods are those that those versions take by default.</summary>
    public bool HasEarlierDefault => WasMovingByDefault && Kriging.Options.Neighbors == KrigingSystem.DefaultNeighbors;

    public static InvalidInputException TrendBesideDraws() =>
        new(
            "With a V copula, counts, non-detects or many ties, a trend has to be part of a parametric marginal. "
                + "Choose a marginal such as lognormal."
        );

    public static InvalidInputException BlockThroughMarginal() =>
        new(
            "Blocks cannot be kriged through a marginal, since the average of a block has another "
                + "distribution. Simulate the blocks instead."
        );

    /// <summary>The Gaussian values at the sites in one realization.</summary>
    public double[] Draw(long seed, long realization) => Draws(seed, realization, count: 1)[0];

    /// <summary>
    /// Several draws from one chain, which cost little more than the first, but depend on each other.
    /// </summary>
    public double[][] Draws(long seed, long chain, int count) =>
        _sampler?.Draws(Streams.Open(seed, Purpose.Branches, chain), count, Search.BeamWidth, chain)
        ?? [Samples.Scores];

    /// <summary>Beneath a marginal the field is standard, so its mean is 0 unless a trend is asked for.</summary>
    private static KrigingOptions ForStandardField(FieldModel model, KrigingOptions options, bool isDrawn)
    {
        if (options.Trend?.Mean is not null)
            model.RefuseMeanBesideMarginal();
        if (options.Block is not null)
            throw BlockThroughMarginal();

        if (isDrawn && options.Trend is not null)
            throw TrendBesideDraws();

        return options with
        {
            Trend = options.Trend ?? Trend.Known(0),
            MeasurementError = MeasurementError.Beneath(model.Marginal, options.MeasurementError),
        };
    }
}
