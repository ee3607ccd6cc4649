using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Estimators in the spirit of Omre (1984), by this project's own construction. The values are cut into classes. In
/// each lag class a pair of the value classes a and b weighs r[a] · r[b], with r such that the weighted pairs have the
/// declustered distribution of values:
/// <code>γ = ½ Σ r[a] r[b] squares[a, b] / Σ r[a] r[b] counts[a, b]</code>
/// </summary>
internal static class WeightedEstimator
{
    /// <summary>Rounds of iterative proportional fitting.</summary>
    private const int Rounds = 50;

    private const int PlainClasses = 10;
    private const int SmoothedClasses = 64;

    /// <summary>
    /// The semivariance in each bin. With <paramref name="smooth"/>, distributions are compared through a kernel.
    /// </summary>
    public static double[] Gammas(PairSet pairs, double[] values, IReadOnlyList<double> weights, bool smooth)
    {
        int classes = smooth ? SmoothedClasses : PlainClasses;
        (int[] classOfSample, double[] masses) = QuantileClasses(values, weights, classes);
        PairSums[] cells = pairs.Sum(values, PairTerms.Squares, classOfSample, classes);
        double[][] kernel = smooth ? GaussianKernel(classes, values.Length) : Matrix(classes, (a, b) => a == b ? 1 : 0);
        double[] target = Times(kernel, masses);

        double GammaIn(int bin)
        {
            int start = bin * classes * classes;
            PairSums EitherOrder(int a, int b) => cells[start + a * classes + b] + cells[start + b * classes + a];
            double[][] counts = Matrix(classes, (a, b) => EitherOrder(a, b).Count);
            double[][] squares = Matrix(classes, (a, b) => EitherOrder(a, b).First);

            double[] r = FitWeights(counts, target, kernel);
            double weightedSquares = Vectors.Dot(r, Times(squares, r));
            double weightedPairs = Vectors.Dot(r, Times(counts, r));
            return weightedSquares / (2 * weightedPairs + Tiny.Value);
        }

        return Arrays.From(pairs.Lags.ZeroBin, GammaIn);
    }

    /// <summary>A normal kernel between the classes' normal scores, with Silverman's bandwidth 1.06 n^(−1/5).</summary>
    private static double[][] GaussianKernel(int classes, int samples)
    {
        double bandwidth = 1.06 * Math.Pow(samples, -0.2);
        double[] scores = Arrays.From(classes, index => Gauss.Quantile((index + 0.5) / classes));
        return Matrix(classes, (a, b) => Gauss.Density((scores[a] - scores[b]) / bandwidth));
    }

    private static double[] FitWeights(double[][] counts, double[] target, double[][] kernel)
    {
        double[] r = Arrays.Filled(target.Length, 1.0);
        for (int round = 0; round < Rounds; round++)
        {
            double[] margin = [.. Times(counts, r).Zip(r, (partners, own) => partners * own)];
            double[] smoothed = Times(kernel, margin);
            double total = margin.Sum();

            // Both ends of a pair are rescaled, so each takes the root of the correction.
            for (int a = 0; a < r.Length; a++)
                r[a] *= margin[a] > 0 ? Math.Sqrt(target[a] * total / smoothed[a]) : 0;

            // Only ratios matter, and this keeps them from drifting out of range.
            double largest = r.Max();
            r = Array.ConvertAll(r, weight => largest > 0 ? weight / largest : 0);
        }
        return r;
    }

    private static double[][] Matrix(int size, Func<int, int, double> entry) =>
        Arrays.From(size, a => Arrays.From(size, b => entry(a, b)));

    private static double[] Times(double[][] matrix, double[] vector) =>
        Array.ConvertAll(matrix, row => Vectors.Dot(row, vector));

    /// <summary>Classes of about equal declustered weight, and that weight. Equal values share a class.</summary>
    private static (int[] ClassOfSample, double[] Masses) QuantileClasses(
        double[] values,
        IReadOnlyList<double> weights,
        int classes
    )
    {
        int[] order = Ranking.Order(values);
        var classOfSample = new int[values.Length];
        var masses = new double[classes];
        double below = 0;
        foreach ((int start, int end) in Sorted.Runs(values.Pick(order)))
        {
            int[] tied = order[start..end];
            double mass = weights.Pick(tied).Sum();
            int index = Math.Min(classes - 1, (int)(classes * (below + mass / 2)));
            foreach (int sample in tied)
                classOfSample[sample] = index;
            masses[index] += mass;
            below += mass;
        }
        return (classOfSample, masses);
    }
}
