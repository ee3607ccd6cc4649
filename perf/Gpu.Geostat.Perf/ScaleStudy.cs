using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;
using static Gpu.Geostat.Perf.Measure;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>Memory and growth, mostly of the whole command. It needs 5 GB of free disk.</summary>
internal static class ScaleStudy
{
    private const string Data = "--data samples.csv --value v";
    private const string DataAndModel = $"{Data} --model '{Cases.Spherical}'";

    public static IEnumerable<string> Run()
    {
        IEnumerable<string>[] parts =
        [
            [Header("Work", "Measured", "Target")],
            BillionNodes(Cases.Matern, small: new Grid(1024, 1024), large: new Grid(32768, 32768)),
            BillionNodes(Cases.Exponential, small: new Grid([128, 128, 128]), large: new Grid([1024, 1024, 1024])),
            FromSamples(),
            Variograms(),
            Fractures(),
        ];
        return parts.SelectMany(rows => rows);
    }

    private static IEnumerable<string> BillionNodes(string model, Grid small, Grid large)
    {
        var field = new RandomField(CovarianceModel.Parse(model));
        double perSmallNode = Seconds(Cases.NextRealization(field, small)) / small.Count;
        double perLargeNode =
            Seconds(() => field.Simulate(large, new Ensemble(1) { Realizations = new Discard() })) / large.Count;
        double ratio = perLargeNode / perSmallNode;

        string shape = string.Join('x', large.Shape);
        string work = $"{shape}, time per node over that of {string.Join('x', small.Shape)}, warm";
        yield return Row(work, $"{1e9 * perLargeNode:F2} ns: {ratio:F2}×", Target("at most 1.5×", ratio <= 1.5));
        yield return Within(
            $"{shape} to Zarr",
            $"simulate --model '{model}' --grid {shape} --out f.zarr",
            megabytes: 1000
        );
    }

    private static IEnumerable<string> FromSamples()
    {
        Cases.Saved(1000, side: 4096);
        double speedup = Median(Enumerable.Range(0, 3).Select(_ => SecondsOfRanks(1) / SecondsOfRanks(2)));
        yield return Row(
            "Two ranks of one thread over one; 4096², 1,000 samples, median of three",
            $"{speedup:F2}×",
            Target("1.8×", speedup >= 1.8)
        );

        Cases.Saved(100, side: 4096);
        yield return Within(
            "Kriging 100 samples onto 4096²",
            $"predict {DataAndModel} --grid 4096x4096 --out f.npy",
            megabytes: 1000
        );

        Cases.Saved(100_000, side: 1024);
        const string Job = $"{DataAndModel} --grid 1024x1024 --out f.npy";
        yield return Within("Kriging 100,000 samples onto 1024²", $"predict {Job}", megabytes: 1000);
        yield return Within("Simulating on them", $"simulate {Job}", megabytes: 1000);

        const string Sample = "sample --data samples.csv --columns x,y,v,a,b --count 1000";
        yield return Within("Bernstein copula of 100,000 rows in 5 columns", Sample, megabytes: 500);
        yield return Within("The same as a vine", $"{Sample} --vine", megabytes: 500, seconds: 6);
    }

    private static double SecondsOfRanks(int ranks)
    {
        string job = $"{Shell.Geostat} simulate {DataAndModel} --grid 4096x4096 --threads 1 --quiet --out f.zarr";
        Shell.Run("rm -rf f.zarr");
        return Shell.UsageOf($"{Shell.Mpirun} -n {ranks} {job} </dev/null").Seconds;
    }

    private static IEnumerable<string> Variograms()
    {
        Cases.Saved(200_000, side: 1000);
        yield return Within(
            "Variogram of 200,000 points, cutoff 150 of 1,000",
            $"variogram {Data} --cutoff 150",
            megabytes: 300
        );

        SampleSet million = Cases.Samples(1_000_000, side: 1000);
        string PerPair(double cutoff)
        {
            double seconds = Seconds(() => Variogram.Of(million, new LagOptions { Cutoff = cutoff }));
            return $"{1e9 * seconds / Cases.PairsWithin(million, cutoff):F1} ns";
        }

        yield return Row(
            "A million points, time per pair inside cutoffs of 10 and 20, warm",
            $"{PerPair(10)} and {PerPair(20)}",
            "in proportion"
        );
    }

    /// <summary>Unit sticks at the threshold of percolation, where clusters are hardest to find.</summary>
    private static IEnumerable<string> Fractures()
    {
        static string Job(int side) =>
            $"fractures simulate --length 1 --intensity 5.64 --window 0,0,{side},{side} --summary s.csv";

        Usage smaller = Shell.UsageOf($"{Shell.Geostat} {Job(133)}");
        yield return Row("100,000 fractures, generated and analyzed", Time(smaller.Seconds), "");
        yield return Within("A million", Job(421), megabytes: 1000, seconds: 5);

        string Flow(double intensity, int side) =>
            $"fractures simulate --length 1 --intensity {intensity} --window 0,0,{side},{side} "
            + "--aperture 'lognormal(mu=-10, sigma=1)' --flow f.csv";
        yield return Within(
            "Flow through 100,000, with 180,000 intersections",
            Flow(5.64, 133),
            megabytes: null,
            seconds: 10
        );
        yield return Within("The same with 640,000", Flow(20, 71), megabytes: null, seconds: 10);
        yield return Within("The same with 1.6 million", Flow(50, 45), megabytes: null, seconds: 10);
    }

    /// <summary>One run of the command, against its limits.</summary>
    private static string Within(string work, string arguments, double? megabytes, double? seconds = null)
    {
        Usage used = Shell.UsageOf($"{Shell.Geostat} {arguments} --quiet");
        Shell.Run("rm -rf f.zarr f.npy");

        string?[] each = [seconds is null ? null : $"{seconds} s", megabytes is null ? null : $"{megabytes} MB"];
        string limits = string.Join(", ", each.OfType<string>());
        bool isMet = !(used.Megabytes >= megabytes) && !(used.Seconds >= seconds);
        return Row(work, $"{Time(used.Seconds)}, {used.Megabytes:F0} MB", Target(limits, isMet));
    }
}
