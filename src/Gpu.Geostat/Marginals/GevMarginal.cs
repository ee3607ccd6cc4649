using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// The generalized extreme value distribution, F = exp(−t) with t = (1 + ξ z)^(−1/ξ) and z = (x − location) / scale. A
/// positive shape ξ gives a heavy upper tail.
/// </summary>
internal sealed class GevMarginal(MarginalSpec spec) : Marginal(spec)
{
    /// <summary>Below this |ξ| the formula would cancel, and Gumbel's limit t = exp(−z) serves.</summary>
    private const double NearZero = 1e-9;

    /// <summary>
    /// Below this t or 1 − F, two terms of the series that links them are more precise than the closed form.
    /// </summary>
    private const double FarTail = 1e-6;

    /// <summary>From this shape on, the variance is infinite.</summary>
    private const double HeavyShape = 0.5;

    /// <summary>
    /// From −1 down the likelihood has no maximum (Smith 1985). Above 0.3, values beyond any survey's largest would
    /// carry much of the mean and most of the variance.
    /// </summary>
    private static readonly Interval FittedShapes = new(-0.95, 0.3);

    private readonly double _location = spec.Values["location"];
    private readonly double _scale = spec.Values["scale"];
    private readonly double _shape = spec.Values["shape"];

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "gev",
            Keys = ["location", "scale", "shape"],
            OptionalKeys = [FlooredMarginal.Key],
            PositiveKeys = ["scale"],
            Support = Support.Any with { Text = "values within the bound that its shape sets" },
            Create = complete => new GevMarginal(complete),
            Starts = Starts,
        };

    internal override double LastScoreInMoments => _shape >= HeavyShape ? HeavyTailCap : double.PositiveInfinity;

    /// <summary>z = (t^−ξ − 1) / ξ, which is the Box–Cox transform of 1 / t.</summary>
    public override double FromScore(double score)
    {
        double above = Gauss.Cdf(-score);
        double t = above < FarTail ? above * (1 + above / 2) + Tiny.Value : -Math.Log(Gauss.Cdf(score) + Tiny.Value);
        return _location + _scale * BoxCoxMarginal.Transform(1 / t, _shape);
    }

    internal override Interval ScoresOf(double value)
    {
        double t = Math.Exp(LogT(value));
        double below = Math.Exp(-t);
        double above = t < FarTail ? t * (1 - t / 2) : 1 - below;
        return Interval.At(Gauss.Score(below, above));
    }

    /// <summary>The density is t^(ξ + 1) exp(−t) / scale.</summary>
    internal override double LogDensity(double value)
    {
        double logT = LogT(value);
        if (!double.IsFinite(logT))
            return double.NegativeInfinity;
        return (_shape + 1) * logT - Math.Exp(logT) - Math.Log(_scale);
    }

    /// <summary>
    /// Gumbel's moment estimates: scale = sd · √6 / π, and location = mean − Euler's constant · scale.
    /// </summary>
    private static Parameter[] Starts(double[] values, MarginalSpec given)
    {
        const double ScalePerSd = 0.78;
        const double LocationOffsetPerSd = 0.45;
        const double ShapeStep = 0.3;
        double sd = Descriptive.Sd(values);
        double location = values.Average() - LocationOffsetPerSd * sd;

        // A given shape bounds the values at scale / |ξ| from the location. This puts the bound two data ranges away.
        double scaleToHoldData = 2 * Math.Abs(given["shape"] ?? 0) * (values.Max() - values.Min());
        double scale = Math.Max(ScalePerSd * sd, scaleToHoldData);
        return
        [
            new Parameter("location", location, Step: scale),
            new Parameter("scale", scale),
            new Parameter("shape", 0, ShapeStep) { Bounds = FittedShapes },
        ];
    }

    /// <summary>It is infinite beyond the bound.</summary>
    private double LogT(double value)
    {
        double z = (value - _location) / _scale;
        if (Math.Abs(_shape) < NearZero)
            return -z;
        return -Math.Log(Math.Max(0, 1 + _shape * z)) / _shape;
    }
}
