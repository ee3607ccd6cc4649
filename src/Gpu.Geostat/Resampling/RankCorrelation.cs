using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>Measures of dependence between two columns that use only their ranks.</summary>
public static class RankCorrelation
{
    private const int MostPermutations = 10_000_000;

    /// <summary>Spearman's rho, with ties averaged.</summary>
    public static double Spearman(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        RequireColumns(x, y);
        return MathNet.Numerics.Statistics.Correlation.Pearson(Ranking.Ranks(x), Ranking.Ranks(y));
    }

    /// <summary>
    /// Kendall's tau-b, which allows for ties: (concordant − discordant) / √((pairs − tied in x)(pairs − tied in y)).
    /// </summary>
    public static double Kendall(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        RequireColumns(x, y);

        // With the rows sorted by x and then by y, the discordant pairs are the inversions of y (Knight 1966).
        double[] yInOrder = [.. x.Zip(y).Order().Select(row => row.Second)];
        double pairs = PairsAmong(x.Count);
        double inOrder = SmallerBefore(EmpiricalCopula.RanksOf(yInOrder)).Sum(count => (double)count);
        double discordant = pairs - inOrder;

        double tiedInX = TiedPairs(x);
        double tiedInY = TiedPairs(y);
        double untied = pairs - tiedInX - tiedInY + TiedPairs(x.Zip(y));
        return (untied - 2 * discordant) / Math.Sqrt((pairs - tiedInX) * (pairs - tiedInY));
    }

    /// <summary>Mardia's (1976) circular–linear rank correlation, from 0 to 1.</summary>
    /// <remarks>
    /// The angles are spread evenly around the circle by their ranks, and their unit vectors are summed with the
    /// values' centered ranks as weights.
    /// </remarks>
    public static double CircularLinear(
        IReadOnlyList<double> angles,
        IReadOnlyList<double> values,
        Periodicity kind = Periodicity.Circular
    )
    {
        RequireColumns(angles, values);
        double[] around = Ranking.Ranks([.. angles.Select(angle => Angles.Wrap(angle, kind.Period()))]);
        double[] along = Ranking.Ranks(values);
        int count = along.Length;
        double cosines = 0;
        double sines = 0;
        for (int i = 0; i < count; i++)
        {
            double centeredRank = count * (along[i] - 0.5);
            cosines += centeredRank * double.CosPi(2 * around[i]);
            sines += centeredRank * double.SinPi(2 * around[i]);
        }
        return Math.Min(1, MardiasScale(count) * (cosines * cosines + sines * sines));
    }

    /// <summary>
    /// The Cramér–von Mises distance of the empirical copula from independence (Genest and Rémillard), with its p-value
    /// by permutation. Unlike a correlation, it also finds dependence that is not monotone. Ties are broken at random.
    /// </summary>
    public static (double Statistic, double P) TestIndependence(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        int permutations = 999,
        long seed = 0
    )
    {
        RequireColumns(x, y);
        Require.Between(permutations, 1, MostPermutations, "The number of permutations");
        RandomStream random = Streams.Open(seed, Purpose.Permutations);
        int[] xRanks = EmpiricalCopula.RanksOf(x, random);
        int[] yRanks = EmpiricalCopula.RanksOf(y, random);
        Array.Sort(xRanks, yRanks);
        double observed = DistanceFromIndependence(yRanks);

        // The data count as one more permutation, so that the p-value is never 0.
        int asFar = 1;
        for (int i = 0; i < permutations; i++)
        {
            if (DistanceFromIndependence(random.Permutation(yRanks.Length)) >= observed)
                asFar++;
        }
        return (observed, (double)asFar / (permutations + 1));
    }

    private static void RequireColumns(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        foreach (double[] column in EmpiricalCopula.CheckedCopy([x, y]))
            Require.Varied(column, fewest: 3, "A rank correlation");
    }

    private static double PairsAmong(int count) => count * (count - 1.0) / 2;

    private static double TiedPairs<T>(IEnumerable<T> values)
        where T : notnull => values.CountBy(value => value).Sum(tie => PairsAmong(tie.Value));

    /// <summary>One over the largest squared length that the sum can have for this many ranks.</summary>
    private static double MardiasScale(int count)
    {
        double halfStep = 1.0 / count;
        if (count % 2 == 1)
            return 2 * Math.Pow(double.SinPi(halfStep), 4) / Math.Pow(1 + double.CosPi(halfStep), 3);
        double squaredCotangent = Math.Pow(double.TanPi(halfStep), -2);
        return 1 / (1 + 5 * squaredCotangent + 4 * squaredCotangent * squaredCotangent);
    }

    /// <summary>Σ (C(u, v) − uv)² over the rows, from the ranks of y in the order of x.</summary>
    private static double DistanceFromIndependence(int[] ranks)
    {
        double count = ranks.Length;
        int[] smaller = SmallerBefore(ranks);
        double sum = 0;
        for (int i = 0; i < ranks.Length; i++)
        {
            double copula = (smaller[i] + 1) / count;
            double ifIndependent = (i + 1) * (ranks[i] + 1.0) / (count * count);
            sum += Math.Pow(copula - ifIndependent, 2);
        }
        return sum;
    }

    /// <summary>For each entry of a permutation, how many earlier ones are smaller, by a Fenwick tree.</summary>
    private static int[] SmallerBefore(int[] ranks)
    {
        // A node counts the ranks seen in a stretch that ends at it, as long as its lowest set bit.
        static int LowestBit(int node) => node & -node;

        var tree = new int[ranks.Length + 1];
        var counts = new int[ranks.Length];
        for (int i = 0; i < ranks.Length; i++)
        {
            for (int node = ranks[i]; node > 0; node -= LowestBit(node))
                counts[i] += tree[node];
            for (int node = ranks[i] + 1; node < tree.Length; node += LowestBit(node))
                tree[node]++;
        }
        return counts;
    }
}
