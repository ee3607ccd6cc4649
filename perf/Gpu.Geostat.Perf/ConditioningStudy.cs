using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>
/// Whole commands on samples, to a file and with start-up, against the same without samples and against peers.
/// </summary>
internal static class ConditioningStudy
{
    private const string Exponential = "nugget(sill=0.1) + exponential(scale=100)";
    private const string Spherical = "nugget(sill=0.1) + spherical(range=300)";
    private const string Layered = "nugget(sill=0.1) + exponential(scale=40, vertical_ratio=0.2)";

    private const string Data = "--data samples.csv --value v";
    private const string TenInPlane = "--grid 2048x2048 --cell 0.5 --realizations 10";
    private const string TenInVolume = "--grid 256x256x64 --realizations 10";
    private const double Side = 1024;

    /// <summary>A short command takes this many turns, and the figure is their median.</summary>
    private const int Turns = 7;

    public static IEnumerable<string> Run()
    {
        IEnumerable<string>[] parts =
        [
            [Header("Work", "Time", "Against", "Ratio", "Target")],
            OverUnconditional(),
            ManySamples(),
            OverRelease(),
            OverGstat(),
        ];
        return parts.SelectMany(rows => rows);
    }

    private static IEnumerable<string> OverUnconditional()
    {
        yield return OverNone("Ten realizations on 2048², 1,000 samples", Exponential, samples: 1000, target: 2);
        yield return OverNone("The same with `spherical(range=300)`", Spherical, samples: 1000, target: 3);
        yield return OverNone("4,000 samples", Exponential, samples: 4000, target: 3.5);
        yield return OverNone("20,000 samples", Exponential, samples: 20_000, target: 6);
    }

    /// <summary>The two commands take turns, so that the machine's changing load falls on both.</summary>
    private static string OverNone(string work, string model, int samples, double target)
    {
        SaveInPlane(model, samples);
        string job = $"simulate --model '{model}' {TenInPlane}";
        double[][] turns = Arrays.From(Turns, _ => new[] { Once($"{job} {Data}"), Once(job) });
        double ratio = Measure.Median(turns.Select(turn => turn[0] / turn[1]));
        return Row(
            work,
            Time(Measure.Median(turns.Select(turn => turn[0]))),
            $"No samples, {Time(Measure.Median(turns.Select(turn => turn[1])))}",
            $"{ratio:F2}× as long",
            Target($"at most {target}×", ratio <= target)
        );
    }

    private static IEnumerable<string> ManySamples()
    {
        const double MostMegabytes = 2000;

        // Ten times the samples may take half as long again for each, for the deeper tree and a few more iterations.
        const double NearLinear = 15;

        Usage With(int samples)
        {
            SaveInPlane(Exponential, samples);
            return Shell.UsageOf(
                $"{Shell.Geostat} simulate --model '{Exponential}' {TenInPlane} {Data} --quiet --out f.npy"
            );
        }

        Usage fewer = With(100_000);
        yield return Row("100,000 samples", Describe(fewer), "", "", Target("2 GB", fewer.Megabytes < MostMegabytes));

        Usage more = With(1_000_000);
        double ratio = more.Seconds / fewer.Seconds;
        bool isMet = ratio <= NearLinear && more.Megabytes < MostMegabytes;
        yield return Row(
            "A million samples",
            Describe(more),
            "100,000",
            $"{Round(ratio)}× as long",
            Target("near linear, 2 GB", isMet)
        );

        SaveHoles(holes: 1000);
        Usage inVolume = Shell.UsageOf(
            $"{Shell.Geostat} simulate --model '{Layered}' {TenInVolume} {Data} --quiet --out f.npy"
        );
        yield return Row("Ten on 256 × 256 × 64, 50,000 samples in 1,000 holes", Describe(inVolume), "", "", "");
    }

    private static IEnumerable<string> OverRelease()
    {
        SaveHoles(holes: 100);
        string inHoles = $"simulate --model '{Layered}' {TenInVolume} {Data}";
        var dense = new Peer("0.1.0 with `--neighbors 5000`", () =>
            Once($"{inHoles} --neighbors 5000", ReleaseStudy.Geostat)
        );
        yield return Faster("The same with 5,000 samples in 100 holes", inHoles, dense, target: 4);

        SaveInPlane(Exponential, 1000);
        string fromAll = $"predict --model '{Exponential}' --grid 1024x1024 {Data}";
        var released = new Peer("0.1.0", () => Once(fromAll, ReleaseStudy.Geostat));
        yield return Faster("`predict` on 1024² from all of 1,000 samples", fromAll, released, target: 5);
    }

    /// <summary>The peer reads the samples that were saved last.</summary>
    private static IEnumerable<string> OverGstat()
    {
        static Peer Gstat(string title, string name) => new(title, () => Shell.Peer("r_peer.R", name));

        string onGrid = $"--model '{Cases.Spherical}' --grid 500x500 {Data}";
        Cases.Save(Cases.Samples(500, side: 500));
        Peer sequential = Gstat("gstat, sequential, 32 neighbors", "sequential");
        yield return Faster(
            "Ten realizations on 500², 500 samples",
            $"simulate {onGrid} --realizations 10",
            sequential,
            target: 40
        );

        Cases.Save(Cases.Samples(20_000, side: 500));
        Peer local = Gstat("gstat, 32 neighbors", "local");
        yield return Faster(
            "`predict` on 500², 32 of 20,000 samples",
            $"predict {onGrid} --neighbors 32",
            local,
            target: 13
        );
        yield return Faster("The same from all samples", $"predict {onGrid}", local, target: null);

        Cases.Save(Cases.Samples(40_000, side: 1000));
        string variogram = $"variogram {Data} --lag 25 --cutoff 500";
        yield return Faster(
            "`variogram` of 40,000 points, 20 lags",
            variogram,
            Gstat("gstat", "variogram"),
            target: 25
        );
    }

    /// <summary>
    /// Our runs stand on both sides of the peer's, so that the machine's changing load falls on both.
    /// </summary>
    private static string Faster(string work, string arguments, Peer peer, double? target)
    {
        double[] before = Arrays.From(Turns, _ => Once(arguments));
        double theirs = peer.Seconds();
        double ours = Measure.Median([.. before, .. Arrays.From(Turns, _ => Once(arguments))]);
        double ratio = theirs / ours;
        string verdict = target is null ? "" : Target($"{target}×", ratio >= target);
        return Row(work, Time(ours), $"{peer.Title}, {Time(theirs)}", $"{Round(ratio)}× as fast", verdict);
    }

    private static string Describe(Usage usage) => $"{Time(usage.Seconds)}, {usage.Megabytes:N0} MB";

    private static double Once(string arguments, string? geostat = null)
    {
        // It is built before the clock starts.
        geostat ??= Shell.Geostat;
        string output = arguments.StartsWith("variogram", StringComparison.Ordinal) ? "f.csv" : "f.npy";
        double seconds = Measure.Once(() => Shell.Run($"{geostat} {arguments} --quiet --out {output}"));
        Shell.Run($"rm {output}; sync");
        return seconds;
    }

    private static void SaveInPlane(string model, int samples) =>
        Cases.Save(Cases.Samples(samples, Side, new FieldModel(CovarianceModel.Parse(model))));

    /// <summary>Upright holes at random places, with 50 samples each.</summary>
    private static void SaveHoles(int holes)
    {
        const int PerHole = 50;
        const double Depth = 64;
        PointSet collars = Cases.Samples(holes, side: 256).Points;
        var points = new PointSet(
            Arrays.From(holes * PerHole, sample => collars.Coordinate(sample / PerHole, axis: 0)),
            Arrays.From(holes * PerHole, sample => collars.Coordinate(sample / PerHole, axis: 1)),
            Arrays.From(holes * PerHole, sample => (sample % PerHole + 0.5) * Depth / PerHole)
        );
        Cases.Save(
            new SampleSet(points, new RandomField(CovarianceModel.Parse(Layered), seed: 1).EvaluateFloat64(0, points))
        );
    }

    private sealed record Peer(string Title, Func<double> Seconds);
}
