using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// The normal-score transform. The i-th smallest of n values has the score Φ⁻¹((i − ½) / n), with straight lines
/// between, so tied values keep their share. The tails stop at the data's extremes, or run linearly in probability to
/// min and max.
/// </summary>
internal sealed class EmpiricalMarginal : Marginal
{
    /// <summary>
    /// A value at min or max counts as this share of the way into the tail, so that its score is finite.
    /// </summary>
    private const double LeastTailShare = 1e-3;

    /// <summary>
    /// A quadrature respects the sharpest corners, and others evenly spread in rank. Those between are too slight to matter.
    /// </summary>
    private const int SharpestBreaks = 64;
    private const int EvenBreaks = 160;

    private readonly double[] _sorted;
    private readonly double[] _scores;
    private readonly double _least;
    private readonly double _most;

    /// <summary>The probability beyond either extreme of the data, ½ / n.</summary>
    private readonly double _tail;

    public EmpiricalMarginal(MarginalSpec spec, double[] values)
        : base(spec with { Data = values })
    {
        Require.Varied(values, fewest: 2, "An empirical marginal");
        int count = values.Length;
        _sorted = [.. values.Order()];
        _scores = Arrays.From(count, i => Gauss.Score(below: (i + 0.5) / count, above: (count - i - 0.5) / count));
        _least = spec["min"] ?? _sorted[0];
        _most = spec["max"] ?? _sorted[^1];
        _tail = 0.5 / count;
        if (_least > _sorted[0] || _most < _sorted[^1])
        {
            throw InvalidInputException.Because(
                $"The data run from {_sorted[0]} to {_sorted[^1]}, beyond the min and max of {this}. Widen them."
            );
        }
    }

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "empirical",
            Keys = ["min", "max"],
            Create = _ =>
                throw new InvalidInputException(
                    "The empirical marginal is made from samples. "
                        + "Give data, or choose a marginal such as \"lognormal(mu=0, sigma=1)\"."
                ),
            HasLocation = false,
        };

    public override IReadOnlyList<double> Data => _sorted;

    internal override IEnumerable<double> Corners => _scores;

    internal override IEnumerable<double> Breaks
    {
        get
        {
            int count = _scores.Length;
            double Bend(int datum) => Math.Abs(SlopeBefore(datum + 1) - SlopeBefore(datum));
            IEnumerable<int> sharpest = Enumerable.Range(0, count).OrderByDescending(Bend).Take(SharpestBreaks);
            int[] even = Arrays.From(EvenBreaks, step => (int)((long)step * count / EvenBreaks));
            return sharpest.Union(even).Where(datum => Bend(datum) > 0).Select(datum => _scores[datum]);
        }
    }

    public override double Cdf(double value)
    {
        if (value >= _most)
            return 1;
        return value < _least ? 0 : base.Cdf(value);
    }

    public override double FromScore(double score)
    {
        if (score < _scores[0])
            return double.Lerp(_least, _sorted[0], Gauss.Cdf(score) / _tail);
        if (score > _scores[^1])
            return double.Lerp(_most, _sorted[^1], Gauss.Cdf(-score) / _tail);
        return Sorted.Interpolate(_scores, _sorted, score);
    }

    internal override Interval ScoresOf(double value)
    {
        double count = _sorted.Length;
        int below = Sorted.CountBelow(_sorted, value);
        int upTo = Sorted.CountUpTo(_sorted, value);

        // Tied values share the whole interval of their ranks.
        if (upTo - below > 1)
            return new Interval(Gauss.Quantile(below / count), Gauss.Quantile(upTo / count));
        if (upTo == 0 && _least < _sorted[0])
            return Interval.At(TailScore((value - _least) / (_sorted[0] - _least)));
        if (below == count && _most > _sorted[^1])
            return Interval.At(-TailScore((_most - value) / (_most - _sorted[^1])));
        return Interval.At(Sorted.Interpolate(_sorted, _scores, value));
    }

    /// <summary>It has no parameters to fit, so any constant serves a likelihood.</summary>
    internal override double LogDensity(double value) => 0;

    /// <summary>The slope of the line that ends at a datum; 0 beyond the extremes.</summary>
    private double SlopeBefore(int datum)
    {
        if (datum == 0 || datum == _sorted.Length)
            return 0;
        return (_sorted[datum] - _sorted[datum - 1]) / (_scores[datum] - _scores[datum - 1]);
    }

    /// <summary>The score at a share of the way from min to the lowest datum.</summary>
    private double TailScore(double share) => Gauss.Quantile(_tail * Math.Max(LeastTailShare, share));
}
