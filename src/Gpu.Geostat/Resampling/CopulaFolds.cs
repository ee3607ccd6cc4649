using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// Judges copulas by the log-likelihood of rows that their fit left out, in five folds of at most 5,000 rows. Scores
/// are per row, and that of independence is 0.
/// </summary>
internal sealed class CopulaFolds
{
    private const int Folds = 5;

    /// <summary>Bounds what one row far from every cell can cost.</summary>
    private const double LeastDensity = 1e-30;

    private readonly Fold[] _folds;
    private readonly int _rows;

    public CopulaFolds(EmpiricalCopula ranks)
    {
        Require.Between(ranks.Count, Folds, int.MaxValue, "The number of rows for cross-validation");
        int[] order = Streams.Open(seed: 0, Purpose.Folds).Permutation(ranks.Count);
        EmpiricalCopula shuffled = ranks.Select([.. order.Take(BernsteinCopula.MostDegree)]);
        _folds = Arrays.From(Folds, fold => FoldOf(shuffled, fold));
        _rows = shuffled.Count;
    }

    /// <summary>The Bernstein degree with the highest score.</summary>
    public (int Degree, double Score) BestDegree(IReadOnlyList<int>? periodic, ComputeBackend? backend)
    {
        double LogLikelihood(Fold fold, int degree)
        {
            var copula = new BernsteinCopula(fold.Kept, [degree], periodic, backend);
            return copula.Density(fold.LeftOut).Sum(density => Math.Log(density + LeastDensity));
        }

        // Degree 1 is independence. Degrees grow by a third, until well past the best.
        int best = 1;
        double highest = 0;
        for (int degree = 2; degree <= _rows && degree <= 4 * best + 8; degree += Math.Max(1, degree / 3))
        {
            double logLikelihood = _folds.Sum(fold => LogLikelihood(fold, degree));
            if (logLikelihood > highest)
            {
                best = degree;
                highest = logLikelihood;
            }
        }
        return (best, highest / _rows);
    }

    /// <summary>The score of a parametric copula of two columns, whose gaps each fold fills anew.</summary>
    public double ScoreOf(PairSpec spec)
    {
        double LogLikelihood(Fold fold)
        {
            PairCopula copula = spec.FittedTo(fold.Kept.Uniform(0), fold.Kept.Uniform(1)).ToCopula();
            return fold.LeftOut[0]
                .Zip(fold.LeftOut[1], copula.Density)
                .Sum(density => Math.Log(density + LeastDensity));
        }

        return _folds.Sum(LogLikelihood) / _rows;
    }

    private static Fold FoldOf(EmpiricalCopula ranks, int fold)
    {
        int[] kept = Arrays.IndicesWhere(ranks.Count, row => row % Folds != fold);
        int[] leftOut = Arrays.IndicesWhere(ranks.Count, row => row % Folds == fold);
        return new Fold(ranks.Select(kept), Arrays.From(ranks.Dimension, axis => ranks.Uniform(axis).Pick(leftOut)));
    }

    private sealed record Fold(EmpiricalCopula Kept, double[][] LeftOut);
}
