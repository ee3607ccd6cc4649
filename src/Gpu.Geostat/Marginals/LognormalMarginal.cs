using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>x = exp(μ + σ g), for a normal score g. A trend is added to μ.</summary>
internal sealed class LognormalMarginal(MarginalSpec spec, double logShift = 0) : Marginal(spec)
{
    private readonly double _mu = spec.Values["mu"] + logShift;
    private readonly double _sigma = spec.Values["sigma"];

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "lognormal",
            Keys = ["mu", "sigma"],
            OptionalKeys = [ZeroMassMarginal.Key],
            PositiveKeys = ["sigma"],
            SpreadKey = "sigma",
            Support = Support.Positive,
            Create = complete => new LognormalMarginal(complete),
            Starts = (values, _) => Parameter.LocationAndScale("mu", "sigma", Array.ConvertAll(values, Math.Log)),
            WeightedBest = (values, weights) =>
                Parameter.LocationAndScale("mu", "sigma", Array.ConvertAll(values, Math.Log), weights),
        };

    public override double FromScore(double score) => Math.Exp(_mu + _sigma * score);

    internal override Interval ScoresOf(double value) =>
        Interval.At(value > 0 ? (Math.Log(value) - _mu) / _sigma : double.NegativeInfinity);

    /// <summary>The density is φ(g) / σx.</summary>
    internal override double LogDensity(double value) =>
        value > 0 ? Gauss.LogDensity(ToScore(value)) - Math.Log(_sigma * value) : double.NegativeInfinity;

    /// <summary>
    /// If ln x has the variance s², then mean = median · exp(s² / 2), and variance = mean² (exp(s²) − 1).
    /// </summary>
    internal override Moments? MomentsGiven(Moments score)
    {
        double logVariance = _sigma * _sigma * score.Variance;
        double median = FromScore(score.Mean);
        double mean = median * Math.Exp(logVariance / 2);
        return new Moments(mean, mean * mean * SmallArguments.ExpMinusOne(logVariance));
    }

    internal override Marginal Moved(double shift) => new LognormalMarginal(Spec, logShift + shift);
}
