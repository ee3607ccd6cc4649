using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>Looks for drivers without loading ILGPU, which costs half a second.</summary>
internal static unsafe class Drivers
{
    // OpenCL's CL_DEVICE_TYPE_GPU, CL_DEVICE_TYPE_ALL and CL_SUCCESS.
    private const ulong GpuType = 4;
    private const ulong AnyType = uint.MaxValue;
    private const int Success = 0;

    /// <summary>A platform is one maker's driver, and a machine has a few at most.</summary>
    private const int MostPlatforms = 16;

    /// <summary>The CUDA driver's handle, or 0.</summary>
    public static nint Cuda { get; } = LoadCuda();

    /// <summary>
    /// Whether an OpenCL runtime was loaded with the program, as Oclgrind is. It takes the loader's place.
    /// </summary>
    public static bool IsOpenClPreloaded =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "clGetPlatformIDs", out _);

    /// <summary>The OpenCL loader's handle, or 0.</summary>
    public static nint OpenCl { get; } = LoadOpenCl();

    public static DeviceCandidate[] Find(bool gpusOnly) =>
        Cuda != 0 || HasOpenClDevice(gpusOnly ? GpuType : AnyType) ? Enumerate() : [];

    /// <summary>If this were inlined, compiling its caller would load ILGPU.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DeviceCandidate[] Enumerate() => IlgpuDevices.All();

    private static nint LoadCuda()
    {
        if (OperatingSystem.IsWindows())
            return Load("nvcuda.dll");

        // WSL 2 has the driver in a folder of its own, which not every distribution searches.
        nint usual = Load("libcuda.so.1");
        return usual != 0 ? usual : Load("/usr/lib/wsl/lib/libcuda.so.1");
    }

    private static nint LoadOpenCl()
    {
        if (IsOpenClPreloaded)
            return NativeLibrary.GetMainProgramHandle();
        if (OperatingSystem.IsWindows())
            return Load("OpenCL.dll");
        if (OperatingSystem.IsMacOS())
            return Load("/System/Library/Frameworks/OpenCL.framework/OpenCL");
        return Load("libOpenCL.so.1");
    }

    private static bool HasOpenClDevice(ulong type)
    {
        if (OpenCl == 0)
            return false;
        var getPlatforms = (delegate* unmanaged<uint, nint*, uint*, int>)
            NativeLibrary.GetExport(OpenCl, "clGetPlatformIDs");
        var getDevices = (delegate* unmanaged<nint, ulong, uint, nint*, uint*, int>)
            NativeLibrary.GetExport(OpenCl, "clGetDeviceIDs");

        nint* platforms = stackalloc nint[MostPlatforms];
        uint platformCount;
        if (getPlatforms(MostPlatforms, platforms, &platformCount) != Success)
            return false;
        for (int i = 0; i < Math.Min(platformCount, MostPlatforms); i++)
        {
            // With no room for the devices, the call only counts them.
            uint deviceCount;
            if (getDevices(platforms[i], type, 0, null, &deviceCount) == Success && deviceCount > 0)
                return true;
        }
        return false;
    }

    private static nint Load(string library) => NativeLibrary.TryLoad(library, out nint handle) ? handle : 0;
}
