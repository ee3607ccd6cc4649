namespace Gpu.Geostat.Numerics;

/// <summary>The order of a list of numbers.</summary>
internal static class Ranking
{
    /// <summary>Indices in ascending order of value; ties keep their order.</summary>
    public static int[] Order(IReadOnlyList<double> values)
    {
        double[] sorted = [.. values];
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, order);

        // That sort is not stable, so each run of ties is put back in the order of its rows.
        foreach ((int start, int end) in Sorted.Runs(sorted))
            Array.Sort(order, start, end - start);
        return order;
    }

    /// <summary>(rank − ½) / n for ranks from 1, with ties averaged.</summary>
    public static double[] Ranks(IReadOnlyList<double> values)
    {
        int[] order = Order(values);
        var ranks = new double[order.Length];
        foreach ((int start, int end) in Sorted.Runs(values.Pick(order)))
        {
            double middleOfRun = 0.5 * ((double)start + end) / order.Length;
            for (int i = start; i < end; i++)
                ranks[order[i]] = middleOfRun;
        }
        return ranks;
    }
}
