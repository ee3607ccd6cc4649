using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Chooses what computes a field's Gaussian values at some targets, and keeps its set-up for the next call.
/// </summary>
internal sealed class FieldSources(RandomField owner, NoteList notes)
{
    /// <summary>By dimension, from 1 to 3.</summary>
    private readonly SpectralSource?[] _spectral = new SpectralSource?[4];
    private WholeSource? _lastWhole;

    /// <summary>The covariance of the Gaussian field.</summary>
    public CovarianceModel Latent => owner.Data?.Kriging.Model ?? owner.Model.Latent;

    private SimulationMethod Method => owner.Options.Method;

    private bool EstimatesMean => owner.Data is { EstimatesMean: true };

    /// <summary>
    /// The earliest <see cref="RandomField.SamplerVersion"/> that gives the field's values at these targets.
    /// </summary>
    public int OldestSamplerAt(Locations targets)
    {
        if (owner.Data is { IsNewlyGlobal: true })
            return 3;
        bool drawsMean = Method == SimulationMethod.Sequential && EstimatesMean;
        bool isConditionedAnew = owner.Data is { IsAsInVersion1: false };
        bool isCorrected = drawsMean || isConditionedAnew || NuggetPlaces.AreBeyondCells(Latent, targets);
        return isCorrected ? 2 : 1;
    }

    public SpectralSource Spectral(int dimension)
    {
        if (_spectral[dimension] is { } source)
            return source;
        WaveSampling sampling = owner.Options.Waves;
        sampling.WarnOfWeights(Latent, dimension, notes);
        return _spectral[dimension] = new SpectralSource(
            Latent,
            owner.Seed,
            dimension,
            sampling,
            owner.Data?.Sites.Cloud
        );
    }

    public IFieldSource For(Locations targets, Processor processor, long cacheBytes, SolveProgress? progress = null)
    {
        owner.Data?.Sites.RequireSameDimension(targets);
        NuggetPlaces.RequireDistinct(Latent, Method, targets);
        IFieldSource source =
            Method == SimulationMethod.Spectral ? Spectral(targets.Dimension) : OfWhole(targets, processor);

        if (!owner.Model.Covariance.HasSill)
        {
            source = new IncrementSource(
                Spectral(targets.Dimension),
                owner.Model.Covariance,
                owner.Data?.Sites.Cloud,
                targets,
                notes
            );
        }

        // The sequential method honors the samples by itself.
        if (owner.Data is null || source is not IUnconditionalSource unconditional)
            return source;

        double center = EstimatesMean ? owner.GaussianCenter : 0;
        return new ConditionalSource(
            unconditional,
            owner.Data.Kriging,
            new SampleValues(owner.Data, owner.Seed),
            owner.Seed,
            targets,
            center,
            cacheBytes,
            progress
        );
    }

    /// <summary>The methods that depend on all targets are set up again only when those change.</summary>
    private IFieldSource OfWhole(Locations targets, Processor processor)
    {
        if (_lastWhole is { } last && last.Targets == targets)
            return last.Source;

        int? neighbors = owner.Options.SequentialNeighbors;
        IFieldSource source =
            Method == SimulationMethod.Cholesky
                ? new CholeskySource(Latent, owner.Seed, owner.Data, targets, processor, notes)
                : new SequentialSource(owner.Model, owner.Seed, owner.Data, targets, neighbors, processor);
        _lastWhole = new WholeSource(targets, source);
        return source;
    }

    private sealed record WholeSource(Locations Targets, IFieldSource Source);

    private sealed class SampleValues(LatentSystem data, long seed) : IConditioningValues
    {
        public bool IsDrawn => data.IsDrawn;

        public Func<int, double[]> Prepare(Processor processor, int[] realizations) =>
            index => data.Draw(seed, realizations[index]);
    }
}
