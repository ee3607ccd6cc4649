using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Takes batches through the kernels with three under way at once, so that neither the device nor the disk waits:
/// <code>
/// device   start 1 | start 2 | start 3 | start 4
/// host             | fetch 1 | fetch 2 | fetch 3
/// writer                     | write 1 | write 2
/// </code>
/// </summary>
/// <param name="start">Hands a batch to the kernels.</param>
/// <param name="lastStep">Finishes the values that they return.</param>
internal sealed class BatchPipeline(Func<Batch, IPendingField> start, LastStep lastStep)
{
    /// <summary>Takes one layer of a tile. Calls come in order, from the writer's thread.</summary>
    public delegate void LayerWriter(Tile tile, int layer, ReadOnlySpan<float> values);

    /// <summary>Computes a single batch straight into its destination.</summary>
    public void RunOne(Batch batch, Span<float> values)
    {
        using Started started = Start(batch);
        Fetch(started, values);
    }

    /// <summary>
    /// Finding the next batch asks the sinks what they want. That is done only between two writes, so that a sink gets
    /// one call at a time.
    /// </summary>
    public void Run(IEnumerable<Batch> batches, int valuesPerBatch, LayerWriter write, IProgress<double>? progress)
    {
        // Two buffers take turns: one is filled while the other is written.
        var buffers = new float[]?[2];
        int turn = 0;
        using var writer = new BackgroundWriter();
        using IEnumerator<Batch> remaining = batches.GetEnumerator();
        Batch? TakeNext() => remaining.MoveNext() ? remaining.Current : null;

        Started? current = null;
        Started? next = null;
        try
        {
            current = TakeNext() is { } first ? Start(first) : null;
            Batch? upcoming = TakeNext();
            while (current is not null)
            {
                next = upcoming is null ? null : Start(upcoming);
                float[] values = buffers[turn] ??= GC.AllocateUninitializedArray<float>(valuesPerBatch);
                turn = 1 - turn;
                Fetch(current, values);

                writer.Finish();
                upcoming = TakeNext();
                Batch fetched = current.Batch;
                writer.Start(() => WriteLayers(fetched, values, write, progress));
                current = next;
                next = null;
            }
        }
        finally
        {
            current?.Dispose();
            next?.Dispose();
        }
        writer.Finish();
        progress?.Report(1);
    }

    private static void WriteLayers(Batch batch, float[] values, LayerWriter write, IProgress<double>? progress)
    {
        int nodes = (int)batch.Tile.Count;
        foreach ((int member, int layer) in batch.Layers.Index())
            write(batch.Tile, layer, values.AsSpan(member * nodes, nodes));
        progress?.Report(batch.Progress);
    }

    private Started Start(Batch batch) => new(batch, start(batch));

    private void Fetch(Started started, Span<float> values)
    {
        started.Pending.Finish(values);
        started.Dispose();
        lastStep.Apply(started.Batch, values);
    }

    private sealed record Started(Batch Batch, IPendingField Pending) : IDisposable
    {
        public void Dispose() => Pending.Dispose();
    }
}
