using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// The normal-score transform. The i-th smallest of n values has the score Φ⁻¹((i − ½) / n), with straight lines between,
/// so tied values keep their share. The tails stop at the data's extremes, or run linearly in probability to min and max.
/// </summary>
internal sealed class EmpiricalMarginal : Marginal
{
    private readonly double[] _sorted, _scores;
    private readonly double _least, _most, _tail;

    public EmpiricalMarginal(Term term, double[] values)
        : base(term)
    {
        Require.Varied(values, 2, "An empirical marginal");
        _sorted = [.. values.Order()];
        _scores = [.. _sorted.Select((_, i) => Gauss.Score((i + 0.5) / values.Length, (values.Length - i - 0.5) / values.Length))];
        (_least, _most, _tail) = (term["min"] ?? _sorted[0], term["max"] ?? _sorted[^1], 0.5 / values.Length);
        if (_least > _sorted[0] || _most < _sorted[^1])
            throw InvalidInputException.Because($"The data run from {_sorted[0]} to {_sorted[^1]}, beyond the min and max of {this}. Widen them.");
    }

    public override IReadOnlyList<double> Data => _sorted;

    internal override IEnumerable<double> Corners => _scores;

    public override double Cdf(double value) => value >= _most ? 1 : value < _least ? 0 : base.Cdf(value);

    public override double FromScore(double score) =>
        score < _scores[0] ? double.Lerp(_least, _sorted[0], Gauss.Cdf(score) / _tail)
        : score > _scores[^1] ? double.Lerp(_most, _sorted[^1], Gauss.Cdf(-score) / _tail)
        : Sample.Interpolate(_scores, _sorted, score);

    internal override (double Low, double High) ScoresOf(double value)
    {
        int end = Sample.CountUpTo(_sorted, value), start = Sample.CountUpTo(_sorted, Math.BitDecrement(value));
        if (end - start > 1)
            return (Gauss.Quantile((double)start / _sorted.Length), Gauss.Quantile((double)end / _sorted.Length));
        if (end == 0 && _least < _sorted[0])
            return At(Gauss.Quantile(_tail * Math.Max(1e-3, (value - _least) / (_sorted[0] - _least))));
        if (start == _sorted.Length && _most > _sorted[^1])
            return At(-Gauss.Quantile(_tail * Math.Max(1e-3, (_most - value) / (_most - _sorted[^1]))));
        return At(Sample.Interpolate(_sorted, _scores, value));
    }

    /// <summary>It has no parameters to fit, so any constant serves a likelihood.</summary>
    internal override double LogDensity(double value) => 0;
}
