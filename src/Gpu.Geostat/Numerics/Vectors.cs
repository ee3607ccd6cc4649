namespace Gpu.Geostat.Numerics;

/// <summary>
/// Arithmetic on plain arrays. Sums run in order and without SIMD, so every processor gives the same bits.
/// </summary>
internal static class Vectors
{
    /// <summary>Σ aᵢ bᵢ over the length of <paramref name="a"/>; the other may be longer.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double SquaredLength(ReadOnlySpan<double> vector) => Dot(vector, vector);

    public static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(SquaredLength(vector));

    /// <summary>sum += factor · term.</summary>
    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> term, double factor)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += factor * term[i];
    }

    public static double[] Scaled(double[] vector, double factor) => Array.ConvertAll(vector, entry => entry * factor);

    /// <summary>Entry i is the sum of the terms up to and including term i.</summary>
    public static double[] RunningSums(IEnumerable<double> terms)
    {
        double[] sums = [.. terms];
        for (int i = 1; i < sums.Length; i++)
            sums[i] += sums[i - 1];
        return sums;
    }
}
