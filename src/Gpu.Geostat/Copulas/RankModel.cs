using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Copulas;

/// <summary>The Gaussian model beneath a field with a prescribed Spearman correlogram.</summary>
public sealed class RankModel
{
    private RankModel(CovarianceModel gaussian, double misfit) => (Gaussian, Misfit) = (gaussian, misfit);

    /// <summary>The covariance to simulate with.</summary>
    public CovarianceModel Gaussian { get; }

    /// <summary>The largest difference between the rank correlation that results and the target.</summary>
    public double Misfit { get; }

    /// <summary>Inverts the copula's rank correlation at many lags, and fits nested structures with non-negative sills to the result.</summary>
    /// <param name="target">The rank correlogram; its sills are read as proportions.</param>
    /// <param name="copula">The field's copula.</param>
    public static RankModel Solve(CovarianceModel target, Copula copula)
    {
        // Lags along each structure's three axes, from a thirtieth of its range to three ranges.
        var lags = target.Continuous.SelectMany(s =>
            from axis in s.Anisotropy.Axes(s.Range * (s.Name == "wave" ? 3 : 1)).Take(s.Anisotropy == new Anisotropy() && target.Continuous.Length == 1 ? 1 : 3)
            from step in Enumerable.Range(1, 60)
            select Array.ConvertAll(axis, c => c * 3 * Math.Pow(step / 60.0, 1.7))).DefaultIfEmpty([1, 0, 0]).ToArray();
        double[] wanted = Array.ConvertAll(lags, h => target.Covariance(h[0], h[1], h[2]) / target.Sill);

        // A V copula's rank correlation falls from 0 no further than its minimum.
        double lowest = Enumerable.Range(0, 51).Select(i => -i / 50.0).MinBy(copula.Spearman);
        double[] rho = Array.ConvertAll(wanted, w => w <= copula.Spearman(lowest) ? lowest : Solver.Between(r => copula.Spearman(r) - w, w > 0 ? 0 : lowest, 1));
        double[] weights = Array.ConvertAll(rho, r => 0.15 + Math.Abs(copula.Spearman(Math.Min(1, r + 0.01)) - copula.Spearman(Math.Max(-1, r - 0.01))) / 0.02);

        CovarianceStructure[] candidates = [CovarianceStructure.From(new(Family.Nugget, [])), .. target.Continuous.SelectMany(Candidates)];
        const double AtOrigin = 100;
        double[][] columns = Array.ConvertAll(candidates, c => (double[])[AtOrigin, .. lags.Select((h, i) => weights[i] * c.CorrelationAt(h[0], h[1], h[2]))]);
        double[] goal = [AtOrigin, .. rho.Select((r, i) => weights[i] * r)], sills = NonNegativeFit.Solve(columns, goal);

        // Every structure costs a set of waves, so the smallest go while the fit hardly suffers.
        RankModel Assemble(int[] kept)
        {
            double[] fitted = NonNegativeFit.Solve(Array.ConvertAll(kept, j => columns[j]), goal);
            var model = new CovarianceModel(kept.Zip(fitted).Where(p => p.Second > 0).Select(p => candidates[p.First].WithSill(Sample.Tidy(p.Second / fitted.Sum()))));
            return new(model, lags.Select((h, i) => Math.Abs(copula.Spearman(Math.Clamp(model.Covariance(h[0], h[1], h[2]) / model.Sill, -1, 1)) - wanted[i])).Max());
        }
        int[] used = [.. Enumerable.Range(0, sills.Length).Where(j => sills[j] > 0)];
        var best = Assemble(used);
        for (double allowed = best.Misfit + 0.002; used.Length > 1;)
        {
            var (rest, smaller) = used.Select(j => used.Where(k => k != j).ToArray()).Select(kept => (kept, Assemble(kept))).MinBy(trial => trial.Item2.Misfit);
            if (smaller.Misfit > allowed)
                break;
            (used, best) = (rest, smaller);
        }
        return best;
    }

    private static IEnumerable<CovarianceStructure> Candidates(CovarianceStructure original) =>
        from shape in new[] { original, Shape("exponential"), Shape("gaussian"), Shape("spherical") }
        from step in Enumerable.Range(-12, 21)
        select shape.WithRange(Sample.Tidy(original.Range * Math.Pow(2, step / 4.0)), original.Anisotropy);

    private static CovarianceStructure Shape(string name) => CovarianceStructure.From(new(name, new() { ["range"] = 1 }));
}
