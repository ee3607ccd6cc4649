using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Tests.Kernels;

public class DeviceChoiceTests
{
    private const double Large = 1e6;

    public enum Fault
    {
        None,
        WontOpen,
        WrongAnswers,
        OutOfMemoryAtStart,
        DriverErrorAtDownload,
    }

    [TestCase("opencl:0 opencl:1 cuda:0", 0, "cuda:0")]
    [TestCase("opencl:0 cuda:0 cuda:1", 3, "cuda:1")]
    [TestCase("opencl:9 opencl:1", 0, "opencl:1")]
    [TestCase("opencl:9", 0, "cpu")]
    public void AutoPrefersCudaThenAnOpenClGpu(string present, int localRank, string chosen)
    {
        using var backend = ComputeBackend.Auto(Processor.Default, () => [.. present.Split(' ').Select(id => Device(id, isGpu: id != "opencl:9"))], null, localRank);
        Assert.That(backend.For(Large).Name, Is.EqualTo(chosen));
    }

    [Test]
    public void SmallJobsDoNotEvenLookForADevice()
    {
        int searches = 0;
        using var backend = ComputeBackend.Auto(Processor.Default, () => [Device($"cuda:{searches++}")], null, 0);
        Assert.That((backend.For(0.1).Name, searches), Is.EqualTo(("cpu", 0)));
    }

    [TestCase(Fault.WontOpen, "no driver")]
    [TestCase(Fault.WrongAnswers, "self-test")]
    [TestCase(Fault.OutOfMemoryAtStart, "out of device memory")]
    [TestCase(Fault.DriverErrorAtDownload, "launch failed")]
    public void AFailingDeviceGivesOneWarningAndTheRightResult(Fault fault, string cause)
    {
        List<string> warnings = [];
        using var backend = ComputeBackend.Auto(Processor.Default, () => [Device("cuda:0", fault: fault)], warnings.Add, 0);
        var (terms, nodes) = (new FieldTerms([0]) { Waves = [Synthetic.Waves(50, 1)] }, Synthetic.Grid(40, 40));
        foreach (var pending in Synthetic.Draw(2, () => backend.For(Large).Start(terms, nodes, default)))
        {
            var values = new float[nodes.Count];
            pending.Finish(values);
            Expect.SameField(values, Reference.Field(terms, 0, nodes));
        }
        Assert.That(warnings, Has.One.Items.And.All.Contain(cause).And.All.Contain("cuda:0"));
    }

    [Test]
    public void AMissingDeviceListsThoseThatAreThere() =>
        Expect.Refused(() => ComputeBackend.Named("cuda", Processor.Default, [Device("opencl:0")], 0), "no device 'cuda'", "cpu, opencl:0");

    [Test]
    public void ANamedDeviceThatFailsIsAnErrorAndIsListedWithItsReason()
    {
        var device = Device("cuda:0", fault: Fault.WrongAnswers);
        Expect.Refused(() => ComputeBackend.Named("cuda:0", Processor.Default, [device], 0), "self-test");
        Assert.That(ComputeBackend.Tested(device).Problem, Does.Contain("self-test"));
    }

    [Test]
    public void TilesFollowDeviceMemory() =>
        Assert.That(new[] { 256L << 20, 2L << 30, 80L << 30 }.Select(IlgpuBackend.TileNodesFor), Is.EqualTo(new[] { 1 << 19, 1 << 22, 1 << 24 }));

    private static DeviceCandidate Device(string id, bool isGpu = true, Fault fault = Fault.None) =>
        new(new DeviceInfo(id, "mock", 1 << 30, false, null), isGpu, () => fault == Fault.WontOpen ? throw new DllNotFoundException("no driver") : new FaultyBackend(id, fault));

    /// <summary>Passes the self-test, whose cases are small, unless its answers are wrong.</summary>
    private sealed class FaultyBackend(string id, Fault fault) : IComputeBackend, IPendingField
    {
        private readonly CpuBackend _cpu = new(Processor.Default);

        public string Name => id;

        public int TileNodes => 1 << 20;

        public IPendingField Start(FieldTerms terms, Nodes nodes, CancellationToken cancellation) => fault switch
        {
            Fault.WrongAnswers => _cpu.Start(terms with { Means = [double.NaN] }, nodes, cancellation),
            Fault.OutOfMemoryAtStart when nodes.Count > 1000 => throw new InsufficientMemoryException("out of device memory"),
            Fault.DriverErrorAtDownload when nodes.Count > 1000 => this,
            _ => _cpu.Start(terms, nodes, cancellation),
        };

        public PairSums[] SumPairs(PairQuery query, CancellationToken cancellation) => _cpu.SumPairs(query, cancellation);

        public double[] EvaluateBernstein(BernsteinQuery query, CancellationToken cancellation) => _cpu.EvaluateBernstein(query, cancellation);

        public void Finish(Span<float> destination) => throw new InvalidOperationException("launch failed");

        public void Dispose() => _cpu.Dispose();
    }
}
