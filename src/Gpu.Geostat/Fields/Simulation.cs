using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>
/// One run over tiles and, within each, batches of realizations. Three batches are under way at once: the next is
/// started on the device, this one is fetched, and the one before is written.
/// </summary>
internal sealed unsafe class Simulation
{
    private const int MostPerBatch = 48, UsualBatchValues = 1 << 22;

    private readonly RandomField _field;
    private readonly Locations _targets;
    private readonly Ensemble _ensemble;
    private readonly Processor _processor;
    private readonly IComputeBackend _kernels;
    private readonly IFieldSource _source;
    private readonly Tiling _tiling;
    private readonly int _batchSize;

    public Simulation(RandomField field, Locations targets, Ensemble ensemble, ComputeBackend backend, CancellationToken cancellation)
    {
        Require.Between(ensemble.Count, 1, 1 << 24, "The number of realizations");
        Require.Between(ensemble.First, 0, int.MaxValue - ensemble.Count, "The first realization");
        Require.Between(ensemble.MemoryBytes, 1 << 20, 1e18, "The memory budget in bytes");
        (_field, _targets, _ensemble, _processor) = (field, targets, ensemble, backend.Processor with { Cancellation = cancellation });
        _source = field.SourceFor(targets, _processor, ensemble.MemoryBytes / 4);
        _kernels = backend.For(CoreSeconds());

        // The tile's size decides rounding, so it must not depend on the threads or on which realizations are asked for.
        long bytesPerNode = 48 + (field.Data?.System is MovingSystem moving ? 8L * moving.Neighbors + 64 : 0) + (field.Data?.System.Basis.AtSites.Length ?? 0) * 16
            + (ensemble.Summary is null ? 0 : SummaryAccumulator.BytesPerNode(ensemble.Statistics, ensemble.Count));
        long nodes = field.Options.Method == SimulationMethod.Spectral ? Math.Min(_kernels.TileNodes, ensemble.MemoryBytes / 2 / bytesPerNode) : Math.Min(targets.Count, 1 << 24);
        var shape = field.Options.Method != SimulationMethod.Spectral && nodes == targets.Count ? targets.Whole : Tiling.ShapeFor(targets.Whole, Math.Clamp(nodes, 1, 1 << 24));
        shape = ensemble.Realizations?.Begin(shape) ?? shape;
        if (ensemble.Summary?.Begin(shape) is { } asked && asked != shape)
            shape = ensemble.Realizations?.Begin(asked) is { } again && again != asked ? throw new InvalidInputException("The realizations and the summary are stored in chunks of different shapes. Start one of them anew.") : asked;
        _tiling = new(targets.Whole, shape);

        long affordable = Math.Min(ensemble.MemoryBytes / 4 / 12, 1 << 28) / shape.Count, sites = field.Data?.Sites.Count ?? 0;
        long useful = sites > 0 ? MostPerBatch : Math.Max(_processor.Threads, Math.Min(MostPerBatch, UsualBatchValues / shape.Count));
        _batchSize = (int)Math.Clamp(Math.Min(Math.Min(affordable, useful), (1 << 22) / Math.Max(1, WaveCount)), 1, ensemble.Count);
    }

    private long WaveCount => (long)_field.Options.Waves.Waves * _field.Model.Latent.Continuous.Length;

    /// <summary>Computes the one realization into memory, with no copy if it is a single tile.</summary>
    public void RunInto(float* destination)
    {
        if (_tiling.Count == 1)
        {
            using var batch = Start(_tiling[0], [0]);
            Finish(batch, new Span<float>(destination, (int)_targets.Count));
            return;
        }
        Stream((tile, _, values) =>
        {
            for (int row = 0; row < tile.Ny * tile.Nz; row++)
                values.Slice(row * tile.Nx, tile.Nx).CopyTo(new Span<float>(destination + tile.RowStart(_targets.Whole, row), tile.Nx));
        }, _ => [0], null);
    }

    public void Run(IProgress<double>? progress)
    {
        var (sink, summarySink) = (_ensemble.Realizations, _ensemble.Summary);
        var summary = summarySink is null ? null : new SummaryAccumulator(_ensemble.Statistics, _ensemble.Count, (int)_tiling.Shape.Count, summarySink, _processor);
        int statistics = _ensemble.Statistics.LayerNames.Count;

        // The decision is kept per tile, since a sink's answer changes as it is written to.
        var summarized = new System.Collections.Concurrent.ConcurrentDictionary<Tile, bool>();
        int[] Wanted(Tile tile)
        {
            bool all = summarySink is not null && Enumerable.Range(0, statistics).Any(layer => summarySink.Wants(tile, layer)) && summarized.TryAdd(tile, true);
            return [.. Enumerable.Range(0, _ensemble.Count).Where(layer => all || sink?.Wants(tile, layer) == true)];
        }
        Stream((tile, layer, values) =>
        {
            if (sink?.Wants(tile, layer) == true)
                sink.Write(tile, layer, values);
            if (layer == _ensemble.Count - 1 ? summarized.TryRemove(tile, out _) : summarized.ContainsKey(tile))
                summary!.Add(tile, values);
        }, Wanted, progress);
    }

    private void Stream(Action<Tile, int, ReadOnlySpan<float>> write, Func<Tile, int[]> wanted, IProgress<double>? progress)
    {
        int capacity = checked((int)(_batchSize * _tiling.Shape.Count));
        float[]? spare = null, filled = null;
        var writing = Task.CompletedTask;
        Batch? started = null, next = null;
        void Deliver(Batch batch)
        {
            float[] values = spare ?? GC.AllocateUninitializedArray<float>(capacity);
            Finish(batch, values);
            writing.GetAwaiter().GetResult();
            (spare, filled) = (filled, values);
            writing = Task.Run(() =>
            {
                foreach (var (i, layer) in batch.Layers.Index())
                    write(batch.Tile, layer, values.AsSpan(i * (int)batch.Tile.Count, (int)batch.Tile.Count));
                progress?.Report(batch.Progress);
            });
        }

        try
        {
            for (long index = 0; index < _tiling.Count; index++)
            {
                foreach (int[] layers in wanted(_tiling[index]).Chunk(_batchSize))
                {
                    next = Start(_tiling[index], layers) with { Progress = (index + (layers[^1] + 1.0) / _ensemble.Count) / _tiling.Count };
                    if (started is not null)
                        Deliver(started);
                    (started, next) = (next, null);
                }
            }
            if (started is not null)
                Deliver(started);
        }
        finally
        {
            started?.Dispose();
            next?.Dispose();
            Task.WaitAny(writing);
        }
        writing.GetAwaiter().GetResult();
        progress?.Report(1);
    }

    private Batch Start(Tile tile, int[] layers)
    {
        _processor.Cancellation.ThrowIfCancellationRequested();
        var terms = _source.Terms(_processor, tile, Array.ConvertAll(layers, layer => _ensemble.First + layer));
        if (_field.Data is null)
            terms = terms with { Means = Array.ConvertAll(terms.Means, mean => mean + _field.Options.Mean) };
        var nodes = _targets.NodesOf(tile);
        return new(tile, nodes, layers, _kernels.Start(terms with { Map = _field.Map }, nodes, _processor.Cancellation));
    }

    private void Finish(Batch batch, Span<float> values)
    {
        batch.Pending.Finish(values);
        batch.Dispose();
        int nodes = (int)batch.Tile.Count;
        if (_field.Model.Trend.Count > 0)
            ApplyTrend(batch, values);
        var onSites = _field.Data is { System.IsExact: true } data ? data.Sites.Under(batch.Nodes) : [];
        for (int i = 0; i < batch.Layers.Length; i++)
        {
            foreach (var (node, site) in onSites)
                values[i * nodes + node] = (float)_field.Data!.Sites.Merged.Data[site];
            (_targets as Grid)?.ApplyMask(batch.Tile, values.Slice(i * nodes, nodes), float.NaN);
        }
    }

    /// <summary>With a trend every node has its own marginal, so the kernels stop at the normal scores.</summary>
    private void ApplyTrend(Batch batch, Span<float> scores)
    {
        double[] shifts = LocationTrend.Shifts(_field.Model.Trend, _targets, batch.Tile);
        fixed (float* pinned = scores)
        {
            float* values = pinned;
            _processor.ForBlocks(shifts.Length, 1024, (start, count) =>
            {
                for (int node = start; node < start + count; node++)
                {
                    var marginal = _field.Model.Marginal!.Moved(shifts[node]);
                    for (int i = node; i < batch.Layers.Length * shifts.Length; i += shifts.Length)
                        values[i] = (float)marginal.FromScore(values[i]);
                }
            });
        }
    }

    /// <summary>A rough cost on one CPU core of the work that a GPU could take over.</summary>
    private double CoreSeconds() => _field.Options.Method != SimulationMethod.Spectral ? 0
        : 1e-9 * _ensemble.Count * _targets.Count * ((_targets is Grid ? 4 : 0.1 * WaveCount) + (_field.Data?.System is GlobalSystem ? _field.Data.Sites.Count * (0.05 + 1.0 / _ensemble.Count) : 0));

    private sealed record Batch(Tile Tile, Nodes Nodes, int[] Layers, IPendingField Pending) : IDisposable
    {
        public double Progress { get; init; }

        public void Dispose() => Pending.Dispose();
    }
}
