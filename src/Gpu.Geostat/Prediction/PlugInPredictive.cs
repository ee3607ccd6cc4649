using Gpu.Geostat.Copulas;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The conditional copula times the marginal. The Gaussian value at the target is a mixture of normals, one for each
/// draw of the samples' branches and intervals; with a single one this is trans-Gaussian kriging.
/// </summary>
internal sealed class PlugInPredictive : Predictive
{
    /// <summary>Keeps standardized values finite where kriging leaves no variance.</summary>
    private const double LeastVariance = 1e-18;

    /// <summary>
    /// Means within an eighth of a standard deviation merge, which loses 0.1 % of the variance at most.
    /// </summary>
    private const int GroupsPerSd = 8;

    /// <summary>Moments are summed out to this many standard deviations, in steps this fine.</summary>
    private const int Reach = 7;
    private const int FineStepsPerSd = 16;

    /// <summary>The nodes of many components interleave, so each can take longer steps.</summary>
    private const int MostComponentsForFineSteps = 4;
    private const int CoarseStepsPerSd = 4;

    /// <summary>φ at every fine step from −Reach to Reach.</summary>
    private static readonly double[] Densities = Arrays.From(2 * Reach * FineStepsPerSd + 1, step =>
        Gauss.Density((double)step / FineStepsPerSd - Reach)
    );

    private readonly Marginal _marginal;
    private readonly Copula _copula;
    private readonly ValueTransform _values;
    private readonly Component[] _components;
    private readonly double _sd;

    /// <param name="marginal">The marginal at the target.</param>
    /// <param name="copula">The copula.</param>
    /// <param name="values">The field's map from a Gaussian value to its own.</param>
    /// <param name="means">The kriged Gaussian value for each draw.</param>
    /// <param name="variance">The kriging variance.</param>
    public PlugInPredictive(Marginal marginal, Copula copula, ValueTransform values, double[] means, double variance)
    {
        _marginal = marginal;
        _copula = copula;
        _values = values;
        _sd = Math.Sqrt(Math.Max(variance, LeastVariance));
        _components = means.Length == 1 ? [new Component(means[0], Weight: 1)] : Merge(means, _sd);
    }

    public override double Quantile(double probability) =>
        _marginal.FromScore(_copula.Transform is { } v ? ScoreUnderV(v, probability) : GaussianQuantile(probability));

    public override double Cdf(double value)
    {
        double rank = _marginal.Cdf(value);
        if (rank is 0 or 1)
            return rank;
        Interval[] pieces = _copula.Pieces(Interval.UpTo(_marginal.ScoresOf(value).High));
        return Math.Min(1, pieces.Sum(Mass));
    }

    private protected override Moments ComputeMoments()
    {
        Moments? closedForm = null;
        if (_copula.IsGaussian && _components is [var only])
            closedForm = _marginal.MomentsGiven(new Moments(only.Mean, _sd * _sd));
        return closedForm ?? SumMoments();
    }

    private static Component[] Merge(double[] means, double sd)
    {
        IEnumerable<IGrouping<double, double>> groups = means.GroupBy(mean => Math.Floor(GroupsPerSd * mean / sd));
        return [.. groups.Select(group => new Component(group.Average(), (double)group.Count() / means.Length))];
    }

    private double GaussianQuantile(double probability)
    {
        if (_components is [var only])
            return only.Mean + _sd * Gauss.Quantile(probability);
        return Roots.Near(g => Mass(Interval.UpTo(g)) - probability, guess: _components[0].Mean, step: _sd);
    }

    /// <summary>
    /// Ranks grow with the distance from the V's corner, so the search runs over its logarithm along the lower arm.
    /// </summary>
    private double ScoreUnderV(VTransform v, double probability)
    {
        double wanted = v.Flipped ? 1 - probability : probability;
        double OnLowerArm(double logDistance) => v.M - Math.Exp(logDistance);
        double Excess(double logDistance) => Mass(v.OfGaussian(OnLowerArm(logDistance)).Between) - wanted;

        return v.Score(OnLowerArm(Roots.Near(Excess, guess: 0, step: 1)));
    }

    /// <summary>The trapezoid rule across each component.</summary>
    private Moments SumMoments()
    {
        int stepsPerSd = _components.Length > MostComponentsForFineSteps ? CoarseStepsPerSd : FineStepsPerSd;
        int stride = FineStepsPerSd / stepsPerSd;
        int lastStep = Reach * stepsPerSd;
        var moments = default(WeightedMoments);
        foreach ((double mean, double weight) in _components)
        {
            for (int step = -lastStep; step <= lastStep; step++)
            {
                double gaussian = mean + _sd * step / stepsPerSd;
                double density = Densities[(step + lastStep) * stride];
                moments.Add(_values.ValueOf(_marginal, gaussian), weight * density);
            }
        }
        return moments.Result;
    }

    /// <summary>The probability that the target's Gaussian value lies in an interval.</summary>
    private double Mass(Interval piece)
    {
        double sum = 0;
        foreach ((double mean, double weight) in _components)
            sum += weight * Gauss.Mass(piece.Standardized(mean, _sd));
        return sum;
    }

    private readonly record struct Component(double Mean, double Weight);
}
