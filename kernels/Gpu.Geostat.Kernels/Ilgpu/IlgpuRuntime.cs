using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Gpu.Geostat.Kernels.Devices;
using ILGPU;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>This library's one ILGPU context. A program may have others of its own, made before or after it.</summary>
internal static class IlgpuRuntime
{
    private static readonly Lazy<Context> Shared = new(CreateContext);

    /// <summary>It lists the OpenCL devices, and serves the cards of <see cref="IlgpuDevices"/> too.</summary>
    public static Context Context => Shared.Value;

    private static Context CreateContext()
    {
        HelpToFindDrivers(typeof(Context).Assembly);
        var context = Context.Create(Configure);
        foreach (CLDevice device in context.Devices.OfType<CLDevice>())
            IlgpuInternals.ClaimGenericAddressSpace(device.Capabilities);
        return context;
    }

    /// <summary>
    /// ILGPU asks for the unversioned library names, which only development packages install. An assembly can have one
    /// resolver, and under WSL 2 ILGPU sets its own for any context with CUDA and throws if the place is taken. So the
    /// drivers are offered through the event that follows a failed search, which any number may handle.
    /// </summary>
    private static void HelpToFindDrivers(Assembly ilgpu)
    {
        AssemblyLoadContext.GetLoadContext(ilgpu)!.ResolvingUnmanagedDll += (asking, name) =>
            asking == ilgpu ? DriverNamed(name) : 0;

        if (!Drivers.IsOpenClPreloaded)
            return;
        try
        {
            // A simulator must come before the search, which would find the real runtime, and only a resolver does.
            NativeLibrary.SetDllImportResolver(ilgpu, (name, _, _) => DriverNamed(name));
        }
        catch (InvalidOperationException)
        {
            // The program has set a resolver of its own, and that decides.
        }
    }

    private static nint DriverNamed(string name)
    {
        if (name.Contains("opencl", StringComparison.OrdinalIgnoreCase))
            return Drivers.OpenCl;
        return name is "cuda" or "nvcuda" ? Drivers.Cuda : 0;
    }

    /// <summary>
    /// All helpers are inlined, since OpenCL 1.2 has no pointer that could pass both shared and global memory. The
    /// builder is not asked for CUDA, since that is what sets ILGPU's resolver.
    /// </summary>
    private static void Configure(Context.Builder builder)
    {
        builder.Optimize(OptimizationLevel.O2).Inlining(InliningMode.Aggressive);
        if (Drivers.OpenCl != 0)
            builder.OpenCL(_ => true);
    }
}
