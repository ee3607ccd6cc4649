using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Finds a <see cref="RankModel"/>. Inverting the rank correlation lag by lag need not give a covariance, so a sum of
/// valid structures is fitted to it by non-negative least squares, and then thinned.
/// </summary>
internal sealed class RankModelFit
{
    /// <summary>Lags run to three ranges, and crowd toward 0 as this power of their number.</summary>
    private const int LagsPerAxis = 60;
    private const double LongestLagInRanges = 3;
    private const double LagSpacingPower = 1.7;

    /// <summary>An oscillating correlation is followed this many times as far.</summary>
    private const double OscillationReach = 3;

    /// <summary>The weight of the equation that the sills sum to 1. Those of the lags are near 1.</summary>
    private const double OriginWeight = 100;

    /// <summary>Even where the rank correlation hardly responds, a lag has this weight.</summary>
    private const double LeastWeight = 0.15;

    /// <summary>
    /// Every structure costs a set of waves, so structures go while the misfit grows by no more than this.
    /// </summary>
    private const double ThinningAllowance = 0.002;

    private readonly Copula _copula;
    private readonly Displacement[] _lags;

    /// <summary>The target's rank correlation at each lag.</summary>
    private readonly double[] _wanted;

    private readonly CovarianceStructure[] _candidates;

    /// <summary>The weighted equations, the origin's first: a column per candidate, and the right-hand side.</summary>
    private readonly double[][] _columns;
    private readonly double[] _goal;

    public RankModelFit(CovarianceModel target, Copula copula)
    {
        _copula = copula;
        _lags = LagsOf(target);
        _wanted = Array.ConvertAll(_lags, lag => target.Covariance(lag) / target.Sill);
        _candidates =
        [
            new StructureSpec(Families.Nugget).ToStructure(),
            .. target.Continuous.SelectMany(CandidatesAround),
        ];

        double[] correlations = GaussianCorrelations();
        double[] weights = Array.ConvertAll(correlations, rho => LeastWeight + Sensitivity(rho));
        double[] Weighted(Func<int, double> atLag) =>
            [OriginWeight, .. weights.Select((weight, i) => weight * atLag(i))];
        _columns = Array.ConvertAll(_candidates, candidate => Weighted(i => candidate.CorrelationAt(_lags[i])));
        _goal = Weighted(i => correlations[i]);
    }

    public RankModel Solve()
    {
        double[] sills = NonNegativeFit.Solve(_columns, _goal);
        int[] used = Arrays.IndicesWhere(sills.Length, candidate => sills[candidate] > 0);
        RankModel best = FitWith(used);
        double allowedMisfit = best.Misfit + ThinningAllowance;
        while (used.Length > 1)
        {
            IEnumerable<int[]> withOneLess = used.Select(dropped =>
                Array.FindAll(used, candidate => candidate != dropped)
            );
            (int[] kept, RankModel thinner) = withOneLess
                .Select(rest => (rest, Model: FitWith(rest)))
                .MinBy(trial => trial.Model.Misfit);
            if (thinner.Misfit > allowedMisfit)
                break;
            used = kept;
            best = thinner;
        }
        return best;
    }

    /// <summary>Lags along each structure's three axes. One isotropic structure needs only one axis.</summary>
    private static Displacement[] LagsOf(CovarianceModel target)
    {
        List<Displacement> lags = [];
        foreach (CovarianceStructure structure in target.Continuous)
        {
            double range = structure.Family.Oscillates ? structure.Range * OscillationReach : structure.Range;
            bool isIsotropic = structure.Anisotropy == Anisotropy.None && target.Continuous.Length == 1;
            foreach (double[] axis in structure.Anisotropy.Axes(range).Take(isIsotropic ? 1 : 3))
            {
                double[] longest = Vectors.Scaled(axis, LongestLagInRanges);
                for (int step = 1; step <= LagsPerAxis; step++)
                    lags.Add(Displacement.Along(longest, Math.Pow((double)step / LagsPerAxis, LagSpacingPower)));
            }
        }

        // A pure nugget is the same at any lag.
        return lags.Count > 0 ? [.. lags] : [new Displacement(1, 0, 0)];
    }

    /// <summary>
    /// The structure's own family and three common ones, with ranges from an eighth to four times its own, four to the
    /// octave.
    /// </summary>
    private static IEnumerable<CovarianceStructure> CandidatesAround(CovarianceStructure original)
    {
        Family[] common = [Families.Exponential, Families.Gaussian, Families.Spherical];
        CovarianceStructure[] shapes =
        [
            original,
            .. common.Select(family => new StructureSpec(family) { Range = 1 }.ToStructure()),
        ];
        foreach (CovarianceStructure shape in shapes)
        {
            for (int quarterOctaves = -12; quarterOctaves <= 8; quarterOctaves++)
            {
                double range = original.Range * Math.Pow(2, quarterOctaves / 4.0);
                yield return shape.WithRange(Rounding.ToSixDigits(range), original.Anisotropy);
            }
        }
    }

    /// <summary>The correlation that gives each lag its rank correlation, or comes nearest.</summary>
    private double[] GaussianCorrelations()
    {
        // As ρ goes from 0 to −1, a V copula's rank correlation falls to a minimum and rises again.
        const int Steps = 50;
        double lowest = Arrays.From(Steps + 1, step => -step / (double)Steps).MinBy(_copula.Spearman);

        double Invert(double wanted)
        {
            if (wanted <= _copula.Spearman(lowest))
                return lowest;
            return Roots.Between(rho => _copula.Spearman(rho) - wanted, low: wanted > 0 ? 0 : lowest, high: 1);
        }

        return Array.ConvertAll(_wanted, Invert);
    }

    /// <summary>|d Spearman / dρ|, which turns an error in ρ into one in the rank correlation.</summary>
    private double Sensitivity(double rho)
    {
        const double Step = 0.01;
        double above = _copula.Spearman(Math.Min(1, rho + Step));
        double below = _copula.Spearman(Math.Max(-1, rho - Step));
        return Math.Abs(above - below) / (2 * Step);
    }

    private RankModel FitWith(int[] candidates)
    {
        double[] sills = NonNegativeFit.Solve(_columns.Pick(candidates), _goal);
        double total = sills.Sum();
        List<CovarianceStructure> structures = [];
        foreach ((int candidate, double sill) in candidates.Zip(sills))
        {
            if (sill > 0)
                structures.Add(_candidates[candidate].WithSill(Rounding.ToSixDigits(sill / total)));
        }

        var model = new CovarianceModel(structures);
        double Misfit(Displacement lag, double wanted)
        {
            double rho = Math.Clamp(model.Covariance(lag) / model.Sill, -1, 1);
            return Math.Abs(_copula.Spearman(rho) - wanted);
        }

        return new RankModel(model, _lags.Zip(_wanted, Misfit).Max());
    }
}
