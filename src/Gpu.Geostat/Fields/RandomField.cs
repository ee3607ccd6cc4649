using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>
/// An endless family of realizations, fixed by a model and a seed. With the spectral method each is a function of
/// position: any grid, window, set of points or device evaluates the same one.
/// </summary>
public sealed class RandomField
{
    private readonly SpectralSource?[] _spectral = new SpectralSource?[4];
    private readonly Lazy<ValueMap?> _map;
    private Tuple<Locations, IFieldSource>? _lastWhole;

    /// <summary>A Gaussian field.</summary>
    public RandomField(CovarianceModel model, long seed = 0, SimulationOptions? options = null)
        : this(new FieldModel(model), seed, options)
    {
    }

    /// <summary>A field with any marginal and copula.</summary>
    public RandomField(FieldModel model, long seed = 0, SimulationOptions? options = null)
        : this(model, seed, options ?? new(), null, new NoteList())
    {
    }

    private RandomField(FieldModel model, long seed, SimulationOptions options, LatentData? data, NoteList notes)
    {
        if (Require.Finite(options.Mean, "The mean") != 0 && model.Marginal is not null)
            throw new InvalidInputException("A mean cannot be given with a marginal, which sets the mean itself. Drop one of the two.");
        (Model, Seed, Options, Data, NoteList) = (model, seed, options, data, notes);
        _map = new(() => model.Tabulate(Math.Max(8, 3 + (data?.Scores.Max(Math.Abs) ?? 0))));
    }

    /// <summary>Changes whenever a release would give other values for the same model, data and seed.</summary>
    public static int SamplerVersion => 1;

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>What was decided or repaired so far, such as samples that were averaged.</summary>
    public IReadOnlyList<string> Notes => NoteList.ToArray();

    internal long Seed { get; }

    internal SimulationOptions Options { get; }

    internal LatentData? Data { get; }

    internal NoteList NoteList { get; }

    internal ValueMap? Map => _map.Value;

    /// <summary>The same field made to pass through the samples. The mean is then that of <see cref="KrigingOptions.Trend"/>.</summary>
    public RandomField ConditionOn(SampleSet samples, KrigingOptions? options = null, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        var (notes, processor) = (new NoteList(), (backend ?? ComputeBackend.Default).Processor with { Cancellation = cancellation });
        options ??= new();
        if (Options.Mean != 0)
            options = options with { Trend = options.Trend ?? Trend.Known(Options.Mean) };
        return new(Model, Seed, Options, new LatentData(Model, samples, options, forSimulation: true, processor, notes), notes);
    }

    /// <summary>Fills <paramref name="destination"/> with one realization, counted from 0, at all targets, x fastest.</summary>
    public unsafe void Evaluate(int realization, Locations targets, Span<float> destination, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        if (destination.Length != targets.Count)
            throw InvalidInputException.Because($"The destination holds {destination.Length} values, but there are {targets.Count} targets.");
        fixed (float* values = destination)
            new Simulation(this, targets, new Ensemble(1, realization), backend ?? ComputeBackend.Default, cancellation).RunInto(values);
    }

    /// <summary>One realization, counted from 0, at all targets, x fastest.</summary>
    public float[] Evaluate(int realization, Locations targets, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        var values = new float[(int)Require.Between(targets.Count, 1, Array.MaxLength, "The number of nodes to keep in memory")];
        Evaluate(realization, targets, values, backend, cancellation);
        return values;
    }

    /// <summary>Streams many realizations, or their statistics, tile by tile in bounded memory. Progress runs from 0 to 1.</summary>
    public void Simulate(Locations targets, Ensemble ensemble, ComputeBackend? backend = null, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new Simulation(this, targets, ensemble, backend ?? ComputeBackend.Default, cancellation).Run(progress);

    internal SpectralSource Spectral(int dimension) => _spectral[dimension] ??= new(Model.Latent, Seed, dimension, Options.Waves, Data?.Sites.Cloud);

    internal IFieldSource SourceFor(Locations targets, Processor processor, long cacheBytes)
    {
        Data?.Sites.RequireSameDimension(targets);
        var source = Options.Method == SimulationMethod.Spectral ? Spectral(targets.Dimension) : WholeSource(targets, processor);
        return Data is not null && source is IUnconditionalSource unconditional ? new ConditionalSource(unconditional, Data, Seed, targets, cacheBytes) : source;
    }

    /// <summary>The methods that depend on all targets keep their set-up for the next call with the same ones.</summary>
    private IFieldSource WholeSource(Locations targets, Processor processor)
    {
        if (_lastWhole is { } last && last.Item1 == targets)
            return last.Item2;
        IFieldSource source = Options.Method == SimulationMethod.Cholesky
            ? new CholeskySource(Model.Latent, Seed, Data?.Sites.Cloud, targets, processor, NoteList)
            : new SequentialSource(Model, Seed, Data, targets, Options.SequentialNeighbors);
        _lastWhole = new(targets, source);
        return source;
    }
}
