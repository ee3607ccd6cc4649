using System.Diagnostics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Tests.Commands;

public class ClusterTests : CommandTest
{
    private const string Plain = "geostat simulate --model 'nugget(sill=0.1) + exponential(range=40)' --grid 900x700 --realizations 3 --memory 2MB";
    private const string Conditional = "geostat simulate --data meuse.csv --value zinc --marginal empirical --copula 'v(m=1)' --model 'spherical(range=900)' --cell 12 --realizations 3 --memory 2MB";
    private const string Kriging = "geostat predict --data meuse.csv --value elev --model 'spherical(range=900)' --cell 20 --memory 2MB";

    [Test]
    public void ThreeRanksWriteTheBytesOfOne([Values(Plain, Conditional, Kriging)] string command)
    {
        Needs.Program("mpirun");
        Run($"{command} --out one.zarr; mpirun --allow-run-as-root --oversubscribe --mca oob_tcp_if_include lo -n 3 {command} --out three.zarr </dev/null");
        Assert.That(Run("diff -r one.zarr three.zarr; geostat status three.zarr").Output, Does.Contain("state,complete"));
    }

    [Test]
    public void AKilledRunResumesToTheSameBytes()
    {
        Run($"{Plain} --out whole.zarr");
        foreach (int chunks in new[] { 1, 30, 60 })
        {
            using var process = Start($"exec {Plain} --threads 1 --out killed.zarr");
            WaitFor(process, () => Directory.Exists(In("killed.zarr")) && ZarrStore.Open(In("killed.zarr")).FinishedChunks().Sum() >= chunks);
            process.Kill();
            process.WaitForExit();
        }

        var before = File.GetLastWriteTimeUtc(In("killed.zarr/field/0.0.0"));
        Assert.That(Run($"{Plain} --out killed.zarr; diff -r whole.zarr killed.zarr").Errors, Does.Contain("Resuming"));
        Assert.That(File.GetLastWriteTimeUtc(In("killed.zarr/field/0.0.0")), Is.EqualTo(before));
    }

    [Test]
    public void CtrlCLeavesTheEarlierResultAndExitsWith130()
    {
        File.WriteAllText(In("f.npy"), "earlier");
        using var process = Start("exec env --default-signal=INT geostat simulate --model 'exponential(range=40)' --grid 3000x3000 --waves 4000000 --realizations 50 --out f.npy");
        WaitFor(process, () => Directory.GetFiles(Folder, ".geostat-*").Length > 1);
        Run($"kill -INT {process.Id}");
        process.WaitForExit();
        Assert.That((process.ExitCode, File.ReadAllText(In("f.npy")), Directory.GetFiles(Folder, ".geostat-*").Length), Is.EqualTo((130, "earlier", 0)));
    }

    [Test]
    public void AShardLeavesTheRestAsNaN()
    {
        Assert.That(Run($"{Plain} --shard 1/2 --out f.zarr; geostat status f.zarr")["percent_done"], Is.EqualTo(50));
        Assert.That(Python("numpy, zarr", "f = zarr.open('f.zarr')['field']; print(numpy.isnan(f[0, 0, 0]), numpy.isnan(f[0, 0, f.chunks[2]]))"), Is.EqualTo(new[] { "True", "False" }));
    }

    [Test]
    public void AGridBeyond32BitsIsIndexedRightly()
    {
        var grid = new Grid([2_000_000, 1_000_000]);
        var (field, sink) = (new RandomField(CovarianceModel.Parse("exponential(range=40)")), new LastTile(grid.Whole));
        field.Simulate(grid, new(1) { Realizations = sink });
        Assert.That(sink.Corner, Is.EqualTo(field.Evaluate(0, new PointSet([1_999_999], [999_999]))[0]).Within(1e-3));
    }

    [Test]
    public void OtherStoresAreRefusedOrReplacedOnlyIfOurs()
    {
        const string Small = "geostat simulate --model nugget --grid 9x9";
        Refused($"{Small} --out f.zarr; {Small} --seed 3 --out f.zarr", "seed was 0 and is now 3");
        Assert.That(Run($"{Small} --seed 3 --out f.zarr --overwrite; geostat status f.zarr")["seed"], Is.EqualTo(3));
        Refused($"sed -i 's/\"sampler_version\": 1/\"sampler_version\": 0/' f.zarr/.zattrs; {Small} --seed 3 --out f.zarr", "sampler_version");
        Refused($"mkdir mine.zarr; touch mine.zarr/thesis; {Small} --out mine.zarr --overwrite", "not a Zarr store made by geostat");
        Refused($"PMI_RANK=0 PMI_SIZE=2 {Small} --out f.npy", "cannot share");
        Refused("geostat simulate --model nugget --grid 3000000x3000000 --out huge.zarr", "free space");
        Assert.That(In("mine.zarr/thesis"), Does.Exist);
    }

    [TestCase("PMI_RANK=2 PMI_SIZE=4 MPI_LOCALRANKID=1", 2, 4, 1)]
    [TestCase("SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=8 SLURM_LOCALID=1", 5, 8, 1)]
    [TestCase("SLURM_PROCID=0 SLURM_NTASKS=8", 0, 1, 0)]
    [TestCase("SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_MIN=1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", 5, 8, 0)]
    public void LaunchersGiveTheShard(string variables, int index, int count, int local) =>
        Assert.That(Shard.FromLauncher(variables.Split(' ').Select(v => v.Split('=')).ToDictionary(v => v[0], v => v[1]).GetValueOrDefault), Is.EqualTo(new Shard(index, count) { LocalRank = local }));

    private static void WaitFor(Process process, Func<bool> reached)
    {
        while (!process.HasExited && !reached())
            Thread.Sleep(2);
    }

    private sealed class LastTile(Tile whole) : ILayerSink
    {
        public float Corner { get; private set; } = float.NaN;

        public bool Wants(Tile tile, int layer) => tile.X + tile.Nx == whole.Nx && tile.Y + tile.Ny == whole.Ny;

        public void Write(Tile tile, int layer, ReadOnlySpan<float> values) => Corner = values[^1];

        public void Write(Tile tile, int layer, ReadOnlySpan<double> values) => throw new NotSupportedException();
    }
}
