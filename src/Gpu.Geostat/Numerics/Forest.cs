namespace Gpu.Geostat.Numerics;

/// <summary>
/// Disjoint sets as a forest in one array, where each member points toward its set's root, and a root to itself.
/// </summary>
internal static class Forest
{
    /// <summary>Each step also halves the path for later calls (Tarjan and van Leeuwen 1984).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RootOf(int[] parents, int member)
    {
        while (parents[member] != member)
        {
            int grandparent = parents[parents[member]];
            parents[member] = grandparent;
            member = grandparent;
        }
        return member;
    }
}
