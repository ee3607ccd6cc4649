using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// A batch that a device has accepted. It holds a queue until it is finished or disposed. If the device runs out of
/// memory, for this batch or another, it is computed in pieces when its values are asked for.
/// </summary>
internal sealed class DeviceBatch : IPendingField
{
    private readonly DeviceQueues _queues;
    private readonly DeviceQueue _queue;
    private readonly Processor _host;
    private readonly FieldTerms _terms;
    private readonly Nodes _nodes;

    /// <summary>The queues' count of releases when the batch was launched; null if it was not.</summary>
    private readonly int? _launchedAt;
    private readonly ArrayView<float> _values;
    private DownloadBuffer? _download;
    private bool _isReleased;

    public DeviceBatch(DeviceQueues queues, Processor host, FieldTerms terms, Nodes nodes)
    {
        _queues = queues;
        _queue = queues.Idle;
        _host = host;
        _terms = terms;
        _nodes = nodes;
        try
        {
            if (Count > 0 && queues.Pieces is null)
            {
                _values = DeviceField.Launch(_queue, host, terms, nodes);
                _launchedAt = queues.Releases;
            }
        }
        catch (Exception error) when (DriverError.IsOutOfMemory(error))
        {
            queues.GoOnInPieces();
        }
        _queue.IsBusy = true;
    }

    public bool CrossesBus => true;

    /// <summary>The number of values in all realizations.</summary>
    private int Count => _terms.Count * _nodes.Count;

    private bool IsOnDevice => _launchedAt == _queues.Releases;

    public void StartDownload(DownloadBuffer buffer)
    {
        try
        {
            if (!IsOnDevice)
                return;
            _queue.StartDownload(_values, buffer);
            _download = buffer;
        }
        catch (Exception error) when (DeviceFault.Is(error))
        {
            // The download is then made in the end, where a lasting error comes again.
        }
    }

    public void Finish(Span<float> destination)
    {
        destination = destination[..Count];
        if (Count > 0 && !TryDownload(destination))
            ComputeInPieces(destination);
        Dispose();
    }

    /// <summary>Returns false if the values are not on the device.</summary>
    public bool TryAddTo(DeviceSummary summary)
    {
        if (IsOnDevice)
            summary.Add(_queue, _values, _terms.Count);
        return IsOnDevice;
    }

    /// <summary>Waits for its work, which may write to memory that outlives it: the caller's, or a summary's.</summary>
    public void Dispose()
    {
        // After the first time, the queue may already serve another batch.
        if (_isReleased)
            return;
        _isReleased = true;
        _queue.IsBusy = false;
        _queue.Wait();
    }

    private bool TryDownload(Span<float> destination)
    {
        if (!IsOnDevice)
            return false;
        try
        {
            if (IsOnItsWayTo(destination))
                _queue.Wait();
            else
                _queue.Download(_values, destination);
            return true;
        }
        catch (Exception error) when (DriverError.IsOutOfMemory(error))
        {
            return false;
        }
    }

    private bool IsOnItsWayTo(Span<float> destination) =>
        _download is { Values.Span: var sent }
        && Unsafe.AreSame(ref sent[0], ref MemoryMarshal.GetReference(destination));

    private void ComputeInPieces(Span<float> destination)
    {
        PieceSize pieces = _queues.Pieces ?? _queues.GoOnInPieces();
        while (true)
        {
            try
            {
                pieces.Compute(_queue, _host, _terms, _nodes, destination);
                return;
            }
            catch (Exception error) when (DriverError.IsOutOfMemory(error))
            {
                // What the other queue kept from its last piece may be all that is in the way.
                bool wasAlone = _queues.AreEmptyBut(_queue);
                _queues.ReleaseAll();
                if (wasAlone && !pieces.TryHalve(_terms, _nodes))
                    throw;
            }
        }
    }
}
