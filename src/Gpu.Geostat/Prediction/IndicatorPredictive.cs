using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// A distribution of the rank, as a broken line through (threshold, kriged indicator), carried to values by the
/// marginal. The density of its normal score is φ times that line's slope.
/// </summary>
internal sealed class IndicatorPredictive : Predictive, ILatentDensity
{
    /// <summary>Ranks stay this far inside (0, 1), where an unbounded marginal has finite values.</summary>
    private const double RankMargin = 1e-9;

    private readonly Marginal _marginal;
    private readonly MomentRule _rule;
    private readonly double[] _ranks;
    private readonly double[] _probabilities;

    /// <summary>Kriged indicators need not ascend; as in GSLIB, an upward and a downward pass are averaged.</summary>
    public IndicatorPredictive(Marginal marginal, MomentRule rule, double[] thresholds, double[] kriged)
    {
        double[] upward = Array.ConvertAll(kriged, probability => Math.Clamp(probability, 0, 1));
        double[] downward = [.. upward];
        for (int i = 1; i < upward.Length; i++)
            upward[i] = Math.Max(upward[i], upward[i - 1]);
        for (int i = downward.Length - 2; i >= 0; i--)
            downward[i] = Math.Min(downward[i], downward[i + 1]);

        _marginal = marginal;
        _rule = rule;
        _ranks = [0, .. thresholds, 1];
        _probabilities = [0, .. upward.Zip(downward, (up, down) => (up + down) / 2), 1];
        Breaks = Array.ConvertAll(thresholds, Gauss.Quantile);
    }

    public double Sd => 1;

    public double[] Breaks { get; }

    public override double Quantile(double probability)
    {
        double rank = Sorted.Interpolate(_probabilities, _ranks, Require.Between(probability, 0, 1, "The probability"));
        return _marginal.Quantile(Math.Clamp(rank, RankMargin, 1 - RankMargin));
    }

    public override double Cdf(double value) => Sorted.Interpolate(_ranks, _probabilities, _marginal.Cdf(value));

    public double At(double gaussian)
    {
        int piece = Sorted.CountUpTo(Breaks, gaussian);
        double slope = (_probabilities[piece + 1] - _probabilities[piece]) / (_ranks[piece + 1] - _ranks[piece]);
        return slope * Gauss.Density(gaussian);
    }

    public List<Interval> Spans(double reach) => [new Interval(-reach, reach)];

    internal override Predictive Measured(double errorVariance) =>
        throw new InvalidOperationException("Indicator kriging refuses a measurement error.");

    private protected override Moments ComputeMoments() => _rule.Integrate(_marginal, this);
}
