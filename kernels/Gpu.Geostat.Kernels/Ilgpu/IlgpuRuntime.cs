using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Devices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The process's one ILGPU context, and the devices in it.</summary>
internal static class IlgpuRuntime
{
    private static readonly Lazy<Context> Shared = new(CreateContext);

    public static Context Context => Shared.Value;

    public static IEnumerable<DeviceCandidate> Devices()
    {
        var cuda = Context.Devices.OfType<CudaDevice>().Select((device, i) =>
            Describe(device, $"cuda:{i}", isGpu: true, hasFloat64: true, device.Architecture is null ? "ILGPU does not know this architecture" : null));
        var openCl = Context.Devices.OfType<CLDevice>().Select((device, i) => Describe(
            device,
            $"opencl:{i}",
            device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU) && !device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU),
            device.Extensions.Contains("cl_khr_fp64"),
            device.Extensions.Contains("cl_khr_int64_base_atomics") ? null : "it lacks 64-bit atomics"));
        return cuda.Concat(openCl);
    }

    private static DeviceCandidate Describe(Device device, string id, bool isGpu, bool hasFloat64, string? problem)
    {
        if (device.MaxNumThreadsPerGroup < KernelAttribute.GroupSize)
            problem = $"its groups hold fewer than {KernelAttribute.GroupSize} threads";
        else if (device.MaxSharedMemoryPerGroup < 32768)
            problem = "it has less than 32 KB of shared memory";
        return new(new DeviceInfo(id, device.Name.Trim(), device.MemorySize, hasFloat64, problem), isGpu, () => new IlgpuBackend(device, id));
    }

    private static Context CreateContext()
    {
        // ILGPU asks for the unversioned library names, which only development packages install.
        NativeLibrary.SetDllImportResolver(typeof(Context).Assembly, (name, _, _) =>
            name.Contains("opencl", StringComparison.OrdinalIgnoreCase) ? Drivers.OpenCl : name is "cuda" or "nvcuda" ? Drivers.Cuda : 0);
        var context = Context.Create(builder =>
        {
            builder.Optimize(OptimizationLevel.O2).Inlining(InliningMode.Aggressive);
            if (Drivers.Cuda != 0)
                builder.Cuda(_ => true);
            if (Drivers.OpenCl != 0)
                builder.OpenCL(_ => true);
        });
        foreach (var device in context.Devices.OfType<CLDevice>())
            IlgpuInternals.ClaimGenericAddressSpace(device.Capabilities);
        return context;
    }
}
