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
    private readonly LastStep _lastStep;
    private readonly BatchPipeline _pipeline;
    private readonly FinalValues _finalValues;

    /// <summary>Null unless each target stands for a block.</summary>
    private readonly BlockPoints? _blocks;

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
        targets = field.InMetres(targets);
        _targets = targets;
        _blocks = field.BlocksAround(targets);
        Locations computed = _blocks ?? targets;
        _ensemble = ensemble;
        RunCost cost = field.Cost;
        Processor host = ComputeBackend.ProcessorOf(backend, cancellation);
        _stages = new Stages(progress, TilePlan.SolveShare(cost, computed, ensemble));
        SolveProgress? ofSolves = field.Data?.Kriging is IterativeSystem ? new(_stages.First, ensemble.Count) : null;
        _source = field.Sources.For(computed, host, TilePlan.CacheBytes(cost, ensemble), ofSolves);
        _kernels = backend.For(TilePlan.CoreSeconds(cost, computed, ensemble));
        _processor = host with { Device = _kernels.IfOnDevice };
        _plan = new TilePlan(
            cost,
            targets,
            ensemble,
            _kernels.Run(kernels => kernels.PlanRun()),
            host.Threads,
            _blocks
        );
        _lastStep = new LastStep(field, targets, host);
        _pipeline = new BatchPipeline(Start, _lastStep.Apply);
        _finalValues = new FinalValues(field.Quantity, targets);
    }

    /// <summary>
    /// Whether a device can keep the realizations to itself: none is to be written, sorted for a quantile, or finished
    /// by the host.
    /// </summary>
    private bool SummarizesOnDevice =>
        _processor.Device is not null
        && _ensemble is { Realizations: null, Totals: null, Summary: not null, Statistics.Quantiles.Count: 0 }
        && !_field.Values.VariesByNode
        && _blocks is null;

    /// <summary>Computes the one realization into memory, with no copy if it is a single tile.</summary>
    public unsafe void RunInto(Span<float> destination)
    {
        IEnumerable<Batch> batches = _plan.Batches(wantedLayers: _ => [0]);
        if (_targets.Zones is not null)
        {
            destination.Fill(float.NaN);
        }
        else if (_plan.Tiling.Count == 1 && _field.Scale.Center == 0)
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

    /// <summary>Computes some layers of any tile, as deviations from the field's center.</summary>
    public void Compute(Tile tile, int[] layers, Span<float> destination) =>
        _pipeline.RunOne(new Batch(tile, _targets.NodesOf(tile), layers, Progress: 0), destination);

    public void Run()
    {
        ILayerSink? Cropped(ILayerSink? sink, int layers) =>
            sink is null ? null : CroppedSink.Before(sink, layers, _plan.Tiling, _targets, _processor.Cancellation);

        _ensemble.Totals?.Begin(_field.Quantity, _targets, _ensemble);
        Ensemble ensemble = _ensemble with
        {
            Realizations = Cropped(_ensemble.Realizations, _ensemble.Count),
            Summary = Cropped(_ensemble.Summary, _ensemble.Statistics.LayerNames.Count),
        };
        if (SummarizesOnDevice)
        {
            SummarizeOnDevice(ensemble.Summary!);
            return;
        }

        var sinks = new EnsembleSinks(
            ensemble,
            _field.Quantity,
            _finalValues,
            (int)_plan.Tiling.Shape.Count,
            _processor
        );
        _pipeline.Run(_plan.Batches(sinks.WantedLayers), _plan.ValuesPerBatch, sinks.Write, _stages.Second);
        _ensemble.Totals?.Finish();
    }

    /// <summary>A tile is one piece of work, so that a GPU that fails leaves the whole of it to the CPU.</summary>
    private void SummarizeOnDevice(ILayerSink sink)
    {
        var writer = new SummaryWriter(_ensemble.Statistics, _field.Scale.Center, sink, _processor);
        int[] allLayers = [.. Enumerable.Range(0, _ensemble.Count)];
        double reported = 0;
        IEnumerable<FieldTerms> TermsIn(long index)
        {
            foreach (Batch batch in _plan.BatchesOf(index, allLayers))
            {
                _stages.Second?.Report(reported);
                yield return TermsOf(batch);
                reported = Math.Max(reported, batch.Progress);
            }
        }

        for (long index = 0; index < _plan.Tiling.Count; index++)
        {
            if (_plan.PartToCompute(index) is not { } tile || !writer.Wants(tile))
                continue;
            var query = new SummaryQuery(TermsIn(index), _targets.NodesOf(tile), writer.Thresholds);
            NodeStatistics sums = _kernels.Run(kernels => kernels.Summarize(query, _processor.Cancellation));
            _lastStep.Apply(tile, query.Nodes, sums);
            writer.Write(tile, sums, kept: []);
        }
        _stages.Second?.Report(1);
    }

    private IPendingField Start(Batch batch)
    {
        if (_blocks is null)
            return _kernels.Start(TermsOf(batch), batch.Nodes, _processor.Cancellation);

        Tile points = _blocks.PointsOf(batch.Tile);
        Batch ofPoints = batch with { Tile = points, Nodes = _blocks.NodesOf(points) };
        IPendingField pending = _kernels.Start(TermsOf(ofPoints), ofPoints.Nodes, _processor.Cancellation);
        return new PendingBlocks(
            batch.Tile,
            ofPoints,
            pending,
            _blocks,
            new LastStep(_field, _blocks, _processor),
            _processor
        );
    }

    /// <summary>This is the one place where a field gets its known mean and its table of values.</summary>
    private FieldTerms TermsOf(Batch batch)
    {
        _processor.Cancellation.ThrowIfCancellationRequested();
        int[] realizations = Array.ConvertAll(batch.Layers, layer => _ensemble.First + layer);
        FieldTerms terms = _source.Terms(_processor, batch.Tile, realizations);
        return terms with
        {
            Means = Array.ConvertAll(terms.Means, estimated => _field.KnownMean - _field.GaussianCenter + estimated),
            Noise = _field.AveragesNugget ? null : terms.Noise,
            Map = _field.Values.Table,
        };
    }
}
