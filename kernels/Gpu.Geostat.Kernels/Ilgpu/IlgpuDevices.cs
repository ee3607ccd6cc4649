using Gpu.Geostat.Kernels.Devices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Lists the CUDA and OpenCL devices, each with what is known against it before it is opened.</summary>
internal static class IlgpuDevices
{
    /// <summary>What OpenCL 1.1 promises of any device, and what the kernels are sized for.</summary>
    private const int LeastSharedKilobytes = 32;

    /// <summary>ILGPU's list ends at the first card that it cannot read.</summary>
    private const string Unread =
        "ILGPU cannot read it or a card before it, as happens below compute capability 3.0. "
        + "Hide such cards with CUDA_VISIBLE_DEVICES";

    /// <summary>ILGPU looks for the driver only once in a process.</summary>
    private const string Unlinked =
        "this program used ILGPU earlier, and it found no libcuda.so then. Link that name to libcuda.so.1, or list or "
        + "open this library's devices first";

    public static DeviceCandidate[] All()
    {
        // The context comes first, since it shows ILGPU where the drivers are.
        Context context = IlgpuRuntime.Context;
        IEnumerable<DeviceCandidate> openCl = context.Devices.OfType<CLDevice>().Select(DescribeOpenCl);
        return Drivers.Cuda == 0 ? [.. openCl] : [.. CardsOf(new CudaDriver(Drivers.Cuda)), .. openCl];
    }

    /// <summary>A driver that does not start stands in the place of its first card.</summary>
    private static IEnumerable<DeviceCandidate> CardsOf(CudaDriver driver)
    {
        if (driver.Problem is { } problem)
        {
            var itself = new CudaCard($"NVIDIA driver for CUDA {driver.Version}", MemoryBytes: 0);
            return [Unreachable(ordinal: 0, itself, problem) with { IsGpu = !driver.FindsNoCard }];
        }

        CudaDevice[] readable = [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>()];
        DeviceCandidate DescribeCard(CudaCard card, int ordinal)
        {
            if (Array.Find(readable, device => device.DeviceId == ordinal) is { } device)
                return Describe(device, CudaId(ordinal), isGpu: true, hasFloat64: true, AgeProblem(device, driver));

            return Unreachable(ordinal, card, CudaAPI.CurrentAPI.IsSupported ? Unread : Unlinked);
        }

        return driver.Cards().Select(DescribeCard);
    }

    /// <summary>
    /// A card newer than ILGPU knows is no problem, since its driver compiles the PTX of older ones. A driver too old
    /// for any PTX that ILGPU can write for the card is one.
    /// </summary>
    private static string? AgeProblem(CudaDevice device, CudaDriver driver)
    {
        CudaArchitecture target = ((CudaCapabilityContext)device.Capabilities).TargetArchitecture;
        if (CudaAccelerator.TryGetInstructionSet(target, device.DriverVersion, out CudaDriverVersion least, out _))
            return null;
        return Invariant(
                $"its driver is for CUDA {driver.Version}, and it needs {least.Major}.{least.Minor} or later. "
            ) + "Update the NVIDIA driver";
    }

    private static string CudaId(int ordinal) => Invariant($"cuda:{ordinal}");

    private static DeviceCandidate Unreachable(int ordinal, CudaCard card, string problem)
    {
        var info = new DeviceInfo(CudaId(ordinal), card.Name, card.MemoryBytes, hasFloat64: true, problem);
        return new DeviceCandidate(info, IsGpu: true, _ => throw new NotSupportedException(problem));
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
        return new DeviceCandidate(info, isGpu, host => new IlgpuBackend(device, id, host));
    }
}
