using System.Reflection;
using System.Text.RegularExpressions;
using Gpu.Geostat.Kernels.Ilgpu;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>Compiles every kernel for NVIDIA and OpenCL, which needs no device.</summary>
public class CompilationTests
{
    /// <summary>Anything in the ILGPU folder that holds device memory and can be run counts, whether or not it is marked.</summary>
    private static IEnumerable<Type> AllKernels => typeof(KernelAttribute).Assembly.GetTypes()
        .Where(type => type.IsValueType && type.Namespace == typeof(KernelAttribute).Namespace && type.GetMethod("Run") is not null || type.IsDefined(typeof(KernelAttribute)));

    [Test]
    public void ReflectionFindsTheKernels()
    {
        Assert.That(AllKernels, Is.SupersetOf(new[] { typeof(WaveSumKernel), typeof(SpreadKernel), typeof(ValueMapKernel) }));
        Assert.That(AllKernels.Where(type => !type.IsDefined(typeof(KernelAttribute))), Is.Empty);
    }

    [TestCaseSource(nameof(AllKernels))]
    public void PtxHasNoFloat64NoLocalMemoryAndNoFloatAtomics(Type kernel)
    {
        using var backend = new PTXBackend(IlgpuRuntime.Context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_70, null!);
        string ptx = ((PTXCompiledKernel)backend.Compile(KernelLoader.EntryPoint(kernel), KernelSpecialization.Empty)).PTXAssembly;
        string[] instructions = [.. ptx.Split('\n').Select(line => line.Trim()).Where(line => !line.StartsWith(".reg", StringComparison.Ordinal))];
        Assert.That(ptx, Does.Contain(".entry"));
        Assert.That(instructions.Where(line => Regex.IsMatch(line, @"\.f64|\.local|^call|\b(atom|red)\..*f32")), Is.Empty);
    }

    [TestCaseSource(nameof(AllKernels))]
    public void OpenClIsVersion12WithFullBarriersAndNoFloat64(Type kernel)
    {
        var capabilities = new CLCapabilityContext(float16: false, float64: false, genericAddressSpace: false, int64_Atomics: true, subGroups: false);
        IlgpuInternals.ClaimGenericAddressSpace(capabilities);
        using var backend = new CLBackend(IlgpuRuntime.Context, capabilities, CLDeviceVendor.Other, new CLCVersion(2, 0));
        var compiled = (CLCompiledKernel)backend.Compile(KernelLoader.EntryPoint(kernel), KernelSpecialization.Empty);
        Assert.That(capabilities.GenericAddressSpace, Is.True);
        Assert.That(IlgpuInternals.EntryPointOf(compiled).MethodInfo, Is.EqualTo(kernel.GetMethod("Run")));
        Assert.That(OpenClSource.Rewrite(compiled.Source), Does.Contain("kernel void").And.Not.Match(@"\bdouble\b|generic|work_group_barrier|atomic_"));
    }
}
