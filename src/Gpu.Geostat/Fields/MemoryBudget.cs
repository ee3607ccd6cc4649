using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fields;

/// <summary>The memory that a run may take for its tiles, in bytes.</summary>
internal static class MemoryBudget
{
    public const long Default = 512L << 20;

    public const long Least = 1 << 20;

    /// <summary>Small multiples of it still fit in 64 bits.</summary>
    private const double Most = 1e18;

    public static void RequireValid(long bytes) => Require.Between(bytes, Least, Most, "The memory budget in bytes");
}
