using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// y = (x^λ − 1) / λ is normal, cut off where no positive x corresponds to it (Box and Cox 1964). A trend is added to
/// y.
/// </summary>
internal sealed class BoxCoxMarginal : Marginal
{
    /// <summary>Below this |λ|, x^λ − 1 would cancel, and its limit ln x serves.</summary>
    private const double NearZero = 1e-9;

    /// <summary>At the cut, 1 + λy is 0 up to rounding. This keeps it positive.</summary>
    private const double SmallestPower = 1e-16;

    private readonly double _lambda;
    private readonly double _mean;
    private readonly double _sd;

    /// <summary>The standardized y that are kept, and their probability.</summary>
    private readonly Interval _kept;
    private readonly double _keptMass;

    public BoxCoxMarginal(MarginalSpec spec, double shift = 0)
        : base(spec)
    {
        _lambda = spec.Values["lambda"];
        _mean = spec.Values["mean"] + shift;
        _sd = spec.Values["sd"];

        // x^λ = 1 + λy must be positive, which bounds y at −1 / λ.
        double cut = (-1 / _lambda - _mean) / _sd;
        double low = _lambda > 0 ? cut : double.NegativeInfinity;
        double high = _lambda < 0 ? cut : double.PositiveInfinity;
        _kept = new Interval(low, high);
        _keptMass = Gauss.Mass(_kept);
    }

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "boxcox",
            Keys = ["lambda", "mean", "sd"],
            PositiveKeys = ["sd"],
            Support = Support.Positive,
            Create = complete => new BoxCoxMarginal(complete),
            Starts = Starts,
        };

    public static double Transform(double value, double lambda) =>
        Math.Abs(lambda) < NearZero ? Math.Log(value) : (Math.Pow(value, lambda) - 1) / lambda;

    public override double FromScore(double score)
    {
        double below = Gauss.Cdf(_kept.Low) + _keptMass * Gauss.Cdf(score);
        double above = Gauss.Cdf(-_kept.High) + _keptMass * Gauss.Cdf(-score);
        double y = _mean + _sd * Gauss.Score(below, above);
        if (Math.Abs(_lambda) < NearZero)
            return Math.Exp(y);
        return Math.Pow(Math.Max(SmallestPower, 1 + _lambda * y), 1 / _lambda);
    }

    internal override Interval ScoresOf(double value)
    {
        if (!(value > 0))
            return Interval.At(double.NegativeInfinity);
        double standardized = Standardize(value);
        double below = Gauss.Between(_kept.Low, standardized) / _keptMass;
        double above = Gauss.Between(standardized, _kept.High) / _keptMass;
        return Interval.At(Gauss.Score(below, above));
    }

    /// <summary>The density is φ((y − mean) / sd) · x^(λ − 1) / (sd · the kept probability).</summary>
    internal override double LogDensity(double value)
    {
        if (!(value > 0 && _keptMass > 0))
            return double.NegativeInfinity;
        double logJacobian = (_lambda - 1) * Math.Log(value);
        return Gauss.LogDensity(Standardize(value)) + logJacobian - Math.Log(_sd * _keptMass);
    }

    internal override Marginal Moved(double shift) => new BoxCoxMarginal(Spec, shift);

    /// <summary>λ starts at the best of −2, −1.95, ..., 2 by the profile likelihood, which ignores the cut.</summary>
    private static Parameter[] Starts(double[] values, MarginalSpec given)
    {
        const int StepsPerUnit = 20;
        double meanLog = values.Average(Math.Log);
        double[] Transformed(double power) => Array.ConvertAll(values, value => Transform(value, power));
        double Deviance(double power) =>
            Math.Log(Descriptive.Variance(Transformed(power)) + Tiny.Value) - 2 * power * meanLog;

        IEnumerable<int> steps = Enumerable.Range(-2 * StepsPerUnit, 4 * StepsPerUnit + 1);
        double lambda = given["lambda"] ?? steps.Select(step => (double)step / StepsPerUnit).MinBy(Deviance);
        Parameter[] normal = Parameter.LocationAndScale("mean", "sd", Transformed(lambda));
        return [.. normal, new Parameter("lambda", lambda, Step: 1.0 / StepsPerUnit)];
    }

    private double Standardize(double value) => (Transform(value, _lambda) - _mean) / _sd;
}
