using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Tests.Kernels.Devices;

public class DeviceChoiceTests
{
    // The cost of a job, in seconds of one core.
    private const double Large = 1e6;
    private const double Small = 0.1;

    /// <summary>An OpenCL device that is no GPU.</summary>
    private const string OpenClCpu = "opencl:9";

    [TestCase("opencl:0 opencl:1 cuda:0", 0, "cuda:0")]
    [TestCase("opencl:0 cuda:0 cuda:1", 3, "cuda:1")]
    [TestCase($"{OpenClCpu} opencl:1", 0, "opencl:1")]
    [TestCase(OpenClCpu, 0, "cpu")]
    public void AutoPrefersCudaThenAnOpenClGpu(string present, int localRank, string chosen)
    {
        DeviceCandidate[] devices = Array.ConvertAll(present.Split(' '), id =>
            FaultyBackend.Candidate(id, isGpu: id != OpenClCpu)
        );
        using var backend = ComputeBackend.Auto(Processor.Default, () => devices, warn: null, localRank);
        Assert.That(backend.For(Large).Run(kernels => kernels.Name), Is.EqualTo(chosen));
    }

    [TestCase("", "cpu", "Continuing on the CPU")]
    [TestCase("opencl:0", "opencl:0", "Continuing on opencl:0")]
    public void AutoSaysWhyItPassesOverACard(string other, string chosen, string instead)
    {
        DeviceCandidate card = FaultyBackend.Candidate("cuda:0");
        DeviceCandidate unusable = card with { Info = card.Info with { Problem = "its driver is too old" } };
        DeviceCandidate[] devices = other == "" ? [unusable] : [unusable, FaultyBackend.Candidate(other)];

        List<string> warnings = [];
        using var backend = ComputeBackend.Auto(Processor.Default, () => devices, warnings.Add, localRank: 0);
        Assert.That(backend.Device, Is.EqualTo(chosen));
        Assert.That(warnings, Has.One.Items.And.All.Contain("its driver is too old").And.All.Contain(instead));
    }

    [Test]
    public void SmallJobsDoNotEvenLookForADevice()
    {
        bool hasLooked = false;
        DeviceCandidate[] Find()
        {
            hasLooked = true;
            return [FaultyBackend.Candidate("cuda:0")];
        }

        using var backend = ComputeBackend.Auto(Processor.Default, Find, warn: null, localRank: 0);
        Assert.That(backend.For(Small).Run(kernels => kernels.Name), Is.EqualTo("cpu"));
        Assert.That(hasLooked, Is.False);
    }

    [TestCase(Fault.WontOpen, "no driver")]
    [TestCase(Fault.WrongAnswers, "self-test")]
    [TestCase(Fault.OutOfMemoryAtStart, "out of device memory")]
    [TestCase(Fault.DriverErrorAtDownload, "launch failed")]
    public void AFailingDeviceGivesOneWarningAndTheRightResult(Fault fault, string cause)
    {
        List<string> warnings = [];
        DeviceCandidate device = FaultyBackend.Candidate("cuda:0", fault: fault);
        using var backend = ComputeBackend.Auto(Processor.Default, () => [device], warnings.Add, localRank: 0);
        var terms = new FieldTerms(Means: [0]) { Waves = [Synthetic.Waves(50, seed: 1)] };
        Lattice nodes = Synthetic.Grid(40, 40);

        IPendingField[] batches = Data.Many(2, _ => backend.For(Large).Start(terms, nodes, CancellationToken.None));
        foreach (IPendingField pending in batches)
        {
            var values = new float[nodes.Count];
            pending.Finish(values);
            Expect.SameField(values, Reference.Field(terms, realization: 0, nodes));
        }
        Assert.That(warnings, Has.One.Items.And.All.Contain(cause).And.All.Contain("cuda:0"));
    }

    [Test]
    public void AMissingDeviceListsThoseThatAreThere()
    {
        DeviceCandidate[] present = [FaultyBackend.Candidate("opencl:0")];
        Expect.Refused(
            () => DeviceChoice.OpenNamed("cuda", present, Processor.Default, localRank: 0),
            "no device 'cuda'",
            "cpu, opencl:0"
        );
    }

    [Test]
    public void ANamedDeviceThatFailsIsAnErrorAndIsListedWithItsReason()
    {
        DeviceCandidate device = FaultyBackend.Candidate("cuda:0", fault: Fault.WrongAnswers);
        Expect.Refused(() => DeviceChoice.OpenNamed("cuda:0", [device], Processor.Default, localRank: 0), "self-test");
        Assert.That(device.InfoAfterTest().Problem, Does.Contain("self-test"));
    }
}
