using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// A density ∝ x^−exponent from min up to max, which is infinite unless it is given. In y = ln(x / min) that is
/// ∝ exp(−rate · y) with rate = exponent − 1, so every probability is a ratio of two <see cref="MassUpTo"/>.
/// </summary>
internal sealed class PowerLawMarginal : Marginal
{
    public const string Exponent = "exponent";
    public const string Min = "min";
    public const string Max = "max";

    /// <summary>
    /// With no upper bound, the mean is finite only above the one exponent, and the variance above the other.
    /// </summary>
    public const double ExponentOfInfiniteMean = 2;
    private const double ExponentOfInfiniteVariance = 3;

    /// <summary>A fit with no upper bound keeps this far above the exponent at which the mean is infinite.</summary>
    public static readonly Interval UnboundedExponents = new(ExponentOfInfiniteMean + 0.05, 100);

    private readonly double _min;
    private readonly double _max;
    private readonly double _rate;

    /// <summary>ln(max / min), and the mass up to there.</summary>
    private readonly double _span;
    private readonly double _total;

    private PowerLawMarginal(MarginalSpec spec)
        : base(spec)
    {
        _min = spec.Values[Min];
        _max = spec[Max] ?? double.PositiveInfinity;
        _rate = spec.Values[Exponent] - 1;
        if (!(_max > _min))
            throw new InvalidInputException($"The max of {spec} is not above its min. Give a larger one.");
        if (spec[Max] is null && spec.Values[Exponent] <= ExponentOfInfiniteMean)
        {
            throw new InvalidInputException(
                $"{spec} has no finite mean, since it has no upper bound and its exponent is not above 2. "
                    + "Give an upper bound as max=, or a larger exponent. The exponent is that of the density: "
                    + "1 more than that of the cumulative count."
            );
        }

        _span = Math.Log(_max / _min);
        _total = MassUpTo(_span, _rate);
        if (!double.IsFinite(_total))
            throw new InvalidInputException($"All of {spec} lies at its max. Give an exponent nearer to 0.");
    }

    /// <summary>It has no location, since a trend that moved its bounds would leave samples outside them.</summary>
    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "powerlaw",
            Keys = [Exponent, Min],
            OptionalKeys = [Max, ZeroMassMarginal.Key],
            PositiveKeys = [Min, Max],
            Support = Support.Positive with { Text = "positive values from its min to its max" },
            Create = complete => new PowerLawMarginal(complete),
            WithBounds = WithBoundsAround,
            Starts = Starts,
            HasLocation = false,
        };

    internal override double LastScoreInMoments =>
        double.IsInfinity(_max) && _rate + 1 <= ExponentOfInfiniteVariance ? HeavyTailCap : double.PositiveInfinity;

    /// <summary>∫ exp(−rate · t) dt from 0 to y.</summary>
    public static double MassUpTo(double y, double rate) =>
        rate == 0 ? y : -SmallArguments.ExpMinusOne(-rate * y) / rate;

    public override double FromScore(double score)
    {
        // exp(−rate · y) runs in a straight line with the probability, from 1 to its value at max.
        double below = Gauss.Cdf(score);
        double fallen = _rate * _total * below;
        double y;
        if (_rate == 0)
            y = below * _span;
        else if (fallen < 0.5)
            y = -SmallArguments.LogOnePlus(-fallen) / _rate;
        else
            y = -Math.Log(Math.Exp(-_rate * _span) + _rate * _total * Gauss.Cdf(-score) + Tiny.Value) / _rate;
        return Math.Clamp(_min * Math.Exp(y), _min, _max);
    }

    internal override Interval ScoresOf(double value)
    {
        if (value < _min)
            return Interval.At(double.NegativeInfinity);
        if (value > _max || double.IsInfinity(value))
            return Interval.At(double.PositiveInfinity);

        // A sample on a bound that was given is no outlier, so it gets the score ∓6 and not ∓37.
        const double LeastTail = 1e-9;
        double y = Math.Log(value / _min);
        double below = MassUpTo(y, _rate) / _total;
        double above = Math.Exp(-_rate * y) * MassUpTo(Math.Max(0, _span - y), _rate) / _total;
        return Interval.At(Gauss.Score(value == _min ? LeastTail : below, value == _max ? LeastTail : above));
    }

    public override double Cdf(double value)
    {
        if (value <= _min)
            return 0;
        return value >= _max ? 1 : base.Cdf(value);
    }

    internal override double LogDensity(double value)
    {
        if (value < _min || value > _max)
            return double.NegativeInfinity;
        return -_rate * Math.Log(value / _min) - Math.Log(value * _total);
    }

    /// <summary>
    /// The likeliest bounds are the extreme samples, which would then have the probabilities 0 and 1. So each bound
    /// lies one mean gap farther out, on the scale x^−rate where samples are uniform. Beside non-detects, the lower one
    /// is left to the search, and the upper one is left out.
    /// </summary>
    private static MarginalSpec WithBoundsAround(double[] values, Observations samples, MarginalSpec given)
    {
        bool HasLimits(Censoring side) => Enumerable.Range(0, samples.Count).Any(i => samples.LimitOf(i) == side);

        // The measured values alone are a sample of the law between their own extremes.
        if (samples.HasLimits)
            values = Array.FindAll(samples.Measured, value => value > 0);
        double least = values.Min();
        double most = values.Max();
        double span = Math.Log(most / least);
        double rate = given[Exponent] - 1 ?? LikeliestRate(values.Average(value => Math.Log(value / least)), span);
        double meanGap = MassUpTo(span, rate) / (values.Length - 1);

        // The step in y that holds a mass. Where the law has no such mass left, the step halves x^−rate instead.
        static double StepOf(double mass, double rate) =>
            rate == 0 ? mass : -SmallArguments.LogOnePlus(-Math.Min(0.5, rate * mass)) / rate;

        MarginalSpec bounded = given;
        if (given[Min] is null && !HasLimits(Censoring.Below) && samples.DetectionLimit is null)
        {
            double min = least * Math.Exp(-StepOf(meanGap, -rate));
            bounded = bounded.With(Min, Rounding.ToSixDigits(min) < least ? Rounding.ToSixDigits(min) : min);
        }
        if (given[Max] is null && !HasLimits(Censoring.Above))
        {
            double max = most * Math.Exp(StepOf(meanGap * Math.Exp(rate * span), rate));
            bounded = bounded.With(Max, Rounding.ToSixDigits(max) > most ? Rounding.ToSixDigits(max) : max);
        }
        return bounded;
    }

    /// <summary>Solves mean y = 1 / rate − span / (exp(rate · span) − 1), in units of the span.</summary>
    private static double LikeliestRate(double meanY, double span)
    {
        // Nearer to 0 the two terms would cancel, and the series' first two serve.
        const double NearZero = 1e-4;
        static double MeanAt(double rate) =>
            Math.Abs(rate) < NearZero ? 0.5 - rate / 12 : 1 / rate - 1 / SmallArguments.ExpMinusOne(rate);

        return Roots.Near(rate => meanY / span - MeanAt(rate), guess: 0, step: 1) / span;
    }

    private static Parameter[] Starts(double[] values, MarginalSpec given)
    {
        const double ExponentStep = 0.5;
        double least = values.Min();
        double meanY = values.Average(value => Math.Log(value / least));
        var min = new Parameter(Min, least * Math.Exp(-meanY / 2));
        if (given[Max] is null)
        {
            double hills = Math.Clamp(1 + 1 / meanY, UnboundedExponents.Low + ExponentStep, UnboundedExponents.High);
            return [min, new Parameter(Exponent, hills, ExponentStep) { Bounds = UnboundedExponents }];
        }

        double span = Math.Log(values.Max() / least);
        return [min, new Parameter(Exponent, 1 + LikeliestRate(meanY, span), Step: Math.Max(ExponentStep, 1 / span))];
    }
}
