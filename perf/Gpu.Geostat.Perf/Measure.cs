using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace Gpu.Geostat.Perf;

/// <summary>Timing in this process. The class is public and open because BenchmarkDotNet requires it.</summary>
public class Measure
{
    private const int WarmUpMilliseconds = 200;

    private static Action _work = () => { };

    [Benchmark]
    public virtual void Work() => _work();

    /// <summary>
    /// BenchmarkDotNet's median of five runs of at least 50 ms after warming up, or of three for slow work.
    /// </summary>
    internal static double Seconds(Action work)
    {
        work();
        int calls = 0;
        for (var watch = Stopwatch.StartNew(); watch.ElapsedMilliseconds < WarmUpMilliseconds; calls++)
            work();

        // A run is a quarter as long as the warm-up.
        Job job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithStrategy(RunStrategy.Monitoring);
        job = job.WithWarmupCount(0).WithIterationCount(calls == 1 ? 3 : 5);
        job = job.WithUnrollFactor(1).WithInvocationCount(1 + calls / 4);
        ManualConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance);
        config = config.WithArtifactsPath(Shell.Folder).WithOptions(ConfigOptions.DisableLogFile);

        _work = work;
        Summary summary = BenchmarkRunner.Run<Measure>(config);
        double nanoseconds = summary.Reports[0].ResultStatistics!.Median;
        return nanoseconds / 1e9;
    }

    /// <summary>The time of a single call.</summary>
    internal static double Once(Action work)
    {
        var watch = Stopwatch.StartNew();
        work();
        return watch.Elapsed.TotalSeconds;
    }

    internal static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
