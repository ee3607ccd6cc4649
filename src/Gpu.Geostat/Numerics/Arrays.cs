namespace Gpu.Geostat.Numerics;

/// <summary>Short ways to build arrays.</summary>
internal static class Arrays
{
    /// <summary>Takes arrays with the same numbers as one key.</summary>
    public static IEqualityComparer<int[]> ByContent => ContentComparer.Instance;

    /// <summary>The array of element(0), element(1) and so on, made in that order.</summary>
    public static T[] From<T>(int count, Func<int, T> element)
    {
        var array = new T[count];
        for (int i = 0; i < count; i++)
            array[i] = element(i);
        return array;
    }

    public static T[] Filled<T>(int count, T value)
    {
        var array = new T[count];
        Array.Fill(array, value);
        return array;
    }

    /// <summary>A table of zeros, row by row.</summary>
    public static double[][] Zeros(int rows, int columns) => From(rows, _ => new double[columns]);

    /// <summary>The numbers from 0 and below a count that pass a test.</summary>
    public static int[] IndicesWhere(int count, Func<int, bool> test) => [.. Enumerable.Range(0, count).Where(test)];

    /// <summary>The elements at some indices, in the order of those indices.</summary>
    public static T[] Pick<T>(this IReadOnlyList<T> elements, int[] indices) =>
        Array.ConvertAll(indices, index => elements[index]);

    /// <summary>At most this many of the elements, at even steps from the first.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> elements, int most)
    {
        int kept = Math.Min(most, elements.Count);
        return From(kept, index => elements[(int)((long)index * elements.Count / kept)]);
    }

    private sealed class ContentComparer : IEqualityComparer<int[]>
    {
        public static readonly ContentComparer Instance = new();

        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] numbers)
        {
            var hash = new HashCode();
            foreach (int number in numbers)
                hash.Add(number);
            return hash.ToHashCode();
        }
    }
}
