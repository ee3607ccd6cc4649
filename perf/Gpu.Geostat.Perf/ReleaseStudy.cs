using System.Diagnostics;
using Gpu.Geostat.Numerics;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>
/// This build's time over that of release 0.1.0. The two take turns, so that the machine's changing load falls on both.
/// </summary>
internal static class ReleaseStudy
{
    private const string Commit = "5b633f7";
    private const double LargestRatio = 1.05;

    /// <summary>Turns that only let the compiler reach its optimized code.</summary>
    private const int WarmUpTurns = 2;

    /// <summary>A process keeps its luck in where its code and arrays lie, so several take part.</summary>
    private const int ProcessPairs = 7;
    private const int TurnsPerPair = 4;
    private const int TurnsOfCommand = 30;

    /// <summary>A job of several seconds averages over the load by itself.</summary>
    private const int TurnsOfLongJob = 12;

    /// <summary>The command of the release, built at its first use.</summary>
    private static readonly Lazy<string> Released = new(() =>
    {
        Shell.Run($"mkdir release; git -C '{Directory.GetCurrentDirectory()}' archive {Commit} | tar -x -C release");

        // This program is to run on the release's libraries, and .NET loads none older than those it was built with.
        Version? version = typeof(ComputeBackend).Assembly.GetName().Version;
        return Shell.Publish(Path.Combine(Shell.Folder, "release"), "released-tool", $"-p:AssemblyVersion={version}");
    });

    /// <summary>The command of the release.</summary>
    public static string Geostat => Released.Value;

    public static IEnumerable<string> Run()
    {
        string repository = Directory.GetCurrentDirectory();
        string released = Released.Value;
        string current = Shell.Geostat;

        // A copy of this program, with the release's libraries in place of its own.
        Shell.Run($"cp -r '{AppContext.BaseDirectory}' released-jobs; cp released-tool/Gpu.Geostat*.dll released-jobs");

        yield return Header("Work", "Time over that of 0.1.0", "Target");
        foreach (string job in ReleaseJobs.All.Keys)
        {
            yield return RowOf(
                $"{job}, warm",
                Enumerable.Range(0, ProcessPairs).SelectMany(_ => RatiosInNewProcesses(job))
            );
        }

        string CompareCommands(string work, string arguments, int turns) =>
            RowOf(work, Ratios(() => SecondsOf(released, arguments), () => SecondsOf(current, arguments), turns));

        string zinc = $"--data '{repository}/examples/meuse.csv' --value zinc --marginal empirical";
        yield return CompareCommands(
            "The README's main job",
            $"simulate {zinc} --cell 10 --realizations 4 --out f.npy --plot f.png",
            TurnsOfCommand
        );
        yield return CompareCommands(
            "One realization on 1024²",
            $"simulate --model '{Cases.Matern}' --grid 1024x1024 --out f.npy",
            TurnsOfCommand
        );
        yield return CompareCommands(
            "A billion nodes to Zarr",
            $"simulate --model '{Cases.Matern}' --grid 32768x32768 --out f.zarr",
            TurnsOfLongJob
        );
    }

    /// <summary>The time of a whole command. Its results are deleted.</summary>
    public static double SecondsOf(string geostat, string arguments)
    {
        double seconds = Measure.Once(() => Shell.Run($"{geostat} {arguments} --quiet 2>/dev/null"));
        Shell.Run("rm -rf f.zarr f.npy; sync");
        return seconds;
    }

    private static double[] RatiosInNewProcesses(string job)
    {
        using var before = new JobServer(Path.Combine(Shell.Folder, "released-jobs"));
        using var now = new JobServer(AppContext.BaseDirectory);
        return Ratios(() => before.Seconds(job), () => now.Seconds(job), WarmUpTurns + TurnsPerPair)[WarmUpTurns..];
    }

    /// <summary>Each turn's ratio. Who goes first alternates.</summary>
    private static double[] Ratios(Func<double> before, Func<double> now, int turns) =>
        Arrays.From(turns, turn => turn % 2 == 0 ? now() / before() : 1 / (before() / now()));

    private static string RowOf(string work, IEnumerable<double> ratios)
    {
        double ratio = Measure.Median(ratios);
        return Row(work, $"{ratio:F2}×", Target($"at most {LargestRatio}×", ratio <= LargestRatio));
    }

    /// <summary>This program in another process, which times jobs on the libraries in its folder.</summary>
    private sealed class JobServer : IDisposable
    {
        private readonly Process _process;

        public JobServer(string folder)
        {
            string assembly = Path.Combine(folder, "Gpu.Geostat.Perf.dll");
            var start = new ProcessStartInfo("dotnet", [assembly, ReleaseJobs.ServeArgument])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            };
            _process = Process.Start(start)!;
        }

        public double Seconds(string job)
        {
            _process.StandardInput.WriteLine(job);
            return Shell.Number(_process.StandardOutput.ReadLine()!);
        }

        public void Dispose()
        {
            _process.StandardInput.Close();
            _process.WaitForExit();
            _process.Dispose();
        }
    }
}
