using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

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

    private readonly NoteList _notes;

    /// <summary>
    /// The methods that take all targets at once are set up anew only for other targets, so the last twin is kept.
    /// </summary>
    private Locations? _lastInMetres;

    /// <summary>A Gaussian field.</summary>
    public RandomField(CovarianceModel model, long seed = 0, SimulationOptions? options = null)
        : this(new FieldModel(model), seed, options) { }

    /// <summary>A field with any marginal and copula.</summary>
    public RandomField(FieldModel model, long seed = 0, SimulationOptions? options = null)
        : this(model, seed, options ?? new SimulationOptions(), data: null, new NoteList()) { }

    private RandomField(FieldModel model, long seed, SimulationOptions options, LatentSystem? data, NoteList notes)
    {
        if (options.Mean != 0)
            model.RefuseMeanBesideMarginal();
        options.Waves.RequireSuitable(model.Covariance);
        if (options.Method != SimulationMethod.Spectral)
        {
            if (options.Waves.ProposalModel is not null)
            {
                throw new InvalidInputException(
                    "A proposal gives the waves of the spectral method. Use that one, or drop the proposal."
                );
            }
            model.Covariance.RequireSill(
                $"The {options.Method.ToString().ToLowerInvariant()} method",
                ", or use the spectral method"
            );
            if (options.Block is not null)
            {
                throw new InvalidInputException(
                    "A block takes hundreds of points, which only the spectral method can afford. Use that one."
                );
            }
        }
        Model = model;
        Seed = seed;
        Options = options;
        Data = data;
        Kriging = WithOwnMean(new KrigingOptions());
        Sources = new FieldSources(this, notes);
        _notes = notes;

        Scale = ValueScale.Of(model, options.Mean, data?.Sites.Merged);
        Values = new ValueTransform(
            model,
            TableReach(data?.Samples),
            Scale.Center,
            AveragesNugget ? Sources.Latent.Nugget : 0
        );
        Scale.WarnOfDeviations(notes);
        WarnOfHeavyTail(model.Marginal, notes);
    }

    /// <summary>Changes whenever a release would give other values for the same model, data and seed.</summary>
    public static int SamplerVersion => 3;

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>What was decided or repaired so far, such as samples that were averaged.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal NoteList NoteList => _notes;

    internal long Seed { get; }

    internal SimulationOptions Options { get; }

    /// <summary>The samples as they were given, if there are any.</summary>
    internal SampleSet? Samples { get; private init; }

    /// <summary>
    /// The kriging options as they were given. They are part of the run record, with samples or without.
    /// </summary>
    internal KrigingOptions Kriging { get; private init; }

    internal LatentSystem? Data { get; }

    /// <summary>The sequential method's neighbors are its own, and their default is as it was.</summary>
    internal bool HasEarlierDefault =>
        Data is { HasEarlierDefault: true } && Options.Method != SimulationMethod.Sequential;

    internal FieldSources Sources { get; }

    internal ValueScale Scale { get; }

    internal ValueTransform Values { get; }

    internal Quantity Quantity => new(Scale, ExactValuesAt) { Marginal = Model.Marginal };

    internal RunCost Cost =>
        new RunCost(Options.Method, (long)Options.Waves.Waves * Model.Latent.Continuous.Length, _notes).ConditionedBy(
            Data is null ? [] : [Data.Kriging]
        );

    /// <summary>
    /// Whether blocks leave the nugget's noise out, and the table of values averages over it. Where a trend gives each
    /// point a marginal of its own there is no such table, and the points keep their noise.
    /// </summary>
    internal bool AveragesNugget => Options.Block is not null && Model.Trend.Count == 0;

    /// <summary>Whether holes have a quota in its neighborhoods.</summary>
    internal bool LimitsHoles =>
        Samples?.Holes is not null && Data?.Kriging is MovingSystem && Options.Method != SimulationMethod.Sequential;

    /// <summary>
    /// The center, if the Gaussian field is the values themselves; a marginal's is left out by its table.
    /// </summary>
    internal double GaussianCenter => Model.Marginal is null ? Scale.Center : 0;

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
        kriging.WarnOfNoSamples(field._notes, usesNeighbors: options.Method == SimulationMethod.Sequential);

        return new RandomField(model, seed, options, data: null, field._notes) { Kriging = field.WithOwnMean(kriging) };
    }

    /// <summary>
    /// The same field made to pass through the samples. The mean is then that of <see cref="KrigingOptions.Trend"/>.
    /// A field that already has samples keeps them, and its options too unless others are given.
    /// </summary>
    public RandomField ConditionOn(
        SampleSet samples,
        KrigingOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        KrigingOptions kriging = WithOwnMean(options ?? Kriging);
        if (Samples is not null)
        {
            if (kriging.MeasurementError != Kriging.MeasurementError)
            {
                throw InvalidInputException.Because(
                    $"The earlier samples have a measurement error of {Kriging.MeasurementError}, and these one of "
                        + $"{kriging.MeasurementError}. All samples of a field share one; give the same."
                );
            }

            samples = Samples.Concat(samples);
        }

        SimulationOptions simulation = Options with
        {
            SequentialNeighbors = Options.SequentialNeighbors ?? kriging.Neighbors,
        };

        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        var notes = new NoteList();
        var latent = new LatentSamples(
            Model,
            Model.InMetres(samples, hasBlocks: Options.Block is not null, notes),
            notes
        );

        // The sequential method has neighborhoods of its own, so its kriging system only estimates the mean.
        KrigingOptions ofSystem = kriging;
        if (Options.Method == SimulationMethod.Sequential)
        {
            if (kriging.PerHole is not null)
            {
                throw new InvalidInputException(
                    "The sequential method's neighbors are mostly earlier nodes, so it takes no limit for each hole. Use the spectral method."
                );
            }
            bool fitsFactor = latent.Sites.Count <= SystemChoice.MostFactored;
            ofSystem = kriging with { Neighbors = fitsFactor ? null : KrigingSystem.DefaultNeighbors };
        }

        var data = new LatentSystem(Model, latent, ofSystem, KrigingUse.Simulation, processor, notes);
        return new RandomField(Model, Seed, simulation, data, notes) { Samples = samples, Kriging = kriging };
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

        Scale.WarnOfFloat32(_notes);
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
    /// One realization, counted from 0, at all targets, x fastest, with all digits of a large mean and of the samples.
    /// </summary>
    public double[] EvaluateFloat64(
        int realization,
        Locations targets,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        var layers = new LayerArrays(targets);
        Simulate(
            targets,
            new Ensemble(Count: 1, First: realization) { Realizations = layers },
            backend,
            progress: null,
            cancellation
        );
        return layers.ArrayOf(0);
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
    )
    {
        ensemble.RefuseJointTotals();
        if (ensemble.Realizations is { TakesFloat64: false })
            Scale.WarnOfFloat32(_notes);
        new Simulation(this, targets, ensemble, backend, cancellation, progress).Run();
    }

    /// <summary>The targets as the kernels take them.</summary>
    internal Locations InMetres(Locations targets)
    {
        if (_lastInMetres is { } last && last.AsGiven == targets)
            return last;

        Locations inMetres = Model.TargetsInMetres(
            targets,
            Data?.Sites.Points,
            hasBlocks: Options.Block is not null,
            _notes
        );
        _lastInMetres = inMetres.Projection is null ? null : inMetres;
        return inMetres;
    }

    /// <summary>The points of the blocks around targets in metres; null if the field has no blocks.</summary>
    internal BlockPoints? BlocksAround(Locations targets) =>
        BlockPoints.For(targets, Options.Block, Model.Latent, noise: AveragesNugget ? 0 : Model.Latent.Nugget, _notes);

    /// <summary>The value of the sample on each node that must have it exactly.</summary>
    internal Dictionary<int, double> ExactValuesAt(Nodes nodes)
    {
        if (Data is not { Kriging.IsExact: true, Sites: var sites } || Options.Block is not null)
            return [];
        return sites.ExactValuesAt(nodes);
    }

    /// <summary>How far a marginal's table reaches, in Gaussian values.</summary>
    internal static double TableReach(LatentSamples? samples) =>
        Math.Max(LeastTableReach, ReachBeyondSamples + (samples?.Scores.Max(Math.Abs) ?? 0));

    internal static void WarnOfHeavyTail(Marginal? marginal, NoteList notes)
    {
        if (marginal is not { HasHeavyTail: true })
            return;
        notes.Warn(
            NoteKind.Extrapolation,
            $"{marginal} has no finite variance, so realizations hold enormous values now and then, and their "
                + $"mean and sd do not settle. Use their quantiles, or let the marginal be fitted, which bounds its tail."
        );
    }

    /// <summary>A mean in the simulation options holds unless the kriging options have a trend of their own.</summary>
    private KrigingOptions WithOwnMean(KrigingOptions kriging)
    {
        if (Options.Mean == 0 || kriging.Trend is not null)
            return kriging;
        return kriging with { Trend = Trend.Known(Options.Mean) };
    }
}
