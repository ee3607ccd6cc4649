using System.Text.RegularExpressions;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Turns ILGPU's OpenCL 2.0 into OpenCL 1.2, and gives its barriers the fence on shared memory that they lack.</summary>
internal static partial class OpenClSource
{
    public static string Rewrite(string source)
    {
        // Some runtimes print their warnings about generated code on the user's terminal.
        source = "#pragma clang diagnostic ignored \"-Weverything\"\n" + source.Replace("__generic", "global", StringComparison.Ordinal);
        source = AtomicAdd().Replace(source, "atom_add (");
        return Barrier().Replace(source, "barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)");
    }

    [GeneratedRegex(@"atomic_fetch_add\s*\(\s*\(atomic_\w+\s*\*\)")]
    private static partial Regex AtomicAdd();

    [GeneratedRegex(@"work_group_barrier\s*\([^)]*\)")]
    private static partial Regex Barrier();
}
