using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>
/// An endless family of realizations, fixed by a model and a seed. With the spectral method each is a function of
/// position: any grid, window, set of points or device evaluates the same one.
/// </summary>
public sealed class RandomField
{
    /// <summary>
    /// The marginal is tabulated to this Gaussian value, which one node in 1e15 passes, and this far beyond any
    /// sample's score.
    /// </summary>
    private const double LeastTableReach = 8;
    private const double ReachBeyondSamples = 3;

    /// <summary>By dimension, from 1 to 3.</summary>
    private readonly SpectralSource?[] _spectral = new SpectralSource?[4];
    private readonly NoteList _notes;
    private WholeSource? _lastWhole;

    /// <summary>A Gaussian field.</summary>
    public RandomField(CovarianceModel model, long seed = 0, SimulationOptions? options = null)
        : this(new FieldModel(model), seed, options) { }

    /// <summary>A field with any marginal and copula.</summary>
    public RandomField(FieldModel model, long seed = 0, SimulationOptions? options = null)
        : this(model, seed, options ?? new SimulationOptions(), data: null, new NoteList()) { }

    private RandomField(FieldModel model, long seed, SimulationOptions options, LatentSystem? data, NoteList notes)
    {
        if (Require.Finite(options.Mean, "The mean") != 0)
            model.RefuseMeanBesideMarginal();
        Model = model;
        Seed = seed;
        Options = options;
        Data = data;
        Kriging = WithOwnMean(new KrigingOptions());
        _notes = notes;

        double farthestScore = data?.Samples.Scores.Max(Math.Abs) ?? 0;
        Values = new ValueTransform(model, Math.Max(LeastTableReach, ReachBeyondSamples + farthestScore));
    }

    /// <summary>Changes whenever a release would give other values for the same model, data and seed.</summary>
    public static int SamplerVersion => 1;

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>What was decided or repaired so far, such as samples that were averaged.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal long Seed { get; }

    internal SimulationOptions Options { get; }

    /// <summary>The samples as they were given, if there are any.</summary>
    internal SampleSet? Samples { get; private init; }

    /// <summary>
    /// The kriging options as they were given. They are part of the run record, with samples or without.
    /// </summary>
    internal KrigingOptions Kriging { get; private init; }

    internal LatentSystem? Data { get; }

    internal ValueTransform Values { get; }

    /// <summary>The mean of the Gaussian field if that is known, and 0 if the samples estimate it.</summary>
    internal double KnownMean => Data?.Kriging.KnownMean ?? Options.Mean;

    /// <summary>
    /// A field that passes through the samples if there are any. One set of kriging options serves both cases: a known
    /// mean in their trend is the field's mean, and their number of neighbors is also that of the sequential method.
    /// </summary>
    public static RandomField Create(
        FieldModel model,
        SampleSet? samples,
        KrigingOptions? kriging = null,
        long seed = 0,
        SimulationOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        kriging ??= new KrigingOptions();
        options ??= new SimulationOptions();
        if (samples is null && kriging.Trend is { Mean: null })
        {
            throw new InvalidInputException(
                "This model has a trend that is estimated from samples.",
                new Remedy(RemedyKind.GiveSamples, "Give samples.")
            );
        }

        options = options with
        {
            Mean = kriging.Trend?.Mean ?? options.Mean,
            SequentialNeighbors = options.SequentialNeighbors ?? kriging.Neighbors,
        };
        var field = new RandomField(model, seed, options);
        if (samples is not null)
            return field.ConditionOn(samples, kriging, backend, cancellation);
        return new RandomField(model, seed, options) { Kriging = field.WithOwnMean(kriging) };
    }

    /// <summary>
    /// The same field made to pass through the samples. The mean is then that of <see cref="KrigingOptions.Trend"/>.
    /// </summary>
    public RandomField ConditionOn(
        SampleSet samples,
        KrigingOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        KrigingOptions kriging = WithOwnMean(options ?? new KrigingOptions());
        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        var notes = new NoteList();
        var latent = new LatentSamples(Model, samples, notes);
        var data = new LatentSystem(Model, latent, kriging, KrigingUse.Simulation, processor, notes);
        return new RandomField(Model, Seed, Options, data, notes) { Samples = samples, Kriging = kriging };
    }

    /// <summary>
    /// Fills <paramref name="destination"/> with one realization, counted from 0, at all targets, x fastest.
    /// </summary>
    public void Evaluate(
        int realization,
        Locations targets,
        Span<float> destination,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        if (destination.Length != targets.Count)
        {
            throw InvalidInputException.Because(
                $"The destination holds {destination.Length} values, but there are {targets.Count} targets."
            );
        }

        var ensemble = new Ensemble(Count: 1, First: realization);
        new Simulation(this, targets, ensemble, backend, cancellation).RunInto(destination);
    }

    /// <summary>One realization, counted from 0, at all targets, x fastest.</summary>
    public float[] Evaluate(
        int realization,
        Locations targets,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        targets.RequireFitInMemory();
        var values = new float[targets.Count];
        Evaluate(realization, targets, values, backend, cancellation);
        return values;
    }

    /// <summary>
    /// Streams many realizations, or their statistics, tile by tile in bounded memory. Progress runs from 0 to 1.
    /// </summary>
    public void Simulate(
        Locations targets,
        Ensemble ensemble,
        ComputeBackend? backend = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new Simulation(this, targets, ensemble, backend, cancellation).Run(progress);

    internal SpectralSource Spectral(int dimension) =>
        _spectral[dimension] ??= new SpectralSource(Model.Latent, Seed, dimension, Options.Waves, Data?.Sites.Cloud);

    internal IFieldSource SourceFor(Locations targets, Processor processor, long cacheBytes)
    {
        Data?.Sites.RequireSameDimension(targets);
        IFieldSource source =
            Options.Method == SimulationMethod.Spectral
                ? Spectral(targets.Dimension)
                : SourceOfWhole(targets, processor);

        // The sequential method honors the samples by itself.
        if (Data is not null && source is IUnconditionalSource unconditional)
            return new ConditionalSource(unconditional, Data, Seed, targets, cacheBytes);
        return source;
    }

    /// <summary>A mean in the simulation options holds unless the kriging options have a trend of their own.</summary>
    private KrigingOptions WithOwnMean(KrigingOptions kriging)
    {
        if (Options.Mean == 0 || kriging.Trend is not null)
            return kriging;
        return kriging with { Trend = Trend.Known(Options.Mean) };
    }

    /// <summary>
    /// The methods that depend on all targets keep their set-up for the next call with the same ones.
    /// </summary>
    private IFieldSource SourceOfWhole(Locations targets, Processor processor)
    {
        if (_lastWhole is { } last && last.Targets == targets)
            return last.Source;

        IFieldSource source =
            Options.Method == SimulationMethod.Cholesky
                ? new CholeskySource(Model.Latent, Seed, Data?.Sites.Cloud, targets, processor, _notes)
                : new SequentialSource(Model, Seed, Data, targets, Options.SequentialNeighbors);
        _lastWhole = new WholeSource(targets, source);
        return source;
    }

    private sealed record WholeSource(Locations Targets, IFieldSource Source);
}
