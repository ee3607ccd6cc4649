using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Both SIMD widths, and every usable CUDA and OpenCL device of this machine, each opened once.</summary>
internal static class Backends
{
    private static readonly DeviceCandidate[] Devices = [.. Drivers.Find(gpusOnly: false).Where(d => d.Info.Problem is null)];
    private static readonly Dictionary<string, IComputeBackend> Opened = [];

    public static IEnumerable<string> Names => Devices.Select(d => d.Info.Id).Union(["opencl:0", "cpu-wide", "cpu-portable"]);

    public static IComputeBackend Open(string name)
    {
        if (name.StartsWith("cpu", StringComparison.Ordinal))
            return new CpuBackend(new Processor(2, Wide: name == "cpu-wide"));
        var device = Devices.FirstOrDefault(d => d.Info.Id == name);
        Needs.That(device is not null, "an OpenCL runtime, such as Debian's pocl-opencl-icd");
        return Opened.TryGetValue(name, out var backend) ? backend : Opened[name] = device!.Create();
    }

    public static ComputeBackend Compute(string name) => ComputeBackend.Over(new Processor(2, name != "cpu-portable" && Processor.Default.Wide), Open(name));
}
