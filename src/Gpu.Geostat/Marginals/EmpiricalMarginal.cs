using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// The normal-score transform. The i-th smallest of n values has the score Φ⁻¹((i − ½) / n), with straight lines
/// between, so tied values keep their share. With weights, a value's rank is the middle of its own weight. The tails
/// stop at the data's extremes, or run linearly in probability to min and max.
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

    /// <summary>A smaller share of all the weight would not move a score in float32.</summary>
    private const double LeastWeightShare = 1e-9;

    private readonly double[] _sorted;
    private readonly double[]? _weights;

    /// <summary>The weight of the data before each, and at the end that of all.</summary>
    private readonly double[] _before;
    private readonly double[] _scores;
    private readonly double _least;
    private readonly double _most;

    /// <summary>The probabilities beyond the extremes of the data: ½ / n each without weights.</summary>
    private readonly double _lowTail;
    private readonly double _highTail;

    public EmpiricalMarginal(MarginalSpec spec, double[] values)
        : base(spec with { Data = values })
    {
        Require.Varied(values, fewest: 2, "An empirical marginal");
        int count = values.Length;
        if (spec.Weights is { } weights)
        {
            if (weights.Length != count || !Array.TrueForAll(weights, weight => weight > 0 && double.IsFinite(weight)))
            {
                throw InvalidInputException.Because(
                    $"An empirical marginal needs one positive weight for each of its {count} values. Fit it again."
                );
            }
            int[] order = Ranking.Order(values);
            _sorted = values.Pick(order);
            _weights = weights.Pick(order);
        }
        else
        {
            _sorted = [.. values.Order()];
        }

        _before = [0, .. Vectors.RunningSums(_weights ?? Arrays.Filled(count, 1.0))];
        double total = _before[^1];
        double Middle(int datum) => (_before[datum] + _before[datum + 1]) / 2;
        _scores = Arrays.From(count, i => Gauss.Score(below: Middle(i) / total, above: (total - Middle(i)) / total));
        _least = spec["min"] ?? _sorted[0];
        _most = spec["max"] ?? _sorted[^1];
        _lowTail = Middle(0) / total;
        _highTail = (total - Middle(count - 1)) / total;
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

    public override IReadOnlyList<double> Weights => _weights ?? [];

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

    /// <summary>
    /// The marginal of samples. Non-detects get their <see cref="StandIns"/>, and samples with no weight are left out.
    /// </summary>
    public static EmpiricalMarginal Of(MarginalSpec spec, Observations samples)
    {
        double[] values = samples.Values;
        if (samples.HasLimits)
        {
            double least = spec["min"] ?? double.NegativeInfinity;
            double most = spec["max"] ?? double.PositiveInfinity;
            double WithinBounds(double value, int i) => samples.IsMeasured(i) ? value : Math.Clamp(value, least, most);
            values = [.. new StandIns(samples).Spread().Select(WithinBounds)];
        }
        if (samples.Weights is not { } weights)
            return new EmpiricalMarginal(spec, values);

        int[] kept = [.. Ranking.Order(values).Where(i => weights[i] > LeastWeightShare * samples.Count)];
        double[] sorted = values.Pick(kept);
        double[] shared = weights.Pick(kept);

        // Tied values share their weights, so that the order of the rows is of no account.
        foreach ((int start, int end) in Sorted.Runs(sorted))
            Array.Fill(shared, Rounding.ToSixDigits(shared[start..end].Average()), start, end - start);
        return new EmpiricalMarginal(spec with { Weights = shared }, sorted);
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
            return double.Lerp(_least, _sorted[0], Gauss.Cdf(score) / _lowTail);
        if (score > _scores[^1])
            return double.Lerp(_most, _sorted[^1], Gauss.Cdf(-score) / _highTail);
        return Sorted.Interpolate(_scores, _sorted, score);
    }

    internal override Interval ScoresOf(double value)
    {
        double total = _before[^1];
        int below = Sorted.CountBelow(_sorted, value);
        int upTo = Sorted.CountUpTo(_sorted, value);

        // Tied values share the whole interval of their ranks.
        if (upTo - below > 1)
            return new Interval(Gauss.Quantile(_before[below] / total), Gauss.Quantile(_before[upTo] / total));
        if (upTo == 0 && _least < _sorted[0])
            return Interval.At(TailScore(_lowTail, (value - _least) / (_sorted[0] - _least)));
        if (below == _sorted.Length && _most > _sorted[^1])
            return Interval.At(-TailScore(_highTail, (_most - value) / (_most - _sorted[^1])));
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
    private static double TailScore(double tail, double share) =>
        Gauss.Quantile(tail * Math.Max(LeastTailShare, share));
}
