using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Both SIMD widths, and every usable CUDA and OpenCL device of this machine, each opened once.</summary>
internal static class Backends
{
    public const string Wide = "cpu-wide";
    public const string Portable = "cpu-portable";
    public const string OpenCl = "opencl:0";

    private static readonly DeviceCandidate[] Devices =
    [
        .. Drivers.Find(gpusOnly: false).Where(device => device.IsUsable),
    ];
    private static readonly Dictionary<string, IComputeBackend> Opened = [];

    /// <summary>OpenCL is always among them, so that its absence shows as skipped tests.</summary>
    public static IEnumerable<string> Names => Devices.Select(device => device.Info.Id).Union([OpenCl, Wide, Portable]);

    public static IEnumerable<string> DeviceNames => Names.Where(name => !IsCpu(name));

    /// <summary>The CPU sums in float64, and devices in float32.</summary>
    public static bool IsCpu(string name) => name is Wide or Portable;

    public static IComputeBackend Open(string name)
    {
        if (IsCpu(name))
            return new CpuBackend(new Processor(Threads: 2, Wide: name == Wide));
        if (Opened.TryGetValue(name, out IComputeBackend? backend))
            return backend;

        DeviceCandidate? device = Array.Find(Devices, each => each.Info.Id == name);
        Needs.That(device is not null, "an OpenCL runtime, such as Debian's pocl-opencl-icd");
        Opened[name] = device.Create(Processor.Default);
        return Opened[name];
    }

    /// <summary>The same, as the library's public calls take it.</summary>
    public static ComputeBackend Compute(string name)
    {
        var host = new Processor(Threads: 2, Wide: name != Portable && Processor.Default.Wide);
        return ComputeBackend.Over(host, Open(name));
    }
}
