using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>Chooses a Bernstein degree by the likelihood of rows that were left out.</summary>
internal static class DegreeValidation
{
    private const int Folds = 5;

    /// <summary>Bounds what one row far from every cell can cost.</summary>
    private const double LeastDensity = 1e-30;

    public static int BestDegree(EmpiricalCopula ranks, IReadOnlyList<int>? periodic, ComputeBackend? backend)
    {
        Require.Between(ranks.Count, Folds, int.MaxValue, "The number of rows for cross-validation");
        int[] rows =
        [
            .. Streams.Open(seed: 0, Purpose.Folds).Permutation(ranks.Count).Take(BernsteinCopula.MostDegree),
        ];
        EmpiricalCopula shuffled = ranks.Select(rows);
        Fold[] folds = Arrays.From(Folds, fold => FoldOf(shuffled, fold));

        double LogLikelihood(Fold fold, int degree)
        {
            var copula = new BernsteinCopula(fold.Kept, [degree], periodic, backend);
            return copula.Density(fold.LeftOut).Sum(density => Math.Log(density + LeastDensity));
        }

        // Degree 1 is independence, with a log-likelihood of 0. Degrees grow by a third, until well past the best.
        int best = 1;
        double highest = 0;
        for (int degree = 2; degree <= shuffled.Count && degree <= 4 * best + 8; degree += Math.Max(1, degree / 3))
        {
            double logLikelihood = folds.Sum(fold => LogLikelihood(fold, degree));
            if (logLikelihood > highest)
            {
                best = degree;
                highest = logLikelihood;
            }
        }
        return best;
    }

    private static Fold FoldOf(EmpiricalCopula ranks, int fold)
    {
        int[] kept = Arrays.IndicesWhere(ranks.Count, row => row % Folds != fold);
        int[] leftOut = Arrays.IndicesWhere(ranks.Count, row => row % Folds == fold);
        return new Fold(ranks.Select(kept), Arrays.From(ranks.Dimension, axis => ranks.Uniform(axis).Pick(leftOut)));
    }

    private sealed record Fold(EmpiricalCopula Kept, double[][] LeftOut);
}
