using Gpu.Geostat.Numerics;
using MathNet.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// The density (x / θ)^a exp(−x / θ) / (x Γ(a)), with shape a and scale θ. A trend multiplies x by exp(shift), which
/// keeps it positive.
/// </summary>
internal sealed class GammaMarginal(MarginalSpec spec, double logShift = 0) : Marginal(spec)
{
    /// <summary>The tails' probabilities are resolved up to this normal score.</summary>
    private const double FarthestScore = 30;

    /// <summary>A quantile whose logarithm is lower is taken as 0, before the search would underflow.</summary>
    private const double LowestLog = -600;

    /// <summary>
    /// Beyond this shape the series would take thousands of terms and lose their digits, while the cube root of x is
    /// normal to within 1e-6 (Wilson and Hilferty 1931).
    /// </summary>
    private const double NearlyNormalShape = 1e6;

    private readonly double _shape = spec.Values["shape"];
    private readonly double _scale = spec.Values["scale"];

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "gamma",
            Keys = ["shape", "scale"],
            OptionalKeys = [ZeroMassMarginal.Key],
            PositiveKeys = ["shape", "scale"],
            Support = Support.Positive,
            Create = complete => new GammaMarginal(complete),
            Starts = (values, _) => MomentEstimates(values),
        };

    /// <summary>The normal score of P(shape, x), from the tail that is the smaller.</summary>
    public static double Score(double shape, double x)
    {
        if (double.IsInfinity(x) || double.IsInfinity(shape))
            return x > shape ? double.PositiveInfinity : double.NegativeInfinity;
        if (x >= shape && x > 1)
            return -Gauss.Quantile(SpecialFunctions.GammaUpperRegularized(shape, x));

        // MathNet rounds the lower tail to 0 for tiny x, where the series' first term, x^a / Γ(a + 1), is exact.
        const double TinyArgument = 1e-12;
        if (x < TinyArgument)
            return Gauss.Quantile(Math.Exp(shape * Math.Log(x) - SpecialFunctions.GammaLn(shape + 1)));
        return Gauss.Quantile(SpecialFunctions.GammaLowerRegularized(shape, x));
    }

    /// <summary>Solves for ln(x / θ), whose standard deviation is about 1 / √a.</summary>
    public override double FromScore(double score)
    {
        double guess = GuessLogQuantile(score);
        if (guess < LowestLog)
            return 0;
        if (_shape > NearlyNormalShape)
            return _shape * _scale * Math.Pow(CubeRootAt(score), 3) * Math.Exp(logShift);
        double wanted = Math.Clamp(score, -FarthestScore, FarthestScore);
        double logQuantile = Roots.Near(
            log => Score(_shape, Math.Exp(log)) - wanted,
            guess,
            step: 0.1 / Math.Sqrt(_shape)
        );
        return _scale * Math.Exp(logQuantile) * Math.Exp(logShift);
    }

    internal override Interval ScoresOf(double value)
    {
        double x = WithoutTrend(value);
        if (!(x > 0))
            return Interval.At(double.NegativeInfinity);
        if (_shape > NearlyNormalShape)
            return Interval.At(3 * Math.Sqrt(_shape) * (Math.Cbrt(x / _scale / _shape) - CubeRootAt(score: 0)));
        return Interval.At(Score(_shape, x / _scale));
    }

    internal override double LogDensity(double value)
    {
        double x = WithoutTrend(value);
        if (!(x > 0))
            return double.NegativeInfinity;
        double scaled = x / _scale;
        if (_shape > NearlyNormalShape)
        {
            // The score grows by √a · ∛(x / aθ) per unit of ln x.
            double slope = Math.Sqrt(_shape) * Math.Cbrt(scaled / _shape);
            return Gauss.LogDensity(ToScore(value)) + Math.Log(slope / value);
        }
        return _shape * Math.Log(scaled) - scaled - Math.Log(x) - SpecialFunctions.GammaLn(_shape) - logShift;
    }

    internal override Marginal Moved(double shift) => shift == 0 ? this : new GammaMarginal(Spec, logShift + shift);

    /// <summary>The mean is aθ, and the variance aθ².</summary>
    private static Parameter[] MomentEstimates(double[] values)
    {
        double mean = values.Average();
        double variance = Descriptive.Variance(values);
        return [new Parameter("scale", variance / mean), new Parameter("shape", mean * mean / variance)];
    }

    private double WithoutTrend(double value) => value * Math.Exp(-logShift);

    /// <summary>Wilson and Hilferty's normal approximation of ∛(x / aθ).</summary>
    private double CubeRootAt(double score) => 1 - 1 / (9 * _shape) + score / (3 * Math.Sqrt(_shape));

    private double GuessLogQuantile(double score)
    {
        // The cube root is nearly normal, unless it comes near 0.
        const double SmallestCubeRoot = 0.3;
        double cubeRoot = CubeRootAt(score);
        if (cubeRoot > SmallestCubeRoot)
            return Math.Log(_shape) + 3 * Math.Log(cubeRoot);

        // There the lower tail is the power law x^a / Γ(a + 1).
        double logProbability = Math.Log(Gauss.Cdf(score) + Tiny.Value);
        return (logProbability + SpecialFunctions.GammaLn(_shape + 1)) / _shape;
    }
}
