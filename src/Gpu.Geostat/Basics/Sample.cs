namespace Gpu.Geostat.Basics;

/// <summary>Statistics of a list of numbers.</summary>
internal static class Sample
{
    /// <summary>With n − 1 degrees of freedom, and 0 for a single value.</summary>
    public static double Variance(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return values.Sum(v => (v - mean) * (v - mean)) / Math.Max(1, values.Count - 1);
    }

    /// <summary>A central moment over that power of the population's standard deviation: 3 is the skewness, 4 the kurtosis.</summary>
    public static double StandardizedMoment(IReadOnlyList<double> values, int power)
    {
        double mean = values.Average();
        return values.Average(v => Math.Pow(v - mean, power)) / Math.Pow(values.Average(v => (v - mean) * (v - mean)), power / 2.0);
    }

    /// <summary>Indices in ascending order of value; ties keep their order.</summary>
    public static int[] Order(IReadOnlyList<double> values)
    {
        double[] sorted = [.. values];
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, order);
        foreach (var (start, end) in Runs(sorted))
            Array.Sort(order, start, end - start);
        return order;
    }

    /// <summary>(rank − ½) / n, ties averaged.</summary>
    public static double[] Ranks(IReadOnlyList<double> values)
    {
        int[] order = Order(values);
        var ranks = new double[order.Length];
        foreach (var (start, end) in Runs(Array.ConvertAll(order, i => values[i])))
        {
            for (int i = start; i < end; i++)
                ranks[order[i]] = 0.5 * ((double)start + end) / order.Length;
        }
        return ranks;
    }

    /// <summary>The stretches of equal values in a sorted array.</summary>
    public static IEnumerable<(int Start, int End)> Runs(double[] sorted)
    {
        for (int start = 0, end = 1; start < sorted.Length; end++)
        {
            if (end < sorted.Length && sorted[end] == sorted[start])
                continue;
            yield return (start, end);
            start = end;
        }
    }

    /// <summary>Linear interpolation between order statistics, as R and NumPy do by default.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double p)
    {
        double position = p * (sorted.Length - 1);
        int below = (int)position;
        return sorted[below] + (position - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }

    /// <summary>How many of the sorted values are at most x.</summary>
    public static int CountUpTo(ReadOnlySpan<double> sorted, double x)
    {
        int low = 0, high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = sorted[middle] <= x ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>The broken line through points with ascending x, level beyond its ends.</summary>
    public static double Interpolate(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, double x)
    {
        int i = CountUpTo(xs, x);
        return i == 0 ? ys[0] : i == xs.Length ? ys[^1] : ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1]);
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> term, double factor)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += factor * term[i];
    }

    /// <summary>Six significant digits: fitted parameters print briefly, and the printed model is the one in use.</summary>
    public static double Tidy(double value) => double.Parse(FormattableString.Invariant($"{value:G6}"), System.Globalization.CultureInfo.InvariantCulture);
}
