using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Fills a batch at the points that a run computes. Its first fields are the outputs, less their centers.
/// </summary>
internal delegate void ComputeBatch(KernelRunner kernels, Processor processor, FieldBatch batch, Span<float> values);

/// <summary>What a <see cref="JointSimulation"/> computes.</summary>
/// <param name="Targets">In metres.</param>
/// <param name="Outputs">In the order of the fields that hold them.</param>
/// <param name="Cost">For the plan.</param>
/// <param name="Compute">The work.</param>
internal sealed record JointJob(Locations Targets, Quantity[] Outputs, RunCost Cost, ComputeBatch Compute)
{
    /// <summary>Each output's place among the user's.</summary>
    public int[] Order { get; init; } = [0];

    /// <summary>Null unless each target stands for a block.</summary>
    public BlockPoints? Blocks { get; init; }

    /// <summary>The outputs that never exceed others.</summary>
    public Bound[] Bounds { get; init; } = [];

    /// <summary>Each output's totals, which have begun; empty if there are none.</summary>
    public ZoneTotals[] Totals { get; init; } = [];
}

/// <summary>
/// One run of fields whose values the host makes of several Gaussian ones. It has the plan, the pipeline and the sinks
/// of a <see cref="Simulation"/>. Among m outputs, realization r of output v is layer r · m + v, and each output's
/// statistics follow those of the one before.
/// </summary>
internal sealed class JointSimulation
{
    private readonly JointJob _job;
    private readonly Ensemble _ensemble;
    private readonly KernelRunner _kernels;
    private readonly Processor _processor;
    private readonly TilePlan _plan;

    public JointSimulation(JointJob job, Ensemble ensemble, ComputeBackend? backend, CancellationToken cancellation)
    {
        ensemble.RequireValid();
        Require.Between(
            (double)ensemble.Count * job.Outputs.Length,
            1,
            Ensemble.MostRealizations,
            "The number of realizations times variables"
        );
        backend ??= ComputeBackend.Default;
        _job = job;
        _ensemble = ensemble;
        _kernels = backend.For(TilePlan.CoreSeconds(job.Cost, job.Blocks ?? job.Targets, ensemble));
        _processor = ComputeBackend.ProcessorOf(backend, cancellation) with { Device = _kernels.IfOnDevice };
        _plan = new TilePlan(
            job.Cost,
            job.Targets,
            ensemble,
            _kernels.Run(kernels => kernels.PlanRun()),
            _processor.Threads,
            job.Blocks
        );
    }

    private int Outputs => _job.Outputs.Length;

    public void Run(IProgress<double>? progress)
    {
        int statistics = _job.Outputs[0].SummaryLayers(_ensemble.Statistics);
        ILayerSink? Cropped(ILayerSink? sink, int layers) =>
            sink is null
                ? null
                : CroppedSink.Before(sink, layers * Outputs, _plan.Tiling, _job.Targets, _processor.Cancellation);
        ILayerSink? realizations = Cropped(_ensemble.Realizations, _ensemble.Count);
        ILayerSink? summary = Cropped(_ensemble.Summary, statistics);

        EnsembleSinks SinksOf(Quantity quantity, int output)
        {
            if (realizations is { TakesFloat64: false })
                quantity.Scale.WarnOfFloat32(_job.Cost.Notes);
            int place = _job.Order[output];
            ILayerSink? ownRealizations = realizations is null
                ? null
                : new LayerView(realizations, First: place, Step: Outputs);
            ILayerSink? ownSummary = summary is null
                ? null
                : new LayerView(summary, First: place * statistics, Step: 1);
            Ensemble own = _ensemble with
            {
                Realizations = ownRealizations,
                Summary = ownSummary,
                Totals = _job.Totals.ElementAtOrDefault(output),
            };
            var final = new FinalValues(quantity, _job.Targets);
            return new EnsembleSinks(own, quantity, final, (int)_plan.Tiling.Shape.Count, _processor);
        }
        EnsembleSinks[] sinks = [.. _job.Outputs.Select(SinksOf)];

        // Within the pipeline, realization r of output v is layer v · count + r.
        int[] Wanted(Tile tile) => [.. sinks.SelectMany(own => own.WantedLayers(tile)).Distinct().Order()];
        Batch OfAllOutputs(Batch batch)
        {
            IEnumerable<int> LayersOf(int output) => batch.Layers.Select(layer => output * _ensemble.Count + layer);
            return batch with { Layers = [.. Enumerable.Range(0, Outputs).SelectMany(LayersOf)] };
        }

        void Write(Tile tile, int layer, ReadOnlySpan<float> values) =>
            sinks[layer / _ensemble.Count].Write(tile, layer % _ensemble.Count, values);

        var pipeline = new BatchPipeline(batch => new Deferred(this, batch), Finish);
        pipeline.Run(_plan.Batches(Wanted).Select(OfAllOutputs), _plan.ValuesPerBatch, Write, progress);
        Array.ForEach(_job.Totals, totals => totals.Finish());
    }

    private void Compute(Batch batch, Span<float> destination)
    {
        int[] realizations = Array.ConvertAll(batch.Layers[..(batch.Layers.Length / Outputs)], layer =>
            _ensemble.First + layer
        );
        if (_job.Blocks is not { } blocks)
        {
            _job.Compute(_kernels, _processor, new FieldBatch(batch.Tile, batch.Nodes, realizations), destination);
            return;
        }

        Tile points = blocks.PointsOf(batch.Tile);
        var ofPoints = new FieldBatch(points, blocks.NodesOf(points), realizations);
        blocks.AverageAll(
            _processor,
            batch.Tile,
            batch.Layers.Length,
            atPoints => _job.Compute(_kernels, _processor, ofPoints, atPoints),
            destination
        );
    }

    /// <summary>The samples' exact values at the nodes that lie on them, and the mask.</summary>
    private void Finish(Batch batch, Span<float> values)
    {
        int nodes = batch.Nodes.Count;
        int count = batch.Layers.Length / Outputs;
        Dictionary<int, double>[] exact = Array.ConvertAll(_job.Outputs, quantity =>
            quantity.ExactValuesAt(batch.Nodes)
        );
        for (int member = 0; member < batch.Layers.Length; member++)
        {
            int output = member / count;
            float center = (float)_job.Outputs[output].Scale.Center;
            Span<float> layer = values.Slice(member * nodes, nodes);

            // A variable that was not measured at a node stays above one that was, and that never exceeds it.
            foreach (Bound bound in _job.Bounds.Where(bound => bound.Upper == output))
            {
                foreach ((int node, double lower) in exact[bound.Lower])
                    layer[node] = Math.Max(layer[node], (float)(lower - center));
            }

            foreach ((int node, double value) in exact[output])
                layer[node] = (float)(value - _job.Outputs[output].Scale.Center);
            _job.Targets.ApplyMask(batch.Tile, layer, float.NaN);
        }
    }

    /// <summary>A batch takes the kernels several times, so it waits until the one before has left them.</summary>
    private sealed class Deferred(JointSimulation owner, Batch batch) : IPendingField
    {
        public void Finish(Span<float> destination) => owner.Compute(batch, destination);

        public void Dispose() { }
    }

    /// <summary>Every so-many-th layer of a sink, from one on.</summary>
    private sealed record LayerView(ILayerSink Sink, int First, int Step) : ILayerSink
    {
        public bool TakesFloat64 => Sink.TakesFloat64;

        public bool Wants(Tile tile, int layer) => Sink.Wants(tile, First + layer * Step);

        public void Write(Tile tile, int layer, ReadOnlySpan<float> values) =>
            Sink.Write(tile, First + layer * Step, values);

        public void Write(Tile tile, int layer, ReadOnlySpan<double> values) =>
            Sink.Write(tile, First + layer * Step, values);
    }
}
