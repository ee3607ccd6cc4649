namespace Gpu.Geostat.Tests.Cuda;

/// <summary>The drivers and cards that users have, sound or not.</summary>
public class DriverTests : StandInTest
{
    private const string SmallJob = "simulate --model 'nugget(sill=0.1) + spherical(sill=0.9, range=20)' --grid 90x70";

    [TestCase("MOCK_WSL=1", TestName = "UnderWsl2")]
    [TestCase("MOCK_CC=150 MOCK_DRIVER=15000", TestName = "WithACardNewerThanIlgpu")]
    [TestCase("MOCK_CC=75 MOCK_DRIVER=10010", TestName = "WithAnOldDriverThatSuffices")]
    [TestCase("MOCK_PAGE_LOCKS=0", TestName = "WhereNoPageCanBeLocked")]
    public void TheCardGivesTheCpusField(string machine)
    {
        Geostat(machine, $"{SmallJob} --realizations 3 --device cuda --out card.npy");
        Run($"geostat {SmallJob} --realizations 3 --device cpu --out cpu.npy");
        Expect.SameField(Values("card.npy"), Values("cpu.npy"));
    }

    [Test]
    public void UnderWsl2TheCardIsListedAndAutoTakesIt()
    {
        Assert.That(CardsOn("MOCK_WSL=1").Single()["status"], Is.EqualTo("usable"));

        string skipping = $"MOCK_WSL=1 MOCK_FREE_AFTER={SelfTestLaunches()}";
        Outcome outcome = Geostat(
            skipping,
            "simulate --model 'spherical(range=9)' --grid 2048x2048 --realizations 250 --summary s.npy"
        );
        Assert.That(outcome.Errors, Does.Not.Contain("warning"));
        Assert.That(Total(outcome, "launches"), Is.GreaterThan(250));
    }

    [TestCase("MOCK_INIT=803", "error 803", "Restart the machine")]
    [TestCase("MOCK_INIT=100", "finds no card", "CUDA_VISIBLE_DEVICES")]
    [TestCase("MOCK_INIT=999", "error 999", "nvidia-smi")]
    [TestCase("MOCK_CC=75 MOCK_DRIVER=9000", "is for CUDA 9.0, and it needs 10.0", "Update the NVIDIA driver")]
    [TestCase("MOCK_CC=21", "compute capability 3.0", "CUDA_VISIBLE_DEVICES")]
    [TestCase("MOCK_AVAIL_MB=0", "out of memory", "Close other programs")]
    public void WhatIsWrongIsNamedWithItsRemedy(string machine, string cause, string remedy)
    {
        Assert.That(
            CardsOn(machine).Single()["status"],
            Does.StartWith("unusable").And.Contain(cause).And.Contain(remedy)
        );
        Refused($"{machine} {StandIn} geostat {SmallJob} --device cuda --out f.npy", cause, remedy);
    }

    [Test]
    public void EachOfTwoCardsCanBeChosenByNameOrByRank()
    {
        const string Two = "MOCK_COUNT=2";
        const string SecondOnItsMachine = "OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=1 OMPI_COMM_WORLD_LOCAL_RANK=1";
        Assert.That(CardsOn(Two).Select(card => card["device"]), Is.EqualTo(["cuda:0", "cuda:1"]));

        Outcome first = Geostat(Two, $"{SmallJob} --device cuda --out first.npy");
        Outcome second = Geostat(Two, $"{SmallJob} --device cuda:1 --out second.npy");
        Outcome byRank = Geostat($"{Two} {SecondOnItsMachine}", $"{SmallJob} --device cuda --out rank.npy");
        Assert.That(new[] { first, second, byRank }.Select(each => Total(each, "card")), Is.EqualTo([0, 1, 1]));
        Assert.That(Values("second.npy"), Is.EqualTo(Values("first.npy")));
        Refused($"{Two} {StandIn} geostat {SmallJob} --device cuda:2 --out f.npy", "no device 'cuda:2'", "cuda:1");
    }

    /// <summary>The store is begun with the card's tiles and finished by the CPU.</summary>
    [Test]
    public void ALaunchThatFailsOnANamedCardEndsTheJobAndItsStoreResumes()
    {
        const string Job = "simulate --model 'spherical(range=20)' --grid 700x700 --realizations 2";
        string failing = $"MOCK_AVAIL_MB=40 MOCK_FAIL_AT={SelfTestLaunches() + 11}";
        Outcome outcome = Try($"{failing} {StandIn} geostat {Job} --device cuda --out f.zarr");
        Assert.That(outcome.ExitCode, Is.EqualTo(1));
        Assert.That(
            outcome.Errors,
            Does.Contain("cuda:0 failed: the launch timed out").And.Not.Contain("fault in geostat")
        );
        Assert.That(Directory.GetFiles(In("f.zarr"), "*.0.0", SearchOption.AllDirectories), Is.Not.Empty);

        Run($"geostat {Job} --device cpu --out f.zarr; geostat {Job} --device cpu --out cpu.npy");
        Python("numpy, zarr", "numpy.save('resumed.npy', zarr.open('f.zarr')['field'][:])");
        Expect.SameField(Values("resumed.npy"), Values("cpu.npy"));
    }

    /// <summary>The job is reckoned at over four core-seconds, so <c>auto</c> takes the card.</summary>
    [Test]
    public void ALaunchThatFailsUnderAutoGivesOneWarningAndTheCpusResult([Values("--out", "--summary")] string output)
    {
        const string Job = "simulate --model 'spherical(range=500)' --points points.csv --realizations 250";
        Write("points.csv", "x,y\n" + string.Concat(Data.Many(10_000, i => Invariant($"{i % 97},{i / 97.0}\n"))));
        string failing = $"MOCK_FAIL_AT={SelfTestLaunches() + 8}";
        Outcome outcome = Geostat(failing, $"{Job} {output} auto.npy");
        Assert.That(
            outcome.Errors.Split('\n'),
            Has.One.Contain("warning: cuda:0").And.Contain("Continuing on the CPU")
        );

        Run($"geostat {Job} --device cpu {output} cpu.npy");
        Expect.SameField(Values("auto.npy"), Values("cpu.npy"));
    }

    /// <summary>Each order needs a process of its own, since ILGPU looks for the driver only once.</summary>
    [TestCase("MOCK_WSL=1", nameof(BesideIlgpu.TheProgramComesFirst))]
    [TestCase("MOCK_WSL=1", nameof(BesideIlgpu.TheLibraryComesFirst))]
    [TestCase("", nameof(BesideIlgpu.TheLibraryComesFirst))]
    public void AProgramMayUseIlgpuItself(string machine, string test)
    {
        string tests = typeof(BesideIlgpu).Assembly.Location;
        Outcome outcome = Run($"{machine} {StandIn} dotnet test '{tests}' --filter Name={test}");
        Assert.That(outcome.Output, Does.Match(@"Passed: +1,"));
    }

    private CsvRow[] CardsOn(string machine)
    {
        // With no OpenCL vendors, only the cards are given a self-test.
        CsvRow[] rows = Geostat($"{machine} OCL_ICD_VENDORS='{Folder}'", "devices").Rows;
        return Array.FindAll(rows, row => row["device"].StartsWith("cuda", StringComparison.Ordinal));
    }
}
