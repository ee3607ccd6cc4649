using System.Diagnostics;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Tests.Cli.Inputs;

/// <summary>Stores that are shared between processes, resumed, or replaced.</summary>
[NonParallelizable] // It must catch a process in mid-run.
public class StreamInputTests : CommandTest
{
    private const string Plain =
        "geostat simulate --model 'nugget(sill=0.1) + exponential(range=40)' --grid 900x700 --realizations 3 "
        + "--memory 2MB";
    private const string Conditional =
        "geostat simulate --data meuse.csv --value zinc --marginal empirical --copula 'v(m=1)' --model "
        + "'spherical(range=900)' --cell 12 --realizations 3 --memory 2MB";
    private const string Kriging =
        "geostat predict --data meuse.csv --value elev --model 'spherical(range=900)' --cell 20 --memory 2MB";
    private const string Small = "geostat simulate --model nugget --grid 9x9";

    [Test]
    public void ThreeRanksWriteTheBytesOfOne([Values(Plain, Conditional, Kriging)] string command)
    {
        Needs.Program("mpirun");
        Run($"{command} --out one.zarr");
        Run(
            $"mpirun --allow-run-as-root --oversubscribe --mca oob_tcp_if_include lo -n 3 {command} --out "
                + "three.zarr </dev/null"
        );
        Run("diff -r one.zarr three.zarr");
        Assert.That(Run("geostat status three.zarr").Output, Does.Contain("state,complete"));
    }

    [Test]
    public void AFloat64StoreResumesAndIsToldFromAFloat32One()
    {
        Run($"{Plain} --float64 --out whole.zarr; {Plain} --float64 --out halves.zarr --shard 0/2");
        Refused($"{Plain} --out halves.zarr", "precision was float64");
        Run($"{Plain} --float64 --out halves.zarr; diff -r whole.zarr halves.zarr");
        Assert.That(Run("geostat status halves.zarr").Output, Does.Contain("state,complete"));
    }

    [Test]
    public void SamplesThatNeedMoreThanTheBudgetAreRefusedBeforeAnyOutput(
        [Values("simulate", "predict")] string command
    )
    {
        Write("many.csv", Survey.TextOf(Survey.Draw(50_000, seed: 1)));
        string run =
            $"geostat {command} --data many.csv --value v --grid 9x9 --out f.zarr "
            + "--model 'nugget(sill=50) + exponential(sill=99, scale=9)'";
        Refused(
            $"{run} --memory 8MB",
            "all 50000 samples needs",
            "the budget is 8 MB",
            "32 neighbors",
            "give --memory "
        );
        Assert.That(Directory.Exists(In("f.zarr")), Is.False);
        Run($"{run} --memory 8MB --neighbors 32");
    }

    [Test]
    public void AKilledRunResumesToTheSameBytes()
    {
        string store = In("killed.zarr");
        long Finished() => Directory.Exists(store) ? ZarrStore.Open(store).FinishedChunks().Sum() : 0;
        DateTime FirstChunkWritten() => File.GetLastWriteTimeUtc(Path.Combine(store, "field", "0.0.0"));

        foreach (int chunks in new[] { 1, 30, 60 })
        {
            using Process process = Start($"exec {Plain} --threads 1 --out killed.zarr");
            WaitFor(process, () => Finished() >= chunks);
            process.Kill();
            process.WaitForExit();
        }

        DateTime before = FirstChunkWritten();
        string note = $"Resuming killed.zarr: {Finished()} of ";
        Assert.That(Run($"{Plain} --out killed.zarr").Errors, Does.Contain(note));
        Assert.That(FirstChunkWritten(), Is.EqualTo(before));
        Run($"{Plain} --out whole.zarr; diff -r whole.zarr killed.zarr");
    }

    [Test]
    public void AShardLeavesTheRestAsNaN()
    {
        const string FirstTwoChunks = """
            field = zarr.open('f.zarr')['field']
            print(numpy.isnan(field[0, 0, 0]), numpy.isnan(field[0, 0, field.chunks[2]]))
            """;
        Run($"{Plain} --shard 1/2 --out f.zarr");
        Assert.That(Run("geostat status f.zarr")["percent_done"], Is.EqualTo(50));
        Assert.That(Python("numpy, zarr", FirstTwoChunks), Is.EqualTo("True False"));
    }

    [Test]
    public void AStoreOfAnotherRunIsRefusedUnlessItIsToBeOverwritten()
    {
        Run($"{Small} --out f.zarr");
        Refused($"{Small} --seed 3 --out f.zarr", "seed was 0 and is now 3", "--overwrite");
        Run($"{Small} --seed 3 --out f.zarr --overwrite");
        Assert.That(Run("geostat status f.zarr")["seed"], Is.EqualTo(3));

        Write("f.zarr/.zattrs", Read("f.zarr/.zattrs").Replace("\"sampler_version\": 1", "\"sampler_version\": 0"));
        Refused($"{Small} --seed 3 --out f.zarr", "sampler_version");
    }

    [Test]
    public void AFolderThatIsNotOursIsNeverOverwritten()
    {
        Run("mkdir mine.zarr; touch mine.zarr/thesis");
        Refused($"{Small} --out mine.zarr --overwrite", "not a Zarr store made by geostat");
        Assert.That(In("mine.zarr/thesis"), Does.Exist);
    }

    [Test]
    public void ProcessesCannotShareAPlainFile() =>
        Refused($"PMI_RANK=0 PMI_SIZE=2 {Small} --out f.npy", "cannot share");

    [Test]
    public void AStoreLargerThanTheDiskIsRefused() =>
        Refused("geostat simulate --model nugget --grid 3000000x3000000 --out huge.zarr", "free space");
}
