using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// An endless family of realizations of classes, fixed by a model, any samples and a seed. Each holds the codes of the
/// model's classes, from 0, and is a function of position.
/// </summary>
public sealed class FaciesField
{
    private readonly NoteList _notes = new();
    private readonly LatentSpec _latent;
    private readonly Quantity _codes;

    /// <param name="model">The classes.</param>
    /// <param name="samples">The classes that every realization has at their places, if there are any.</param>
    /// <param name="kriging">Their neighborhoods.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="options">The waves.</param>
    /// <param name="backend">Gives the threads for the set-up.</param>
    /// <param name="cancellation">Stops the set-up.</param>
    public FaciesField(
        FaciesModel model,
        ClassSamples? samples = null,
        KrigingOptions? kriging = null,
        long seed = 0,
        SimulationOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        Model = model;
        Samples = samples;
        Kriging = kriging ?? new KrigingOptions();
        Options = options ?? new SimulationOptions();
        LatentSpec.RequireSuitable(Options);
        if (Options.Block is not null)
            throw FaciesData.BlocksOfClasses();
        if (samples is null)
            Kriging.WarnOfNoSamples(_notes);

        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        FaciesData? data = samples is null
            ? null
            : new FaciesData(model, samples, Kriging, KrigingUse.Simulation, processor, _notes);
        _latent = new LatentSpec(model.Latent, data?.Latent, seed, Options.Waves);
        _codes = new Quantity(new ValueScale(Center: 0, Sd: 1, Interval.At(0)), nodes =>
            data?.Sites.ExactValuesAt(nodes) ?? []
        )
        {
            Classes = model.Classes,
        };
    }

    /// <summary>The model.</summary>
    public FaciesModel Model { get; }

    /// <summary>What was decided or repaired so far.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal ClassSamples? Samples { get; }

    internal KrigingOptions Kriging { get; }

    internal SimulationOptions Options { get; }

    internal long Seed => _latent.Seed;

    /// <summary>One realization, counted from 0, at all targets, x fastest. Nodes that get no value are NaN.</summary>
    public double[] Evaluate(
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
    /// Streams many realizations tile by tile in bounded memory. Their summary has each class's share of them at each
    /// node, and then the code of the most frequent.
    /// </summary>
    public void Simulate(
        Locations targets,
        Ensemble ensemble,
        ComputeBackend? backend = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ensemble.Statistics.RefuseForClasses();
        Locations inMetres = _latent.InMetres(targets, hasBlocks: false, _notes);

        // A node has its thresholds, its covariates, and the counts of a summary.
        RunCost cost = _latent.CostOf(_notes);
        int perClass =
            (Model.Shares.Varies ? sizeof(float) + sizeof(double) : 0)
            + (ensemble.Summary is null ? 0 : sizeof(double));
        cost = cost with { BytesPerNode = cost.BytesPerNode + perClass * Model.Classes.Count };

        ILatentFields fields = _latent.At(inMetres, hasNoise: true, TilePlan.CacheBytes(cost, ensemble));
        var codes = new FaciesCodes(Model, inMetres);
        var job = new JointJob(inMetres, [_codes], cost, (kernels, processor, batch, all) =>
            fields.Compute(kernels, processor, batch, all, codes.In(processor, batch.Tile))
        )
        {
            Totals = JointTotals.Begin(ensemble, names: [""], [_codes], order: [0], inMetres),
        };
        new JointSimulation(job, ensemble, backend, cancellation).Run(progress);
    }
}
