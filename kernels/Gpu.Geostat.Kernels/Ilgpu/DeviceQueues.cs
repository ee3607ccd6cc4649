using Gpu.Geostat.Kernels.Contracts;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// A device's queues, and through them all of its memory that this library holds. Two take turns, so that one batch
/// downloads while the next computes. Once an allocation has failed, the run goes on in pieces, one at a time.
/// </summary>
internal sealed class DeviceQueues : IDisposable
{
    /// <summary>Work that fails with less than this for its arrays has inputs that do not fit.</summary>
    private const long LeastWorkBytes = 1 << 16;

    private readonly Accelerator _accelerator;
    private readonly DeviceQueue[] _ofBatches;

    public DeviceQueues(Accelerator accelerator)
    {
        var kernels = new KernelLoader(accelerator);
        _accelerator = accelerator;
        _ofBatches = [new DeviceQueue(accelerator, kernels), new DeviceQueue(accelerator, kernels)];
        OfSummary = new DeviceQueue(accelerator, kernels);
        PlanRun();
    }

    public DeviceQueue OfSummary { get; }

    public DeviceQueue Idle =>
        Array.Find(_ofBatches, queue => !queue.IsBusy)
        ?? throw new InvalidOperationException("Two batches are already pending.");

    /// <summary>Null until an allocation fails.</summary>
    public PieceSize? Pieces { get; private set; }

    /// <summary>How often all buffers were given up. What was launched before the last time is lost.</summary>
    public int Releases { get; private set; }

    private DeviceQueue[] All => [.. _ofBatches, OfSummary];

    /// <summary>Other programs may have given memory back since the last run, so each one starts afresh.</summary>
    public Capacity PlanRun()
    {
        var plan = new MemoryPlan(FreeBytes());
        foreach (DeviceQueue queue in _ofBatches)
            queue.WorkBytes = plan.WorkBytes;
        if (Pieces is not null)
            ReleaseAll();
        Pieces = null;
        return plan.Capacity;
    }

    public bool AreEmptyBut(DeviceQueue one) => All.All(queue => queue == one || queue.HeldBytes == 0);

    public void ReleaseAll()
    {
        Releases++;
        foreach (DeviceQueue queue in All)
            queue.ReleaseBuffers();
    }

    /// <summary>After a failed allocation: gives up all buffers, and keeps work arrays to one realization.</summary>
    public PieceSize GoOnInPieces()
    {
        ReleaseAll();
        foreach (DeviceQueue queue in _ofBatches)
            queue.WorkBytes = LeastWorkBytes;
        return Pieces ??= new PieceSize();
    }

    /// <summary>
    /// Runs work on an idle queue, and again with half of the work memory each time that it runs out.
    /// </summary>
    public T WithRoom<T>(Func<DeviceQueue, T> work)
    {
        DeviceQueue queue = Idle;
        while (true)
        {
            try
            {
                return work(queue);
            }
            catch (Exception error) when (DriverError.IsOutOfMemory(error) && queue.WorkBytes >= LeastWorkBytes)
            {
                ReleaseAll();
                queue.WorkBytes /= 2;
            }
        }
    }

    public void Dispose()
    {
        foreach (DeviceQueue queue in All)
            queue.Dispose();
    }

    /// <summary>
    /// What the queues hold counts as free. OpenCL cannot tell what others hold, so half is left to them.
    /// </summary>
    private long FreeBytes()
    {
        if (_accelerator is not CudaAccelerator cuda)
            return _accelerator.MemorySize / 2;
        return cuda.GetFreeMemory() + All.Sum(queue => queue.HeldBytes);
    }
}
