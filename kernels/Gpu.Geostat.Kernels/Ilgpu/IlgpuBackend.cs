using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU.Runtime;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// The CUDA and OpenCL back end. Two queues take turns, so one tile downloads while the next computes.
/// </summary>
internal sealed class IlgpuBackend : IComputeBackend
{
    /// <summary>
    /// A node takes up to 128 bytes in each of two queues, and half of the memory is left to others. No buffer then
    /// passes a quarter of it, as OpenCL requires.
    /// </summary>
    private const int MemoryPerNode = 128 * 2 * 2;

    /// <summary>
    /// A smaller tile would not outweigh its launches, and a larger one would overflow 32-bit indices.
    /// </summary>
    private const int FewestTileNodes = 1 << 16;
    private const int MostTileNodes = 1 << 24;

    private readonly Accelerator _accelerator;
    private readonly DeviceQueue[] _queues;

    public IlgpuBackend(Device device, string name)
    {
        Name = name;
        _accelerator = device.CreateAccelerator(IlgpuRuntime.Context);
        var kernels = new KernelLoader(_accelerator);
        _queues = [new DeviceQueue(_accelerator, kernels), new DeviceQueue(_accelerator, kernels)];
    }

    public string Name { get; }

    public int TileNodes => TileNodesFor(_accelerator.MemorySize);

    private DeviceQueue IdleQueue =>
        Array.Find(_queues, queue => !queue.IsBusy)
        ?? throw new InvalidOperationException("Two batches are already pending.");

    public static int TileNodesFor(long memory) =>
        (int)Math.Clamp(memory / MemoryPerNode, FewestTileNodes, MostTileNodes);

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new DeviceField(IdleQueue, Processor.Default with { Cancellation = cancellation }, terms, nodes);
    }

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) =>
        DevicePairs.Run(IdleQueue, query, cancellation);

    public int[] CountPairEnds(PairEnds ends, CancellationToken cancellation) =>
        DevicePairs.CountEnds(IdleQueue, ends, cancellation);

    public PairSums[] SumRankedPairs(RankedPairs query, CancellationToken cancellation) =>
        DevicePairs.SumRanked(IdleQueue, query, cancellation);

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) =>
        DeviceBernstein.Run(IdleQueue, query, cancellation);

    public void Dispose()
    {
        foreach (DeviceQueue queue in _queues)
            queue.Dispose();
        _accelerator.Dispose();
    }
}
