namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>Counts that come in whole groups, such as SIMD vectors or panels.</summary>
internal static class Multiples
{
    /// <summary>How many groups it takes to hold a count.</summary>
    public static int Groups(int count, int size) => (count + size - 1) / size;

    /// <summary>The count rounded up to whole groups.</summary>
    public static int RoundUp(int count, int size) => Groups(count, size) * size;
}
