namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>Sorts items by small whole keys, in linear time. Each key is from 0 and below a number of keys.</summary>
internal static class CountingSort
{
    /// <summary>Where the items of each key start once they are sorted, and then the number of items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] StartsOf(ReadOnlySpan<int> keys, int keyCount)
    {
        var starts = new int[keyCount + 1];
        foreach (int key in keys)
            starts[key + 1]++;
        for (int key = 0; key < keyCount; key++)
            starts[key + 1] += starts[key];
        return starts;
    }

    /// <summary>The items' indices by ascending key. Those of one key keep their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] OrderOf(ReadOnlySpan<int> keys, ReadOnlySpan<int> starts)
    {
        int[] next = [.. starts];
        var order = new int[keys.Length];
        for (int item = 0; item < keys.Length; item++)
        {
            order[next[keys[item]]] = item;
            next[keys[item]]++;
        }
        return order;
    }
}
