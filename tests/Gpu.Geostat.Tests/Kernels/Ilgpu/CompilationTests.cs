using System.Reflection;
using Gpu.Geostat.Kernels.Ilgpu;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gpu.Geostat.Tests.Kernels.Ilgpu;

/// <summary>Compiles every kernel for NVIDIA and OpenCL, which needs no device.</summary>
public class CompilationTests
{
    private static IEnumerable<Type> AllKernels => typeof(KernelAttribute).Assembly.GetTypes().Where(IsKernel);

    [Test]
    public void ReflectionFindsTheKernelsAndAllAreMarked()
    {
        Assert.That(
            AllKernels,
            Is.SupersetOf(new[] { typeof(WaveSumKernel), typeof(SpreadKernel), typeof(ValueMapKernel) })
        );
        Assert.That(AllKernels.Where(type => !type.IsDefined(typeof(KernelAttribute))), Is.Empty);
    }

    [TestCaseSource(nameof(AllKernels))]
    public void PtxHasNoFloat64NoLocalMemoryNoCallsAndNoFloatAtomics(Type kernel)
    {
        using var backend = new PTXBackend(
            IlgpuRuntime.Context,
            CudaArchitecture.SM_80,
            CudaInstructionSet.ISA_70,
            null!
        );
        var compiled = (PTXCompiledKernel)backend.Compile(KernelLoader.EntryPoint(kernel), KernelSpecialization.Empty);

        // Registers of every type are declared, whether or not they are used.
        string[] lines = compiled.PTXAssembly.Split('\n', StringSplitOptions.TrimEntries);
        IEnumerable<string> instructions = lines.Where(line => !line.StartsWith(".reg", StringComparison.Ordinal));
        Assert.That(compiled.PTXAssembly, Does.Contain(".entry"));
        Assert.That(instructions, Has.None.Match(@"\.f64|\.local|^call|\b(atom|red)\..*f32"));
    }

    [TestCaseSource(nameof(AllKernels))]
    public void OpenClIsVersion12WithFullBarriersAndNoFloat64(Type kernel)
    {
        var capabilities = new CLCapabilityContext(
            float16: false,
            float64: false,
            genericAddressSpace: false,
            int64_Atomics: true,
            subGroups: false
        );
        IlgpuInternals.ClaimGenericAddressSpace(capabilities);
        using var backend = new CLBackend(
            IlgpuRuntime.Context,
            capabilities,
            CLDeviceVendor.Other,
            new CLCVersion(2, 0)
        );
        var compiled = (CLCompiledKernel)backend.Compile(KernelLoader.EntryPoint(kernel), KernelSpecialization.Empty);

        string source = OpenClSource.Rewrite(compiled.Source);
        Assert.That(capabilities.GenericAddressSpace, Is.True);
        Assert.That(IlgpuInternals.EntryPointOf(compiled).MethodInfo, Is.EqualTo(kernel.GetMethod("Run")));
        Assert.That(
            source,
            Does.Contain("kernel void").And.Not.Match(@"\bdouble\b|generic|work_group_barrier|atomic_")
        );
    }

    /// <summary>Any struct in the ILGPU folder that can be run counts, whether or not it is marked.</summary>
    private static bool IsKernel(Type type)
    {
        bool isInFolder = type.Namespace == typeof(KernelAttribute).Namespace;
        bool canRun = type.IsValueType && type.GetMethod("Run") is not null;
        return (isInFolder && canRun) || type.IsDefined(typeof(KernelAttribute));
    }
}
