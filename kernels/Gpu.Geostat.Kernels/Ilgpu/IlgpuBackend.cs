using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using ILGPU.Runtime;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The CUDA and OpenCL back end. Two queues take turns, so one tile downloads while the next computes.</summary>
internal sealed class IlgpuBackend : IComputeBackend
{
    private readonly Accelerator _accelerator;
    private readonly DeviceQueue[] _queues;

    public IlgpuBackend(Device device, string name)
    {
        Name = name;
        _accelerator = device.CreateAccelerator(IlgpuRuntime.Context);
        var kernels = new KernelLoader(_accelerator);
        _queues = [new(_accelerator, kernels), new(_accelerator, kernels)];
    }

    public string Name { get; }

    public int TileNodes => TileNodesFor(_accelerator.MemorySize);

    private DeviceQueue IdleQueue => _queues.FirstOrDefault(queue => !queue.Busy) ?? throw new InvalidOperationException("Two batches are already pending.");

    /// <summary>A node takes up to 128 bytes in each queue; half of the memory is left to others, and no buffer passes a quarter.</summary>
    public static int TileNodesFor(long memory) => (int)Math.Clamp(memory / 512, 1 << 16, 1 << 24);

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new DeviceField(IdleQueue, Processor.Default with { Cancellation = cancellation }, terms, nodes);
    }

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) => DevicePairs.Run(IdleQueue, query, cancellation);

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) => BernsteinSumKernel.Evaluate(IdleQueue, query, cancellation);

    public void Dispose()
    {
        foreach (var queue in _queues)
            queue.Dispose();
        _accelerator.Dispose();
    }
}
