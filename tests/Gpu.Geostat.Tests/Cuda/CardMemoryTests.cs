namespace Gpu.Geostat.Tests.Cuda;

/// <summary>Cards that are small or full, and what crosses the bus.</summary>
public class CardMemoryTests : StandInTest
{
    private const string Model = "--model 'nugget(sill=0.1) + spherical(sill=0.9, range=900)'";
    private const string Conditional = $"simulate {Model} --data scores.csv --value v --cell 20";

    /// <summary>The driver promises far more than it has.</summary>
    private const string Crowded = "MOCK_CLAIMED_MB=9000 MOCK_AVAIL_MB";

    /// <summary>Meuse's log zinc, scaled to about the model's σ of 1.</summary>
    [SetUp]
    public void WriteScores()
    {
        IEnumerable<string> rows = Csv.Parse(Read("meuse.csv"))
            .Select(row => Invariant($"{row["x"]},{row["y"]},{(Math.Log(row.Number("zinc")) - 6) / 0.7}"));
        File.WriteAllLines(In("scores.csv"), rows.Prepend("x,y,v"));
    }

    [TestCase("MOCK_MB=32", $"{Conditional} --realizations 96")]
    [TestCase("MOCK_AVAIL_MB=20", $"simulate {Model} --grid 700x600 --realizations 2")]
    [TestCase("MOCK_AVAIL_MB=20", $"simulate {Model} --grid 70x60x50")]
    public void WorkIsPlannedToFitTheFreeMemory(string machine, string job) =>
        Assert.That(Total(Compare(machine, $"{job} --out"), "refused"), Is.Zero);

    [TestCase(12, $"{Conditional} --realizations 20 --out")]
    [TestCase(2, $"{Conditional} --realizations 3 --trend linear --out")]
    [TestCase(3, $"{Conditional} --realizations 3 --neighbors 12 --out")]
    [TestCase(4, $"simulate {Model} --grid 70x60x50 --realizations 2 --out")]
    [TestCase(3, $"simulate {Model} --points scores.csv --realizations 20 --out")]
    [TestCase(2, $"{Conditional} --realizations 4 --summary")]
    [TestCase(12, $"{Conditional} --realizations 20 --summary")]
    public void WhenAnAllocationFailsSmallerWorkGoesOn(int megabytes, string job) =>
        Assert.That(Total(Compare($"{Crowded}={megabytes}", job), "refused"), Is.Positive);

    /// <summary>As long as one realization of a tile fits, less memory only makes the batches smaller.</summary>
    [Test]
    public void FreeMemoryChangesNoBitWhileTheTilesStayTheSame()
    {
        const string Job = $"{Conditional} --realizations 9 --device cuda";
        Geostat("", $"{Job} --out roomy.npy");
        Geostat("MOCK_AVAIL_MB=20", $"{Job} --threads 1 --out tight.npy");
        Geostat($"{Crowded}=6", $"{Job} --out crowded.npy");
        Assert.That(Values("tight.npy"), Is.EqualTo(Values("roomy.npy")));
        Assert.That(Values("crowded.npy"), Is.EqualTo(Values("roomy.npy")));
    }

    [Test]
    public void RealizationsComeDownThroughPageLockedMemory()
    {
        Outcome outcome = Geostat("", $"simulate {Model} --grid 500x500 --realizations 4 --device cuda --out f.npy");
        Assert.That(Total(outcome, "locked"), Is.EqualTo(4e-6 * 4 * 500 * 500));
    }

    [Test]
    public void OfASummaryOnlyTheStatisticsComeDown()
    {
        const string Job = $"simulate {Model} --grid 500x500 --realizations 12 --thresholds 0.5 --device cuda";
        Outcome outcome = Geostat("", $"{Job} --summary s.npy");
        Assert.That(Total(outcome, "down"), Is.EqualTo(4e-6 * 3 * 500 * 500));
    }

    /// <summary>Runs a job that ends in its output's option, on the card and on the CPU.</summary>
    private Outcome Compare(string machine, string job)
    {
        Outcome outcome = Geostat(machine, $"{job} card.npy --device cuda");
        Run($"geostat {job} cpu.npy --device cpu");
        Expect.SameField(Values("card.npy"), Values("cpu.npy"));
        return outcome;
    }
}
