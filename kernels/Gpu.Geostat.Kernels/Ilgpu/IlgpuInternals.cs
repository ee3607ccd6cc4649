using System.Reflection;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The two non-public members of ILGPU 1.5.3 that running on OpenCL 1.2 needs.</summary>
internal static class IlgpuInternals
{
    private const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>
    /// ILGPU refuses devices without the generic address space, which the rewritten source does not use.
    /// </summary>
    public static void ClaimGenericAddressSpace(CLCapabilityContext capabilities)
    {
        PropertyInfo property = typeof(CLCapabilityContext).GetProperty(
            nameof(CLCapabilityContext.GenericAddressSpace),
            AnyInstance
        )!;
        property.SetValue(capabilities, true);
    }

    /// <summary>A kernel with rewritten source needs the entry point of the original.</summary>
    public static SeparateViewEntryPoint EntryPointOf(CompiledKernel kernel)
    {
        PropertyInfo property = typeof(CompiledKernel).GetProperty(
            "EntryPoint",
            AnyInstance | BindingFlags.DeclaredOnly
        )!;
        return (SeparateViewEntryPoint)property.GetValue(kernel)!;
    }
}
