using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Estimators in the spirit of Omre (1984), by this project's own construction: in each lag class a pair weighs
/// r[class i] · r[class j], with r such that the weighted pairs have the declustered distribution of values.
/// </summary>
internal static class WeightedEstimator
{
    private const int Rounds = 50;

    public static double[] Gammas(PairSet pairs, double[] values, IReadOnlyList<double> weights, bool smooth)
    {
        int k = smooth ? 64 : 10;
        var (classes, masses) = QuantileClasses(values, weights, k);
        var cells = pairs.Sum(values, PairTerms.Squares, classes, k);
        double bandwidth = 1.06 * Math.Pow(values.Length, -0.2);
        double[] scores = [.. masses.Select((_, c) => Gauss.Quantile((c + 0.5) / k))];
        double[][] kernel = Array.ConvertAll(scores, a => Array.ConvertAll(scores, b => smooth ? Gauss.Density((a - b) / bandwidth) : a == b ? 1 : 0));
        return [.. Enumerable.Range(0, pairs.Lags.ZeroBin).Select(bin =>
        {
            double[][] Table(Func<PairSums, double> sum) =>
                [.. Enumerable.Range(0, k).Select(a => Enumerable.Range(0, k).Select(b => sum(cells[(bin * k + a) * k + b] + cells[(bin * k + b) * k + a])).ToArray())];
            return Gamma(Table(s => s.Count), Table(s => s.First), Times(kernel, masses), kernel);
        })];
    }

    private static double Gamma(double[][] counts, double[][] squares, double[] target, double[][] kernel)
    {
        double[] r = Array.ConvertAll(target, _ => 1.0);
        for (int round = 0; round < Rounds; round++)
        {
            double[] marginal = [.. Times(counts, r).Select((sum, c) => sum * r[c])], smoothed = Times(kernel, marginal);
            double total = marginal.Sum();
            for (int c = 0; c < r.Length; c++)
                r[c] *= marginal[c] > 0 ? Math.Sqrt(target[c] * total / smoothed[c]) : 0;
            double largest = r.Max();
            r = Array.ConvertAll(r, weight => largest > 0 ? weight / largest : 0);
        }
        return Sample.Dot(r, Times(squares, r)) / (2 * Sample.Dot(r, Times(counts, r)) + 1e-300);
    }

    private static double[] Times(double[][] matrix, double[] vector) => Array.ConvertAll(matrix, row => Sample.Dot(row, vector));

    /// <summary>Equal values share a class.</summary>
    private static (int[] Classes, double[] Masses) QuantileClasses(double[] values, IReadOnlyList<double> weights, int k)
    {
        int[] order = Sample.Order(values), classes = new int[values.Length];
        var masses = new double[k];
        double below = 0;
        foreach (var (start, end) in Sample.Runs(Array.ConvertAll(order, i => values[i])))
        {
            double mass = order[start..end].Sum(i => weights[i]);
            int index = Math.Min(k - 1, (int)(k * (below + mass / 2)));
            Array.ForEach(order[start..end], i => classes[i] = index);
            masses[index] += mass;
            below += mass;
        }
        return (classes, masses);
    }
}
