using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// A share p of the values is exactly 0, as on dry days, and the others follow a positive marginal F:
/// <code>P(X ≤ x) = p + (1 − p) F(x)</code>
/// A trend moves F, and leaves p as it is.
/// </summary>
internal sealed class ZeroMassMarginal(Marginal positive, double share) : Marginal(positive.Spec)
{
    public const string Key = "zeros";

    /// <summary>The highest normal score that gives 0.</summary>
    private readonly double _lastZero = Gauss.Quantile(share);

    internal override IEnumerable<double> Corners => [_lastZero];

    /// <summary>Values leave 0 with an infinite slope, so the breaks crowd toward that score.</summary>
    internal override IEnumerable<double> Breaks => [_lastZero, _lastZero + 0.002, _lastZero + 0.02, _lastZero + 0.2];

    internal override double LastScoreInMoments => positive.LastScoreInMoments;

    public override double FromScore(double score)
    {
        if (score <= _lastZero)
            return 0;
        double below = Gauss.Between(_lastZero, score) / (1 - share);
        double above = Gauss.Cdf(-score) / (1 - share);
        return positive.FromScore(Gauss.Score(below, above));
    }

    internal override Interval ScoresOf(double value)
    {
        if (value <= 0)
            return Interval.UpTo(value == 0 ? _lastZero : double.NegativeInfinity);
        double amongPositive = positive.ToScore(value);
        double below = share + (1 - share) * Gauss.Cdf(amongPositive);
        double above = (1 - share) * Gauss.Cdf(-amongPositive);
        return Interval.At(Gauss.Score(below, above));
    }

    internal override double LogDensity(double value) =>
        value == 0 ? Math.Log(share) : Math.Log(1 - share) + positive.LogDensity(value);

    internal override Marginal Moved(double shift) => new ZeroMassMarginal(positive.Moved(shift), share);
}
