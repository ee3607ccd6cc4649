using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>The launches, groups and PTX instructions of some jobs, as the CUDA stand-in counts them.</summary>
internal static class GpuCountStudy
{
    private const string Smooth = "gaussian(scale=300)";
    private const string Nested = "nugget(sill=0.1) + spherical(range=40) + exponential(scale=900) + gaussian(scale=2)";
    private const string Plane = "1024x1024";
    private const string Volume = "128x128x128";
    private const double PlaneNodes = 1024 * 1024;
    private const double VolumeNodes = 128 * 128 * 128;
    private const int Points = 2000;

    public static IEnumerable<string> Run()
    {
        yield return Header(
            "Job, of one realization unless stated",
            "Launches",
            "Instructions per value",
            "Most groups",
            "Longest thread"
        );
        Launch[] smooth = Simulate(Smooth, $"--grid {Plane}");
        yield return RowOf($"1024², `{Smooth}`", smooth, PlaneNodes);
        Launch[] nested = Simulate(Nested, $"--grid {Plane}");
        yield return RowOf("1024², a nugget and three structures", nested, PlaneNodes);
        Launch[] smoothVolume = Simulate(Smooth, $"--grid {Volume}");
        yield return RowOf($"128³, `{Smooth}`", smoothVolume, VolumeNodes);
        Launch[] nestedVolume = Simulate(Nested, $"--grid {Volume}");
        yield return RowOf("128³, a nugget and three structures", nestedVolume, VolumeNodes);

        Cases.Saved(Points, side: 1024);
        Launch[] atPoints = Simulate(Smooth, "--points samples.csv", output: "f.csv");
        yield return RowOf("2,000 scattered points", atPoints, Points);
        Cases.Saved(1000, side: 1024);
        Launch[] conditional = Simulate(
            Cases.Spherical,
            $"--grid {Plane} --data samples.csv --value v --realizations 4"
        );
        yield return RowOf(
            "1024², 1,000 samples, spherical with a nugget; a batch of four",
            conditional,
            4 * PlaneNodes
        );

        // Spreading, or summing at points, is a job's first launch.
        double spreading = new[] { smooth, nested, smoothVolume, nestedVolume }.Max(job => job[0].LongestThread);
        double perNode = smooth.Sum(launch => launch.Instructions) / PlaneNodes;
        yield return "";
        yield return Header("Figure", "Measured", "Target");
        yield return AtMost("Spreading's longest thread, over the four grids", spreading, 20_000);
        yield return AtMost($"Launches on 1024², `{Smooth}`", smooth.Length, 6);
        yield return AtMost("Instructions per node there", perNode, 600);
        double groups = atPoints[0].Groups;
        yield return Row("Groups that sum at 2,000 points", Round(groups), Target("at least 256", groups >= 256));

        Launch[] batch = Simulate(Smooth, $"--grid {Plane} --realizations 4");
        yield return Row("Launches for four realizations on 1024²", batch.Length, "");
        yield return Row(
            "Instructions in the largest launch of full batches",
            $"{LargestLaunch() / 1e9:F1} billion",
            ""
        );
    }

    /// <summary>Each of these jobs fills the launches of its kernels to their bound.</summary>
    private static double LargestLaunch()
    {
        const string Roomy = "--memory 4GB";
        Cases.Saved(20_000, side: 1024);
        Launch[][] jobs =
        [
            Simulate(Nested, $"--grid {Volume} --realizations 4 {Roomy}"),
            Simulate(Smooth, "--points samples.csv", output: "f.csv"),
            Simulate(Cases.Spherical, $"--grid {Plane} --data samples.csv --value v --realizations 8 {Roomy}"),
            StandIn.Trace("variogram --data samples.csv --value v"),
        ];
        return jobs.SelectMany(job => job).Max(launch => launch.Instructions);
    }

    private static Launch[] Simulate(string model, string targets, string output = "f.npy") =>
        StandIn.Trace($"simulate --model '{model}' {targets} --out {output} --overwrite");

    private static string RowOf(string job, Launch[] launches, double nodes) =>
        Row(
            job,
            launches.Length,
            Round(launches.Sum(launch => launch.Instructions) / nodes),
            Round(launches.Max(launch => launch.Groups)),
            Round(launches.Max(launch => launch.LongestThread))
        );

    private static string AtMost(string figure, double measured, double most) =>
        Row(figure, Round(measured), Target($"at most {Round(most)}", measured <= most));
}
