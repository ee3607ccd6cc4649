using Gpu.Geostat.Numerics;
using MathNet.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// P(X > x) = exp(−t), with the hazard t = (x / scale)^shape. The shape 1 is the exponential law, whose scale is its
/// mean. A trend multiplies x by exp(shift), which keeps it positive.
/// </summary>
internal sealed class WeibullMarginal(MarginalSpec spec, double shape, double scale) : Marginal(spec)
{
    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "weibull",
            Keys = ["shape", "scale"],
            OptionalKeys = [ZeroMassMarginal.Key],
            PositiveKeys = ["shape", "scale"],
            Support = Support.Positive,
            Create = complete => new WeibullMarginal(complete, complete.Values["shape"], complete.Values["scale"]),
            Starts = (values, _) => LogMomentEstimates(values),
        };

    public static MarginalFamily Exponential { get; } =
        new()
        {
            Name = "exponential",
            Keys = ["mean"],
            OptionalKeys = [ZeroMassMarginal.Key],
            PositiveKeys = ["mean"],
            Support = Support.Positive,
            Create = complete => new WeibullMarginal(complete, shape: 1, scale: complete.Values["mean"]),
            Starts = (values, _) => [new Parameter("mean", values.Average())],
            WeightedBest = (values, weights) => [new Parameter("mean", Descriptive.Mean(values, weights))],
        };

    public override double FromScore(double score)
    {
        // Each tail's own probability is the precise one.
        double hazard =
            score < 0 ? -SmallArguments.LogOnePlus(-Gauss.Cdf(score)) : -Math.Log(Gauss.Cdf(-score) + Tiny.Value);
        return scale * Math.Pow(hazard, 1 / shape);
    }

    internal override Interval ScoresOf(double value)
    {
        if (!(value > 0))
            return Interval.At(double.NegativeInfinity);
        double hazard = Math.Pow(value / scale, shape);
        return Interval.At(Gauss.Score(below: -SmallArguments.ExpMinusOne(-hazard), above: Math.Exp(-hazard)));
    }

    /// <summary>The density is shape · t exp(−t) / x.</summary>
    internal override double LogDensity(double value)
    {
        if (!(value > 0))
            return double.NegativeInfinity;
        double logHazard = shape * Math.Log(value / scale);
        return Math.Log(shape / value) + logHazard - Math.Exp(logHazard);
    }

    internal override Marginal Moved(double shift) => new WeibullMarginal(Spec, shape, scale * Math.Exp(shift));

    /// <summary>ln x has the sd π / (shape √6), and its mean lies Euler's constant / shape below ln scale.</summary>
    private static Parameter[] LogMomentEstimates(double[] values)
    {
        double[] logs = Array.ConvertAll(values, Math.Log);
        double shape = Math.PI / (Math.Sqrt(6) * Descriptive.Sd(logs));
        double scale = Math.Exp(logs.Average() + Constants.EulerMascheroni / shape);
        return [new Parameter("scale", scale), new Parameter("shape", shape)];
    }
}
