using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Compiles each kernel once for an accelerator, and holds on to it.</summary>
internal sealed class KernelLoader(Accelerator accelerator)
{
    private readonly Dictionary<Type, Delegate> _launchers = [];

    public static EntryPointDescription EntryPoint(Type kernel) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(kernel.GetMethod("Run")!);

    public Action<AcceleratorStream, KernelConfig, TKernel> Get<TKernel>()
        where TKernel : struct
    {
        if (!_launchers.TryGetValue(typeof(TKernel), out Delegate? launcher))
        {
            Kernel loaded = accelerator.LoadKernel(Compile(typeof(TKernel)));
            launcher = loaded.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel>>();
            _launchers[typeof(TKernel)] = launcher;
        }
        return (Action<AcceleratorStream, KernelConfig, TKernel>)launcher;
    }

    private CompiledKernel Compile(Type kernel)
    {
        CompiledKernel compiled = accelerator.GetBackend().Compile(EntryPoint(kernel), KernelSpecialization.Empty);
        if (compiled is not CLCompiledKernel openCl)
            return compiled;
        string source = OpenClSource.Rewrite(openCl.Source);
        return new CLCompiledKernel(
            accelerator.Context,
            IlgpuInternals.EntryPointOf(openCl),
            info: null,
            source,
            new CLCVersion(1, 2)
        );
    }
}
