namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Marks a struct as a GPU kernel: its fields are the arguments, and its static <c>Run</c> method is the body.</summary>
[AttributeUsage(AttributeTargets.Struct)]
internal sealed class KernelAttribute : Attribute
{
    /// <summary>Threads per group, in every kernel.</summary>
    public const int GroupSize = 128;
}
