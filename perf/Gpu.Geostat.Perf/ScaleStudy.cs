using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Variography;
using static Gpu.Geostat.Perf.Measure;

namespace Gpu.Geostat.Perf;

/// <summary>Memory and growth, mostly of the whole command. It needs 5 GB of free disk.</summary>
internal static class ScaleStudy
{
    public static IEnumerable<string> Run()
    {
        static string Within(string work, double megabytes, string arguments, double seconds = double.PositiveInfinity)
        {
            var used = Process($"{Command} {arguments} --quiet");
            Shell("rm -rf f.zarr f.npy");
            return Row(work, $"{Time(used.Seconds)}, {used.Megabytes:F0} MB", $"{(double.IsFinite(seconds) ? $"{seconds} s, " : "")}{megabytes} MB, {Verdict(used.Megabytes < megabytes && used.Seconds < seconds)}");
        }

        const string Data = "--data samples.csv --value v";
        yield return Header("Work", "Measured", "Target");
        foreach (var (model, small, large) in new[] { (Cases.Matern, new Grid(1024, 1024), new Grid(32768, 32768)), (Cases.Exponential, new Grid([128, 128, 128]), new Grid([1024, 1024, 1024])) })
        {
            string shape = string.Join('x', large.Shape);
            double rate = Cases.Realization(model, small) / small.Count;
            double perNode = Seconds(() => new RandomField(CovarianceModel.Parse(model)).Simulate(large, new(1) { Realizations = new Discard() })) / large.Count;
            yield return Row($"{shape}, time per node over that of {string.Join('x', small.Shape)}, disk aside", $"{1e9 * perNode:F2} ns: {perNode / rate:F2}×", $"at most 1.5×, {Verdict(perNode <= 1.5 * rate)}");
            yield return Within($"{shape} to Zarr", 1000, $"simulate --model '{model}' --grid {shape} --out f.zarr");
        }

        Cases.Saved(1000, 4096);
        double Ranks(int count) => Process($"sh -c \"rm -rf f.zarr; mpirun --allow-run-as-root --oversubscribe --bind-to none --mca oob_tcp_if_include lo -n {count} {Command} simulate {Data} --model '{Cases.Spherical}' --grid 4096x4096 --threads 1 --quiet --out f.zarr\" </dev/null").Seconds;
        double speedup = Enumerable.Range(0, 3).Select(_ => Ranks(1) / Ranks(2)).Order().ElementAt(1);
        yield return Row("Two ranks of one thread over one; 4096², 1,000 samples, median of three", $"{speedup:F2}×", $"1.8×, {Verdict(speedup >= 1.8)}");

        Cases.Saved(100, 4096);
        yield return Within("Kriging 100 samples onto 4096²", 1000, $"predict {Data} --model '{Cases.Spherical}' --grid 4096x4096 --out f.npy");
        Cases.Saved(100_000, 1024);
        yield return Within("Kriging 100,000 samples onto 1024²", 1000, $"predict {Data} --model '{Cases.Spherical}' --grid 1024x1024 --out f.npy");
        yield return Within("Simulating on them", 1000, $"simulate {Data} --model '{Cases.Spherical}' --grid 1024x1024 --out f.npy");
        yield return Within("Bernstein copula of 100,000 rows in 5 columns", 500, "sample --data samples.csv --columns x,y,v,a,b --count 1000");
        yield return Within("The same as a vine", 500, "sample --data samples.csv --columns x,y,v,a,b --count 1000 --vine");
        Cases.Saved(200_000, 1000);
        yield return Within("Variogram of 200,000 points, cutoff 150 of 1,000", 300, $"variogram {Data} --cutoff 150");

        var million = Cases.Samples(1_000_000, 1000);
        string PerPair(double cutoff) => $"{1e9 * Seconds(() => Variogram.Of(million, new() { Cutoff = cutoff })) / Variogram.Of(million, new() { Cutoff = cutoff }).Curves[0].Lags.Sum(lag => lag.Pairs):F1} ns";
        yield return Row("A million points, time per pair inside cutoffs of 10 and 20", $"{PerPair(10)} and {PerPair(20)}", "in proportion");

        string Fractures(int side) => $"fractures simulate --length 1 --intensity 5.64 --window 0,0,{side},{side} --summary s.csv";
        yield return Row("100,000 fractures, generated and analyzed", Time(Process($"{Command} {Fractures(133)}").Seconds), "");
        yield return Within("A million", 1000, Fractures(421), seconds: 5);

        foreach (int rows in new[] { 500_000, 5_000_000 })
        {
            File.WriteAllLines(Path.Combine(Folder, "samples.csv"), Enumerable.Range(0, rows).Select(i => $"{i % 2000}.25,{i / 2000}.75,{i * 7L % 1013}.5").Prepend("x,y,v"));
            yield return Row($"Reading a table of {rows:N0} rows", Time(Seconds(() => Table.Read(Path.Combine(Folder, "samples.csv")).Samples("v"))), "linear");
        }
    }
}
