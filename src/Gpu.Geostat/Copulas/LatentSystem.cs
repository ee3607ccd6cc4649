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

    public LatentSystem(
        FieldModel model,
        LatentSamples samples,
        KrigingOptions options,
        KrigingUse use,
        Processor processor,
        NoteList notes
    )
    {
        Samples = samples;
        bool isDrawn = !model.Copula.IsGaussian || samples.HasIntervals;
        if (model.Marginal is not null)
            options = ForStandardField(model, options, isDrawn);
        Kriging = KrigingSystem.Create(model.Latent, samples.Sites, samples.Scores, options, use, processor, notes);
        _sampler = isDrawn ? new LatentSampler(Kriging, model.Copula, samples.Intervals, processor) : null;
    }

    public LatentSamples Samples { get; }

    public Sites Sites => Samples.Sites;

    public KrigingSystem Kriging { get; }

    public bool IsDrawn => _sampler is not null;

    /// <summary>The Gaussian values at the sites in one realization.</summary>
    public double[] Draw(long seed, long realization) =>
        _sampler?.Draw(Streams.Open(seed, Purpose.Branches, realization)) ?? Samples.Scores;

    /// <summary>Beneath a marginal the field is standard, so its mean is 0 unless a trend is asked for.</summary>
    private static KrigingOptions ForStandardField(FieldModel model, KrigingOptions options, bool isDrawn)
    {
        if (options.Trend?.Mean is not null)
            model.RefuseMeanBesideMarginal();
        if (options.Block is not null)
        {
            throw new InvalidInputException(
                "Blocks cannot be kriged through a marginal, since the average of a block has another "
                    + "distribution. Average simulated nodes instead."
            );
        }

        if (isDrawn && options.Trend is not null)
        {
            throw new InvalidInputException(
                "With a V copula, counts or many ties, a trend has to be part of a parametric marginal. "
                    + "Choose a marginal such as lognormal."
            );
        }

        return options with
        {
            Trend = options.Trend ?? Trend.Known(0),
        };
    }
}
