using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Maximum likelihood over one vector of numbers of order 1. Only the gaps of the model have a place in it:
/// <code>| marginal, trend | ranges, shapes, anisotropy | sills | m, k, α |</code>
/// </summary>
internal sealed class LikelihoodSearch
{
    /// <summary>
    /// Each start is searched until it gains less log-likelihood than the one, and the best of them to the other.
    /// </summary>
    private const double RoughTolerance = 0.5;
    private const double FineTolerance = 1e-3;

    /// <summary>
    /// Sines keep |m|, |ln k| and |ln α| within these bounds, beyond which the copula hardly changes.
    /// </summary>
    private const double MostM = 5;
    private const double MostLogK = 4;
    private const double MostLogAlpha = 1.5;

    /// <summary>
    /// The V's corner is tried at several places, since the likelihood has a long flat stretch toward the Gaussian
    /// copula.
    /// </summary>
    private static readonly double[] StartCorners = [0, 1, 2.2];

    private readonly MarginalRegression _marginal;
    private readonly ModelTemplate _template;
    private readonly ICopulaLikelihood _likelihood;
    private readonly CopulaSpec _copula;

    /// <summary>
    /// The data's variance for a plain Gaussian field. It is null under a marginal, where sills are proportions.
    /// </summary>
    private readonly double? _plainVariance;

    /// <summary>Where the sills and the copula start in the vector, and its length.</summary>
    private readonly int _firstSill;
    private readonly int _firstOfCopula;
    private readonly int _length;

    public LikelihoodSearch(
        MarginalRegression marginal,
        ModelTemplate template,
        ICopulaLikelihood likelihood,
        CopulaSpec copula,
        double? plainVariance
    )
    {
        _marginal = marginal;
        _template = template;
        _likelihood = likelihood;
        _copula = copula;
        _plainVariance = plainVariance;

        // Proportions sum to 1, so the last free one follows from the others.
        int searchedSills = template.FreeSills.Length;
        if (plainVariance is null && searchedSills > 0 && template.GivenSills().Sum() < 1)
            searchedSills--;
        double?[] ofCopula = copula.IsV ? [copula.M, copula.K, copula.Alpha] : [];
        _firstSill = marginal.Count + template.Count;
        _firstOfCopula = _firstSill + searchedSills;
        _length = _firstOfCopula + ofCopula.Count(given => given is null);
    }

    /// <summary>The variance of the measurement errors: in the unit of plain sills, or as a share of proportions.</summary>
    public double Error { get; init; }

    /// <summary>Each sample's own variance over that mean one, if they differ.</summary>
    public double[]? RelativeErrors { get; init; }

    /// <summary>The least negative log-likelihood.</summary>
    public Minimum Run(double[] marginalStart)
    {
        double[] StartAt(double[] structures, double? corner)
        {
            var point = new double[_length];
            marginalStart.CopyTo(point, 0);
            structures.CopyTo(point, _marginal.Count);
            if (corner is { } m)
                point[_firstOfCopula] = m;
            return point;
        }

        Minimum SearchRoughly(double? corner)
        {
            double[] start = _template.Starts().Select(structures => StartAt(structures, corner)).MinBy(Cost)!;
            return Simplex.Minimize(Cost, start, RoughTolerance);
        }

        IEnumerable<double?> corners = _copula is { IsV: true, M: null } ? StartCorners.Cast<double?>() : [null];
        Minimum rough = corners.Select(SearchRoughly).MinBy(minimum => minimum.Value)!;
        return Simplex.Minimize(Cost, rough.Point, FineTolerance);
    }

    public bool RangeIsAtItsLimit(double[] point) => _template.RangeIsAtItsLimit(StructuresPart(point), SillsAt(point));

    public CovarianceModel FinishCovariance(double[] point) => _template.Finish(StructuresPart(point), SillsAt(point));

    public Copula FinishCopula(double[] point) => CopulaAt(point, Rounding.ToSixDigits);

    private double[] StructuresPart(double[] point) => point[_marginal.Count.._firstSill];

    private double[] SillsAt(double[] point)
    {
        // Squares let a sill reach zero. All but the last, usually the nugget, start small.
        const double RootStep = 0.5;
        const double SmallRoot = 0.4;

        int[] free = _template.FreeSills;
        int searched = _firstOfCopula - _firstSill;
        double[] sills = _template.GivenSills();
        double leftOver = 1 - sills.Sum();
        for (int i = 0; i < free.Length; i++)
        {
            double start = i == free.Length - 1 ? 1 : SmallRoot;
            double root = i < searched ? start + point[_firstSill + i] * RootStep : start;
            sills[free[i]] = root * root * (_plainVariance ?? 1);
        }

        if (searched < free.Length)
        {
            double total = sills.Pick(free).Sum();
            foreach (int structure in free)
                sills[structure] *= leftOver / total;
        }
        return sills;
    }

    /// <summary><paramref name="round"/> is applied to the fitted parameters, and not to the given ones.</summary>
    private Copula CopulaAt(double[] point, Func<double, double> round)
    {
        if (!_copula.IsV)
            return Copula.Gaussian;

        var coordinates = new Queue<double>(point[_firstOfCopula..]);
        double NextPositive(double mostLog) => Math.Exp(mostLog * Math.Sin(coordinates.Dequeue() / 3));
        double m = _copula.M ?? round(MostM * Math.Sin(coordinates.Dequeue() / MostM));
        double k = _copula.K ?? round(NextPositive(MostLogK));
        double alpha = _copula.Alpha ?? round(NextPositive(MostLogAlpha));
        return Copula.V(m, k, alpha, _copula.Flipped ?? false);
    }

    private double Cost(double[] point)
    {
        double[] sills = SillsAt(point);
        double totalSill = sills.Sum();
        ScoredSample[] samples = _marginal.Score(point);
        if (!(totalSill > 0) || samples.Any(sample => !double.IsFinite(sample.LogLikelihood)))
            return double.PositiveInfinity;
        // Measurements see their error as one more nugget.
        double error = _plainVariance is null ? Error * totalSill : Error;
        totalSill += error;
        if (_plainVariance is { } variance)
            samples = Rescale(samples, variance, totalSill);

        if (RelativeErrors is { } relative)
        {
            samples =
            [
                .. samples.Zip(relative, (sample, own) => sample with { Noise = (own - 1) * error / totalSill }),
            ];
        }

        CovarianceStructure[] structures = _template.Structures(StructuresPart(point));
        if (error > 0)
        {
            structures = [.. structures, new StructureSpec(Families.Nugget).ToStructure()];
            sills = [.. sills, error];
        }

        var standard = new CovarianceModel(
            structures.Zip(sills, (structure, sill) => structure.WithSill(sill / totalSill))
        );
        return -_likelihood.Evaluate(standard, CopulaAt(point, round: unrounded => unrounded), samples);
    }

    /// <summary>Samples that were scored with one variance, as they are under a normal marginal with another.</summary>
    private static ScoredSample[] Rescale(ScoredSample[] samples, double scoredVariance, double variance)
    {
        double factor = Math.Sqrt(scoredVariance / variance);
        ScoredSample Rescaled(ScoredSample sample)
        {
            double score = sample.Scores.Low * factor;
            return new ScoredSample(Interval.At(score), Gauss.LogDensity(score) - 0.5 * Math.Log(variance));
        }

        return Array.ConvertAll(samples, Rescaled);
    }
}
