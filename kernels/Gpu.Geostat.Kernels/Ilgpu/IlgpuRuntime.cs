using System.Reflection;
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
    /// <summary>What OpenCL 1.1 promises of any device, and what the kernels are sized for.</summary>
    private const int LeastSharedKilobytes = 32;

    private static readonly Lazy<Context> Shared = new(CreateContext);

    public static Context Context => Shared.Value;

    public static IEnumerable<DeviceCandidate> Devices()
    {
        IEnumerable<DeviceCandidate> cuda = Context.Devices.OfType<CudaDevice>().Select(DescribeCuda);
        IEnumerable<DeviceCandidate> openCl = Context.Devices.OfType<CLDevice>().Select(DescribeOpenCl);
        return cuda.Concat(openCl);
    }

    private static DeviceCandidate DescribeCuda(CudaDevice device, int index)
    {
        string? problem = device.Architecture is null ? "ILGPU does not know this architecture" : null;
        return Describe(device, Invariant($"cuda:{index}"), isGpu: true, hasFloat64: true, problem);
    }

    private static DeviceCandidate DescribeOpenCl(CLDevice device, int index)
    {
        // A simulator claims every type.
        bool isGpu =
            device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)
            && !device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU);
        bool hasFloat64 = device.Extensions.Contains("cl_khr_fp64");
        string? problem = device.Extensions.Contains("cl_khr_int64_base_atomics") ? null : "it lacks 64-bit atomics";
        return Describe(device, Invariant($"opencl:{index}"), isGpu, hasFloat64, problem);
    }

    private static DeviceCandidate Describe(Device device, string id, bool isGpu, bool hasFloat64, string? problem)
    {
        if (device.MaxNumThreadsPerGroup < KernelAttribute.GroupSize)
            problem = Invariant($"its groups hold fewer than {KernelAttribute.GroupSize} threads");
        else if (device.MaxSharedMemoryPerGroup < LeastSharedKilobytes * 1024)
            problem = Invariant($"it has less than {LeastSharedKilobytes} KB of shared memory");

        var info = new DeviceInfo(id, device.Name.Trim(), device.MemorySize, hasFloat64, problem);
        return new DeviceCandidate(info, isGpu, () => new IlgpuBackend(device, id));
    }

    private static Context CreateContext()
    {
        NativeLibrary.SetDllImportResolver(typeof(Context).Assembly, ResolveDriver);
        var context = Context.Create(Configure);
        foreach (CLDevice device in context.Devices.OfType<CLDevice>())
            IlgpuInternals.ClaimGenericAddressSpace(device.Capabilities);
        return context;
    }

    /// <summary>ILGPU asks for the unversioned library names, which only development packages install.</summary>
    private static nint ResolveDriver(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        if (name.Contains("opencl", StringComparison.OrdinalIgnoreCase))
            return Drivers.OpenCl;
        return name is "cuda" or "nvcuda" ? Drivers.Cuda : 0;
    }

    /// <summary>
    /// All helpers are inlined, since OpenCL 1.2 has no pointer that could pass both shared and global memory.
    /// </summary>
    private static void Configure(Context.Builder builder)
    {
        builder.Optimize(OptimizationLevel.O2).Inlining(InliningMode.Aggressive);
        if (Drivers.Cuda != 0)
            builder.Cuda(_ => true);
        if (Drivers.OpenCl != 0)
            builder.OpenCL(_ => true);
    }
}
