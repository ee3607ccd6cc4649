using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;

namespace Gpu.Geostat.Resampling;

/// <summary>Measures of dependence between two columns that use only their ranks.</summary>
public static class RankCorrelation
{
    /// <summary>Spearman's rho, with ties averaged.</summary>
    public static double Spearman(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        Check(x, y);
        return MathNet.Numerics.Statistics.Correlation.Pearson(Sample.Ranks(x), Sample.Ranks(y));
    }

    /// <summary>Kendall's tau-b, which allows for ties.</summary>
    public static double Kendall(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        Check(x, y);
        static double Tied<T>(IEnumerable<T> values)
            where T : notnull => values.CountBy(v => v).Sum(group => group.Value * (group.Value - 1.0) / 2);
        double[] ordered = [.. x.Zip(y).Order().Select(pair => pair.Second)];
        double pairs = x.Count * (x.Count - 1.0) / 2, discordant = pairs - SmallerBefore(EmpiricalCopula.RanksOf(ordered, null)).Sum(count => (double)count), tiedX = Tied(x), tiedY = Tied(y);
        return (pairs - tiedX - tiedY + Tied(x.Zip(y)) - 2 * discordant) / Math.Sqrt((pairs - tiedX) * (pairs - tiedY));
    }

    /// <summary>Mardia's circular–linear rank correlation, from 0 to 1.</summary>
    public static double CircularLinear(IReadOnlyList<double> angles, IReadOnlyList<double> values, Periodicity kind = Periodicity.Circular)
    {
        Check(angles, values);
        double[] around = Sample.Ranks([.. angles.Select(a => Angles.Wrap(a, kind.Period()))]), along = Sample.Ranks(values);
        double n = along.Length, cosine = 0, sine = 0;
        for (int i = 0; i < n; i++)
            (cosine, sine) = (cosine + n * (along[i] - 0.5) * double.CosPi(2 * around[i]), sine + n * (along[i] - 0.5) * double.SinPi(2 * around[i]));
        double cotangent = Math.Pow(double.TanPi(1 / n), -2);
        double scale = n % 2 == 0 ? 1 / (1 + 5 * cotangent + 4 * cotangent * cotangent) : 2 * Math.Pow(double.SinPi(1 / n), 4) / Math.Pow(1 + double.CosPi(1 / n), 3);
        return Math.Min(1, scale * (cosine * cosine + sine * sine));
    }

    /// <summary>
    /// The Cramér–von Mises distance of the empirical copula from independence (Genest and Rémillard), with its p-value by
    /// permutation. Unlike a correlation, it also finds dependence that is not monotone. Ties are broken at random.
    /// </summary>
    public static (double Statistic, double P) TestIndependence(IReadOnlyList<double> x, IReadOnlyList<double> y, int permutations = 999, long seed = 0)
    {
        Check(x, y);
        Require.Between(permutations, 1, 10_000_000, "The number of permutations");
        var random = Streams.Open(seed, Purpose.Permutations);
        int[] first = EmpiricalCopula.RanksOf(x, random), second = EmpiricalCopula.RanksOf(y, random);
        Array.Sort(first, second);
        double n = second.Length;
        double Distance(int[] ranks) => SmallerBefore(ranks).Select((count, i) => Math.Pow((count + 1) / n - (i + 1) * (ranks[i] + 1.0) / (n * n), 2)).Sum();
        double observed = Distance(second);
        return (observed, (1.0 + Enumerable.Range(0, permutations).Count(_ => Distance(random.Permutation(second.Length)) >= observed)) / (permutations + 1));
    }

    private static void Check(IReadOnlyList<double> x, IReadOnlyList<double> y) => Array.ForEach(EmpiricalCopula.Checked([x, y]), column => Require.Varied(column, 3, "A rank correlation"));

    /// <summary>For each entry of a permutation, how many earlier ones are smaller, by a Fenwick tree.</summary>
    private static int[] SmallerBefore(int[] ranks)
    {
        int[] tree = new int[ranks.Length + 1], counts = new int[ranks.Length];
        for (int i = 0; i < ranks.Length; i++)
        {
            for (int node = ranks[i]; node > 0; node -= node & -node)
                counts[i] += tree[node];
            for (int node = ranks[i] + 1; node < tree.Length; node += node & -node)
                tree[node]++;
        }

        return counts;
    }
}
