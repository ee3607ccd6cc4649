using System.Reflection;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The two non-public members of ILGPU 1.5.3 that running on OpenCL 1.2 needs.</summary>
internal static class IlgpuInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>ILGPU refuses devices without the generic address space, which the rewritten source does not use.</summary>
    public static void ClaimGenericAddressSpace(CLCapabilityContext capabilities) =>
        typeof(CLCapabilityContext).GetProperty(nameof(CLCapabilityContext.GenericAddressSpace), Any)!.SetValue(capabilities, true);

    public static SeparateViewEntryPoint EntryPointOf(CompiledKernel kernel) =>
        (SeparateViewEntryPoint)typeof(CompiledKernel).GetProperty("EntryPoint", Any | BindingFlags.DeclaredOnly)!.GetValue(kernel)!;
}
