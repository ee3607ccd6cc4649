using System.Diagnostics;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat;

/// <summary>How long one kernel took on one device, transfers included, and how right it was.</summary>
public sealed class KernelTiming
{
    /// <summary>A kernel is repeated for this long, and its best time counts, since noise only ever adds.</summary>
    private static readonly TimeSpan TimeToRepeat = TimeSpan.FromMilliseconds(300);

    private KernelTiming(Workload workload, TimeSpan time, double error)
    {
        Kernel = workload.Kernel;
        Size = workload.Size;
        Time = time;
        Error = error;
    }

    /// <summary>The kernel's name.</summary>
    public string Kernel { get; }

    /// <summary>The size of its input.</summary>
    public string Size { get; }

    /// <summary>The best of several runs.</summary>
    public TimeSpan Time { get; }

    /// <summary>The largest difference from a plain float64 evaluation, for results of order 1.</summary>
    public double Error { get; }

    internal static KernelTiming Measure(Workload workload, IComputeBackend backend)
    {
        // This first run also compiles the kernel.
        double error = Workload.Error(workload.Run(backend), workload.Expected());

        List<TimeSpan> times = [];
        var total = Stopwatch.StartNew();
        while (times.Count == 0 || total.Elapsed < TimeToRepeat)
        {
            long start = Stopwatch.GetTimestamp();
            workload.Run(backend);
            times.Add(Stopwatch.GetElapsedTime(start));
        }
        return new KernelTiming(workload, times.Min(), error);
    }
}
