using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// An endless family of realizations of several variables, fixed by a model, any samples and a seed. Each is a function
/// of position: any grid, window, set of points or device evaluates the same one.
/// </summary>
public sealed class JointField
{
    private readonly NoteList _notes = new();
    private readonly LatentSpec _latent;
    private readonly Lazy<ValueMap?[]> _tables;

    /// <param name="model">The variables. If the samples have its names in another order, it follows them.</param>
    /// <param name="samples">The values that every realization passes through, if there are any.</param>
    /// <param name="kriging">Their neighborhoods. Each variable gets that many neighbors of its own.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="options">The waves, and any block.</param>
    /// <param name="backend">Gives the threads for the set-up.</param>
    /// <param name="cancellation">Stops the set-up.</param>
    public JointField(
        JointModel model,
        JointSamples? samples = null,
        KrigingOptions? kriging = null,
        long seed = 0,
        SimulationOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        Model = samples is null ? model : model.For(samples.Names, _notes);
        Samples = samples;
        Kriging = kriging ?? new KrigingOptions();
        Options = options ?? new SimulationOptions();
        LatentSpec.RequireSuitable(Options);
        if (samples is null)
            Kriging.WarnOfNoSamples(_notes);

        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        Data = new JointData(Model, samples, Kriging, KrigingUse.Simulation, HasBlocks, processor, _notes);
        _latent = new LatentSpec(Data.Covariance, Data.Latent, seed, Options.Waves);
        Outputs = Arrays.From(Model.Count, QuantityOf);
        _tables = new Lazy<ValueMap?[]>(() => Arrays.From(Model.Count, TableOf));
    }

    /// <summary>The model, in the order of the results.</summary>
    public JointModel Model { get; }

    /// <summary>What was decided or repaired so far.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal JointSamples? Samples { get; }

    internal KrigingOptions Kriging { get; }

    internal SimulationOptions Options { get; }

    internal long Seed => _latent.Seed;

    internal JointData Data { get; }

    /// <summary>In the order in which they are computed.</summary>
    internal Quantity[] Outputs { get; }

    private bool HasBlocks => Options.Block is not null;

    /// <summary>A block averages each variable's nugget away, unless a Bernstein copula mixes them first.</summary>
    private bool AveragesNugget => HasBlocks && Model.Bernstein is null;

    /// <summary>One realization, counted from 0: each variable at all targets, x fastest.</summary>
    public double[][] Evaluate(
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
        return Arrays.From(Model.Count, layers.ArrayOf);
    }

    /// <summary>
    /// Streams many realizations, or their statistics, tile by tile in bounded memory. Among m variables, variable v of
    /// realization r is layer r · m + v. In the summary, each variable's statistics follow those of the one before.
    /// </summary>
    public void Simulate(
        Locations targets,
        Ensemble ensemble,
        ComputeBackend? backend = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Locations inMetres = _latent.InMetres(targets, HasBlocks, _notes);
        CovarianceModel pooled = Data.Covariance.Pooled;
        BlockPoints? blocks = BlockPoints.For(
            inMetres,
            Options.Block,
            pooled,
            noise: AveragesNugget ? 0 : pooled.Nugget,
            _notes
        );
        Locations computed = blocks ?? inMetres;
        RunCost cost = _latent.CostOf(_notes);
        ILatentFields fields = _latent.At(computed, hasNoise: !AveragesNugget, TilePlan.CacheBytes(cost, ensemble));
        var values = new JointValues(Data, Outputs, _tables.Value, computed);

        var job = new JointJob(inMetres, Outputs, cost, (kernels, processor, batch, all) =>
            fields.Compute(kernels, processor, batch, all, values.In(batch.Tile))
        )
        {
            Order = Data.Order,
            Blocks = blocks,
            Bounds = Data.Model.Bernstein?.Bounds ?? [],
            Totals = JointTotals.Begin(ensemble, Data.Model.Names, Outputs, Data.Order, inMetres),
        };
        new JointSimulation(job, ensemble, backend, cancellation).Run(progress);
    }

    private Quantity QuantityOf(int variable)
    {
        VariableMap map = Data.Maps[variable];
        var scale = ValueScale.Of(map.Alone, map.Level, Data.Samples?[variable]);
        _notes.About(Data.Model.Names[variable], own =>
        {
            scale.WarnOfDeviations(own);
            RandomField.WarnOfHeavyTail(map.Marginal, own);
            return scale;
        });
        return new Quantity(scale, nodes => HasBlocks ? [] : Data.ExactValuesAt(variable, nodes))
        {
            Marginal = map.Marginal,
        };
    }

    private ValueMap? TableOf(int variable)
    {
        VariableMap map = Data.Maps[variable];
        double reach = RandomField.TableReach(Data.Measured.ElementAtOrDefault(variable));
        double nugget = AveragesNugget ? Data.Covariance.Nugget[variable][variable] * map.Spread * map.Spread : 0;
        return new ValueTransform(map.Alone, reach, Outputs[variable].Scale.Center, nugget).Table;
    }
}
