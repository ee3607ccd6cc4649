using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Takes batches through the kernels with three under way at once, so that neither the device nor the disk waits. A
/// device sends each batch as soon as it has computed it.
/// <code>
/// host     start 1 | start 2   | fetch 1, start 3 | fetch 2, start 4
/// device           | compute 1 | compute 2        | compute 3
/// bus                          | send 1           | send 2
/// writer                                  | write 1          | write 2
/// </code>
/// </summary>
/// <param name="start">Hands a batch to the kernels.</param>
/// <param name="lastStep">Finishes the values that they return.</param>
internal sealed class BatchPipeline(Func<Batch, IPendingField> start, Action<Batch, Span<float>> lastStep)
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
        using var buffers = new BatchBuffers(valuesPerBatch);
        using var writer = new BackgroundWriter();
        using IEnumerator<Batch> remaining = batches.GetEnumerator();
        Batch? TakeNext() => remaining.MoveNext() ? remaining.Current : null;
        Started? StartIfAny(Batch? batch) => batch is null ? null : buffers.Serve(Start(batch));

        Started? current = null;
        Started? next = null;
        try
        {
            current = StartIfAny(TakeNext());
            Batch? upcoming = TakeNext();
            while (current is not null)
            {
                next = StartIfAny(upcoming);
                Memory<float> values = buffers.Of(current);
                Fetch(current, values.Span);

                writer.Finish();
                upcoming = TakeNext();
                Batch fetched = current.Batch;
                writer.Start(() => WriteLayers(fetched, values.Span, write, progress));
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

    private static void WriteLayers(Batch batch, Span<float> values, LayerWriter write, IProgress<double>? progress)
    {
        int nodes = (int)batch.Tile.Count;
        foreach ((int member, int layer) in batch.Layers.Index())
            write(batch.Tile, layer, values.Slice(member * nodes, nodes));
        progress?.Report(batch.Progress);
    }

    private Started Start(Batch batch) => new(batch, start(batch));

    private void Fetch(Started started, Span<float> values)
    {
        started.Pending.Finish(values);
        started.Dispose();
        lastStep(started.Batch, values);
    }

    private sealed record Started(Batch Batch, IPendingField Pending) : IDisposable
    {
        /// <summary>Where a device is sending its values.</summary>
        public DownloadBuffer? Download { get; init; }

        public void Dispose() => Pending.Dispose();
    }

    /// <summary>
    /// Buffers that take turns, each made when first needed. The CPU fills one while another is written. A device needs
    /// one more, since a batch has its buffer from its start.
    /// </summary>
    private sealed class BatchBuffers(int length) : IDisposable
    {
        private readonly float[]?[] _ofHost = new float[2][];
        private readonly DownloadBuffer?[] _ofDevice = new DownloadBuffer[3];
        private long _hostTurns;
        private long _deviceTurns;

        /// <summary>Gives a batch on a device the buffer to send its values to.</summary>
        public Started Serve(Started started)
        {
            if (!started.Pending.CrossesBus)
                return started;
            DownloadBuffer buffer = _ofDevice[_deviceTurns++ % _ofDevice.Length] ??= new DownloadBuffer(length);
            started.Pending.StartDownload(buffer);
            return started with { Download = buffer };
        }

        public Memory<float> Of(Started started)
        {
            if (started.Download is { } download)
                return download.Values;
            return _ofHost[_hostTurns++ % _ofHost.Length] ??= GC.AllocateUninitializedArray<float>(length);
        }

        public void Dispose() => Array.ForEach(_ofDevice, buffer => buffer?.Dispose());
    }
}
