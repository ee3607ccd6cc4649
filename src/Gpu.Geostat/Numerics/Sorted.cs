namespace Gpu.Geostat.Numerics;

/// <summary>Look-ups in numbers that ascend.</summary>
internal static class Sorted
{
    /// <summary>In ascending order. This takes a fraction of the time of a query's sort.</summary>
    public static double[] Copy(IEnumerable<double> values)
    {
        double[] copy = [.. values];
        Array.Sort(copy);
        return copy;
    }

    /// <summary>The stretches of equal values; each ends before <c>End</c>.</summary>
    public static IEnumerable<(int Start, int End)> Runs(double[] sorted)
    {
        int start = 0;
        for (int end = 1; end <= sorted.Length; end++)
        {
            if (end < sorted.Length && sorted[end] == sorted[start])
                continue;
            yield return (start, end);
            start = end;
        }
    }

    /// <summary>
    /// Linear interpolation between order statistics, as R and NumPy do by default (Hyndman and Fan's type 7).
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        int above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }

    /// <summary>How many of the values are at most x, by bisection.</summary>
    public static int CountUpTo(ReadOnlySpan<double> sorted, double x)
    {
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (sorted[middle] <= x)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>How many of the values are less than x.</summary>
    public static int CountBelow(ReadOnlySpan<double> sorted, double x) => CountUpTo(sorted, Math.BitDecrement(x));

    /// <summary>The broken line through points with ascending x, level beyond its ends.</summary>
    public static double Interpolate(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, double x)
    {
        int right = CountUpTo(xs, x);
        if (right == 0)
            return ys[0];
        if (right == xs.Length)
            return ys[^1];

        int left = right - 1;
        double rise = ys[right] - ys[left];
        double run = xs[right] - xs[left];
        return ys[left] + rise * (x - xs[left]) / run;
    }
}
