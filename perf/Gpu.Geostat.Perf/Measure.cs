using System.Diagnostics;
using System.Globalization;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace Gpu.Geostat.Perf;

/// <summary>Timing, in this process and of others.</summary>
public class Measure
{
    private static readonly Lazy<string> Tool = new(() =>
    {
        Shell($"dotnet publish '{Path.GetFullPath("src/Gpu.Geostat.Cli")}' -c Release -o tool --disable-build-servers");
        return Path.Combine(Folder!, "tool", "geostat");
    });

    private static Action _work = () => { };

    internal static string Folder { get; } = Directory.CreateTempSubdirectory("geostat-perf").FullName;

    /// <summary>The command as it is installed.</summary>
    internal static string Command => Tool.Value;

    [Benchmark]
    public virtual void Work() => _work();

    /// <summary>BenchmarkDotNet's median of five runs of at least 50 ms after warming up, or of three for slow work.</summary>
    internal static double Seconds(Action work)
    {
        work();
        var (watch, calls) = (Stopwatch.StartNew(), 0);
        for (; watch.ElapsedMilliseconds < 200; calls++)
            work();
        _work = work;
        var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithStrategy(RunStrategy.Monitoring)
            .WithWarmupCount(0).WithIterationCount(calls == 1 ? 3 : 5).WithUnrollFactor(1).WithInvocationCount(1 + calls / 4);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance).WithArtifactsPath(Folder).WithOptions(ConfigOptions.DisableLogFile);
        return BenchmarkRunner.Run<Measure>(config).Reports[0].ResultStatistics!.Median / 1e9;
    }

    /// <summary>The wall time and the peak resident memory of a command.</summary>
    internal static (double Seconds, double Megabytes) Process(string command)
    {
        string[] fields = Shell($"/usr/bin/time -f '%e %M' -o usage {command} >/dev/null; cat usage").Split(' ');
        return (double.Parse(fields[0], CultureInfo.InvariantCulture), double.Parse(fields[1], CultureInfo.InvariantCulture) * 1024 / 1e6);
    }

    /// <summary>The seconds that a peer's script reports for a case.</summary>
    internal static double Peer(string script, string name) => double.Parse(
        Shell($"{(script.EndsWith(".R", StringComparison.Ordinal) ? "Rscript" : "/usr/bin/python3")} '{Path.GetFullPath($"perf/peers/{script}")}' {name}").Trim().Split('\n')[^1], CultureInfo.InvariantCulture);

    internal static string Shell(string script)
    {
        using var process = System.Diagnostics.Process.Start(new ProcessStartInfo("bash", ["-ec", script]) { WorkingDirectory = Folder, RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"Failed: {script}\n{output}");
    }

    internal static string Time(double seconds) => seconds >= 1 ? $"{Round(seconds)} s" : seconds >= 1e-3 ? $"{Round(1e3 * seconds)} ms" : $"{Round(1e6 * seconds)} µs";

    internal static string Round(double value) => value.ToString(value >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture);

    internal static string Row(params object[] cells) => $"| {string.Join(" | ", cells)} |";

    internal static string Header(params string[] names) => Row(names) + "\n" + Row([.. names.Select(_ => "---")]);

    internal static string Verdict(bool met) => met ? "met" : "**missed**";
}
