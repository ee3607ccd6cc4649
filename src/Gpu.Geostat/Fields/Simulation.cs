using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>
/// One run of a field on its targets. A <see cref="TilePlan"/> cuts the work into batches, a
/// <see cref="BatchPipeline"/> takes them through the kernels, and the <see cref="LastStep"/> finishes their values.
/// </summary>
internal sealed class Simulation
{
    private readonly RandomField _field;
    private readonly Locations _targets;
    private readonly Ensemble _ensemble;
    private readonly Processor _processor;
    private readonly Stages _stages;
    private readonly IFieldSource _source;
    private readonly KernelRunner _kernels;
    private readonly TilePlan _plan;
    private readonly BatchPipeline _pipeline;
    private readonly FinalValues _finalValues;

    public Simulation(
        RandomField field,
        Locations targets,
        Ensemble ensemble,
        ComputeBackend? backend,
        CancellationToken cancellation,
        IProgress<double>? progress = null
    )
    {
        ensemble.RequireValid();
        backend ??= ComputeBackend.Default;
        _field = field;
        _targets = targets;
        _ensemble = ensemble;
        _processor = ComputeBackend.ProcessorOf(backend, cancellation);
        _stages = new Stages(progress, TilePlan.SolveShare(field, targets, ensemble));
        SolveProgress? ofSolves = field.Data?.Kriging is IterativeSystem ? new(_stages.First, ensemble.Count) : null;
        _source = field.Sources.For(targets, _processor, TilePlan.CacheBytes(field, ensemble), ofSolves);
        _kernels = backend.For(TilePlan.CoreSeconds(field, targets, ensemble));
        int deviceTileNodes = _kernels.Run(kernels => kernels.TileNodes);
        _plan = new TilePlan(field, targets, ensemble, deviceTileNodes, _processor.Threads);
        _pipeline = new BatchPipeline(Start, new LastStep(field, targets, _processor));
        _finalValues = new FinalValues(field, targets);
    }

    /// <summary>Computes the one realization into memory, with no copy if it is a single tile.</summary>
    public unsafe void RunInto(Span<float> destination)
    {
        IEnumerable<Batch> batches = _plan.Batches(wantedLayers: _ => [0]);
        if (_plan.Tiling.Count == 1 && _field.Scale.Center == 0)
        {
            _pipeline.RunOne(batches.Single(), destination);
            return;
        }

        // The writer is another thread, which can reach a span only through its address.
        fixed (float* pinned = destination)
        {
            float* start = pinned;
            int length = destination.Length;
            void Paste(Tile tile, int layer, ReadOnlySpan<float> values) =>
                tile.PasteInto(_targets.Whole, new Span<float>(start, length), _finalValues.AsFloat32(tile, values));

            _pipeline.Run(batches, _plan.ValuesPerBatch, Paste, progress: null);
        }
    }

    public void Run()
    {
        var sinks = new EnsembleSinks(
            _ensemble,
            _finalValues,
            _field.Scale.Center,
            (int)_plan.Tiling.Shape.Count,
            _processor
        );
        _pipeline.Run(_plan.Batches(sinks.WantedLayers), _plan.ValuesPerBatch, sinks.Write, _stages.Second);
    }

    /// <summary>
    /// Hands a batch to the kernels. This is the one place where a field gets its known mean and its table of values.
    /// </summary>
    private IPendingField Start(Batch batch)
    {
        _processor.Cancellation.ThrowIfCancellationRequested();
        int[] realizations = Array.ConvertAll(batch.Layers, layer => _ensemble.First + layer);
        FieldTerms terms = _source.Terms(_processor, batch.Tile, realizations);
        terms = terms with
        {
            Means = Array.ConvertAll(terms.Means, estimated => _field.KnownMean - _field.GaussianCenter + estimated),
            Map = _field.Values.Table,
        };
        return _kernels.Start(terms, batch.Nodes, _processor.Cancellation);
    }
}
