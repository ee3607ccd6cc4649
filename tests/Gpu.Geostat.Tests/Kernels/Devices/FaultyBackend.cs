using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Tests.Kernels.Devices;

/// <summary>The ways in which a device fails.</summary>
public enum Fault
{
    None,
    WontOpen,
    WrongAnswers,
    OutOfMemoryAtStart,
    DriverErrorAtDownload,
}

/// <summary>
/// The CPU under a device's name. It passes the self-test, whose cases are small, unless its answers are wrong.
/// </summary>
internal sealed class FaultyBackend(string id, Fault fault) : IComputeBackend, IPendingField
{
    private const int MostNodesOfSelfTest = 1000;

    private readonly CpuBackend _cpu = new(Processor.Default);

    public string Name => id;

    public Capacity PlanRun() => new(TileNodes: 1 << 20, BatchBytes: 1 << 30);

    public static DeviceCandidate Candidate(string id, bool isGpu = true, Fault fault = Fault.None)
    {
        IComputeBackend Open(Processor host)
        {
            if (fault == Fault.WontOpen)
                throw new DllNotFoundException("no driver");
            return new FaultyBackend(id, fault);
        }

        return new DeviceCandidate(new DeviceInfo(id, "mock", 1 << 30, hasFloat64: false, problem: null), isGpu, Open);
    }

    public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation)
    {
        bool isLarge = nodes.Count > MostNodesOfSelfTest;
        if (isLarge && fault == Fault.OutOfMemoryAtStart)
            throw new InsufficientMemoryException("out of device memory");
        if (isLarge && fault == Fault.DriverErrorAtDownload)
            return this;
        if (fault == Fault.WrongAnswers)
            terms = terms with { Means = [double.NaN] };
        return _cpu.Start(terms, nodes, cancellation);
    }

    public NodeStatistics Summarize(SummaryQuery query, CancellationToken cancellation) =>
        NodeStatistics.OnHost(query, terms => Start(terms, query.Nodes, cancellation));

    public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) => _cpu.SumPairs(query, cancellation);

    public PairSums[] SumPairProducts(PairProducts query, CancellationToken cancellation) =>
        _cpu.SumPairProducts(query, cancellation);

    public int[] CountPairEnds(PairEnds ends, CancellationToken cancellation) => _cpu.CountPairEnds(ends, cancellation);

    public PairSums[] SumRankedPairs(RankedPairs query, CancellationToken cancellation) =>
        _cpu.SumRankedPairs(query, cancellation);

    public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) =>
        _cpu.EvaluateBernstein(query, cancellation);

    public void Finish(Span<float> destination) => throw new InvalidOperationException("launch failed");

    public void Dispose() => _cpu.Dispose();
}
