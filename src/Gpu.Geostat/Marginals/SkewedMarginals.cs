using Gpu.Geostat.Basics;
using MathNet.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>A trend multiplies the scale by exp(shift), which keeps values positive.</summary>
internal sealed class GammaMarginal(Term term) : Marginal(term)
{
    private readonly double _shape = term.Values["shape"], _scale = term.Values["scale"];

    public override double FromScore(double score)
    {
        // Wilson and Hilferty's cube, or the power law of the lower tail.
        double root = 1 - 1 / (9 * _shape) + score / (3 * Math.Sqrt(_shape));
        double guess = root > 0.3 ? Math.Log(_shape) + 3 * Math.Log(root) : (Math.Log(Gauss.Cdf(score) + 1e-300) + SpecialFunctions.GammaLn(_shape + 1)) / _shape;
        return guess < -600 ? 0 : _scale * Math.Exp(Solver.Root(log => Score(_shape, Math.Exp(log)) - Math.Clamp(score, -30, 30), guess, 0.1 / Math.Sqrt(_shape)));
    }

    /// <summary>The normal score of P(shape, x), from the tail that is the smaller.</summary>
    internal static double Score(double shape, double x)
    {
        if (x >= shape && x > 1)
            return -Gauss.Quantile(SpecialFunctions.GammaUpperRegularized(shape, x));
        // MathNet rounds the lower tail to 0 for tiny x, where the first term of the series is exact.
        return Gauss.Quantile(x < 1e-12 ? Math.Exp(shape * Math.Log(x) - SpecialFunctions.GammaLn(shape + 1)) : SpecialFunctions.GammaLowerRegularized(shape, x));
    }

    internal override (double Low, double High) ScoresOf(double value) => At(value > 0 ? Score(_shape, value / _scale) : double.NegativeInfinity);

    internal override double LogDensity(double value) =>
        value > 0 ? _shape * Math.Log(value / _scale) - value / _scale - Math.Log(value) - SpecialFunctions.GammaLn(_shape) : double.NegativeInfinity;

    internal override double Move(double value, double shift) => value * Math.Exp(shift);

    internal override double LogSlope(double value, double shift) => shift;
}

/// <summary>The generalized extreme value distribution, exp(−t) with t = (1 + ξ z)^(−1/ξ). A positive shape ξ gives a heavy upper tail.</summary>
internal sealed class GevMarginal(Term term) : Marginal(term)
{
    private readonly double _location = term.Values["location"], _scale = term.Values["scale"], _shape = term.Values["shape"];

    public override double FromScore(double score)
    {
        double above = Gauss.Cdf(-score), t = above < 1e-6 ? above * (1 + above / 2) + 1e-300 : -Math.Log(Gauss.Cdf(score) + 1e-300);
        return _location + _scale * BoxCoxMarginal.Transform(1 / t, _shape);
    }

    internal override (double Low, double High) ScoresOf(double value)
    {
        double t = Math.Exp(LogT(value));
        return At(Gauss.Score(Math.Exp(-t), t < 1e-6 ? t * (1 - t / 2) : 1 - Math.Exp(-t)));
    }

    internal override double LogDensity(double value) =>
        LogT(value) is var log && double.IsFinite(log) ? (_shape + 1) * log - Math.Exp(log) - Math.Log(_scale) : double.NegativeInfinity;

    private double LogT(double value)
    {
        double z = (value - _location) / _scale;
        return Math.Abs(_shape) < 1e-9 ? -z : -Math.Log(Math.Max(0, 1 + _shape * z)) / _shape;
    }
}

/// <summary>Counts. A trend multiplies the mean by exp(shift).</summary>
internal sealed class PoissonMarginal(Term term, double logShift = 0) : Marginal(term)
{
    /// <summary>Float32 results hold whole numbers up to 1.6e7.</summary>
    private readonly double _mean = Require.Between(term.Values["mean"], 0, 1e7, "The mean of poisson") * Math.Exp(logShift);

    internal override bool IsDiscrete => true;

    public override double FromScore(double score)
    {
        score = Math.Min(score, 30);
        double count = Math.Max(0, Math.Floor(_mean + Math.Sqrt(_mean) * score + (score > 0 ? (score * score + 2) / 6 : 0)));
        while (count > 0 && UpperScore(count - 1) >= score)
            count--;
        while (UpperScore(count) < score)
            count++;
        return count;
    }

    internal override (double Low, double High) ScoresOf(double value) => (UpperScore(Math.Ceiling(value) - 1), UpperScore(Math.Floor(value)));

    internal override double LogDensity(double value) =>
        value >= 0 && double.IsInteger(value) ? value * Math.Log(_mean) - _mean - SpecialFunctions.GammaLn(value + 1) : double.NegativeInfinity;

    internal override Marginal Moved(double shift) => new PoissonMarginal(Term, shift);

    private double UpperScore(double count) => count < 0 ? double.NegativeInfinity : -GammaMarginal.Score(count + 1, _mean);
}

/// <summary>Uniform on (0, 1): the copula's own scale.</summary>
internal sealed class UniformMarginal(Term term) : Marginal(term)
{
    public override double Cdf(double value) => Math.Clamp(value, 0, 1);

    public override double FromScore(double score) => Gauss.Cdf(score);

    internal override (double Low, double High) ScoresOf(double value) => At(Gauss.Quantile(Math.Clamp(value, 1e-9, 1 - 1e-9)));

    internal override double LogDensity(double value) => value is >= 0 and <= 1 ? 0 : double.NegativeInfinity;
}
