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

    public static EntryPointDescription EntryPoint(Type kernel) => EntryPointDescription.FromExplicitlyGroupedKernel(kernel.GetMethod("Run")!);

    public Action<AcceleratorStream, KernelConfig, TKernel> Get<TKernel>()
        where TKernel : struct
    {
        if (!_launchers.TryGetValue(typeof(TKernel), out var launcher))
        {
            var compiled = accelerator.GetBackend().Compile(EntryPoint(typeof(TKernel)), KernelSpecialization.Empty);
            if (compiled is CLCompiledKernel openCl)
                compiled = new CLCompiledKernel(accelerator.Context, IlgpuInternals.EntryPointOf(openCl), null, OpenClSource.Rewrite(openCl.Source), new CLCVersion(1, 2));
            _launchers[typeof(TKernel)] = launcher = accelerator.LoadKernel(compiled).CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel>>();
        }
        return (Action<AcceleratorStream, KernelConfig, TKernel>)launcher;
    }
}
