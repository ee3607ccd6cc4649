using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU.Runtime;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The CUDA and OpenCL back end.</summary>
internal sealed class IlgpuBackend : IComputeBackend
{
    private readonly Processor _host;
    private readonly Accelerator _accelerator;
    private readonly DeviceQueues _queues;

    public IlgpuBackend(Device device, string name, Processor host)
    {
        _host = host;
        Name = name;
        _accelerator = device.CreateAccelerator(IlgpuRuntime.Context);
        _queues = new DeviceQueues(_accelerator);
    }

    public string Name { get; }

    public Capacity PlanRun() => _queues.PlanRun();

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new DeviceBatch(_queues, _host with { Cancellation = cancellation }, terms, nodes);
    }

    /// <summary>If the statistics do not fit beside the batches, the host keeps them.</summary>
    public NodeStatistics Summarize(SummaryQuery query, CancellationToken cancellation)
    {
        if (_queues.Pieces is null && TrySummarize(query, _host with { Cancellation = cancellation }) is { } statistics)
            return statistics;
        return NodeStatistics.OnHost(query, terms => Start(terms, query.Nodes, cancellation));
    }

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) =>
        _queues.WithRoom(queue => DevicePairs.Run(queue, query, cancellation));

    public PairSums[] SumPairProducts(PairProducts query, CancellationToken cancellation) =>
        _queues.WithRoom(queue => DeviceProducts.Run(queue, query, cancellation));

    public int[] CountPairEnds(PairEnds ends, CancellationToken cancellation) =>
        _queues.WithRoom(queue => DevicePairs.CountEnds(queue, ends, cancellation));

    public PairSums[] SumRankedPairs(RankedPairs query, CancellationToken cancellation) =>
        _queues.WithRoom(queue => DevicePairs.SumRanked(queue, query, cancellation));

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) =>
        _queues.WithRoom(queue => DeviceBernstein.Run(queue, query, cancellation));

    public void Dispose()
    {
        _queues.Dispose();
        _accelerator.Dispose();
    }

    /// <summary>
    /// Each batch is started before the one before it is waited for, so the device never waits for the host.
    /// </summary>
    private NodeStatistics? TrySummarize(SummaryQuery query, Processor host)
    {
        DeviceBatch? previous = null;
        DeviceBatch? current = null;
        try
        {
            var summary = new DeviceSummary(_queues.OfSummary, query);
            foreach (FieldTerms terms in query.Batches)
            {
                host.Cancellation.ThrowIfCancellationRequested();
                current = new DeviceBatch(_queues, host, terms, query.Nodes);

                // Batches enter the summary in order, and disposing one waits for it.
                previous?.Dispose();
                previous = current;
                if (!current.TryAddTo(summary))
                    return null;
            }
            previous?.Dispose();
            return summary.Download(host);
        }
        catch (Exception error) when (DriverError.IsOutOfMemory(error))
        {
            _queues.ReleaseAll();
            return null;
        }
        finally
        {
            previous?.Dispose();
            current?.Dispose();
        }
    }
}
