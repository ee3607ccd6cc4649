using System.Diagnostics;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat;

/// <summary>How long one kernel took on one device, transfers included, and how right it was.</summary>
public sealed class KernelTiming
{
    private KernelTiming(string kernel, string size, TimeSpan time, double error) => (Kernel, Size, Time, Error) = (kernel, size, time, error);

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
        double error = Workload.Error(workload.Run(backend), workload.Expected());
        var best = TimeSpan.MaxValue;
        var total = Stopwatch.StartNew();
        do
        {
            long start = Stopwatch.GetTimestamp();
            workload.Run(backend);
            best = TimeSpan.FromTicks(Math.Min(best.Ticks, Stopwatch.GetElapsedTime(start).Ticks));
        }
        while (total.ElapsedMilliseconds < 300);
        return new(workload.Kernel, workload.Size, best, error);
    }
}
