using System.Text.RegularExpressions;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Turns ILGPU's OpenCL 2.0 into OpenCL 1.2, and gives its barriers the fence on shared memory that they lack.
/// </summary>
internal static partial class OpenClSource
{
    /// <summary>Some runtimes print their warnings about generated code on the user's terminal.</summary>
    private const string NoWarnings = "#pragma clang diagnostic ignored \"-Weverything\"\n";

    public static string Rewrite(string source)
    {
        source = source.Replace("__generic", "global", StringComparison.Ordinal);
        source = AtomicAdd().Replace(source, "atom_add (");
        source = Barrier().Replace(source, "barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)");
        return NoWarnings + source;
    }

    /// <summary>The start of an atomic addition, up to the cast of its first argument.</summary>
    [GeneratedRegex(@"atomic_fetch_add\s*\(\s*\(atomic_\w+\s*\*\)")]
    private static partial Regex AtomicAdd();

    [GeneratedRegex(@"work_group_barrier\s*\([^)]*\)")]
    private static partial Regex Barrier();
}
