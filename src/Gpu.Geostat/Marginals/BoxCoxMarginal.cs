using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// y = (x^λ − 1) / λ is normal, cut off where no positive x corresponds to it (Box and Cox 1964). Here x is the value
/// over a unit, 1 by default. A trend is added to y.
/// </summary>
internal sealed class BoxCoxMarginal : Marginal
{
    private const string UnitKey = "unit";

    /// <summary>Below this |λ|, the limit ln x serves.</summary>
    private const double NearZero = 1e-9;

    /// <summary>At the cut, 1 + λy is 0 up to rounding. This keeps it positive.</summary>
    private const double SmallestPower = 1e-16;

    /// <summary>One node in 1e15 passes this normal score.</summary>
    private const double FarthestScore = 8;

    /// <summary>A value there of this many medians adds 1e-5 of the median's square to the variance.</summary>
    private const double MostMediansAtFarthest = 1e5;

    /// <summary>With an sd of this share of its mean, y keeps ten digits of its variation.</summary>
    private const double LeastSdOverMean = 1e-6;

    /// <summary>Below 0 the mean is infinite. Only data that hardly vary would go above 10, to no effect.</summary>
    private static readonly Interval FittedPowers = new(0, 10);

    private readonly double _unit;
    private readonly double _lambda;
    private readonly double _mean;
    private readonly double _sd;

    /// <summary>The standardized y that are kept, and their probability.</summary>
    private readonly Interval _kept;
    private readonly double _keptMass;

    public BoxCoxMarginal(MarginalSpec spec, double shift = 0)
        : base(spec)
    {
        _unit = spec[UnitKey] ?? 1;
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
            OptionalKeys = [UnitKey, ZeroMassMarginal.Key],
            PositiveKeys = ["sd", UnitKey],
            SpreadKey = "sd",
            Support = Support.Positive,
            Create = complete => new BoxCoxMarginal(complete),
            Starts = Starts,
            InOwnUnit = InOwnUnit,
            InUsersUnit = InUsersUnit,
        };

    /// <summary>With λ &lt; 0, x grows without bound at the cut. That does no harm if the cut is far enough.</summary>
    internal override double LastScoreInMoments
    {
        get
        {
            if (_lambda > -NearZero)
                return double.PositiveInfinity;
            bool isHarmless =
                _kept.High > FarthestScore && FromScore(FarthestScore) < MostMediansAtFarthest * FromScore(0);
            return isHarmless ? FarthestScore : HeavyTailCap;
        }
    }

    public static double Transform(double value, double lambda) =>
        Math.Abs(lambda) < NearZero ? Math.Log(value) : SmallArguments.ExpMinusOne(lambda * Math.Log(value)) / lambda;

    public override double FromScore(double score)
    {
        double below = Gauss.Cdf(_kept.Low) + _keptMass * Gauss.Cdf(score);
        double above = Gauss.Cdf(-_kept.High) + _keptMass * Gauss.Cdf(-score);
        double y = _mean + _sd * Gauss.Score(below, above);
        if (Math.Abs(_lambda) < NearZero)
            return _unit * Math.Exp(y);
        double logPower = SmallArguments.LogOnePlus(Math.Max(SmallestPower - 1, _lambda * y));
        return _unit * Math.Exp(logPower / _lambda);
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

    /// <summary>The density is φ((y − mean) / sd) · x^(λ − 1) / (unit · sd · the kept probability).</summary>
    internal override double LogDensity(double value)
    {
        if (!(value > 0 && _keptMass > 0))
            return double.NegativeInfinity;
        double logJacobian = (_lambda - 1) * Math.Log(value / _unit) - Math.Log(_unit);
        return Gauss.LogDensity(Standardize(value)) + logJacobian - Math.Log(_sd * _keptMass);
    }

    internal override Marginal Moved(double shift) => new BoxCoxMarginal(Spec, shift);

    /// <summary>
    /// In units of the geometric mean, y's mean and sd hardly depend on λ, so the search is the same in any unit of the
    /// data. A given mean or sd is one of y in the user's unit.
    /// </summary>
    private static MarginalSpec InOwnUnit(double[] values, MarginalSpec given)
    {
        if ((given["mean"] ?? given["sd"] ?? given[UnitKey]) is not null)
            return given;
        return given.With(UnitKey, Math.Exp(values.Average(Math.Log)));
    }

    /// <summary>With a unit of 1, y becomes unit^λ · y + Transform(unit). The unit stays if that would cancel.</summary>
    private static Restated InUsersUnit(MarginalSpec fitted)
    {
        var marginal = new BoxCoxMarginal(fitted);
        double factor = Math.Pow(marginal._unit, marginal._lambda);
        double mean = factor * marginal._mean + Transform(marginal._unit, marginal._lambda);
        double sd = factor * marginal._sd;
        if (!double.IsFinite(sd) || sd < LeastSdOverMean * Math.Abs(mean))
            return new Restated(fitted, LocationFactor: 1);

        var values = new Dictionary<string, double>(fitted.Values) { ["mean"] = mean, ["sd"] = sd };
        values.Remove(UnitKey);
        return new Restated(fitted with { Values = values }, factor);
    }

    /// <summary>λ starts at the best of 0, 0.05, ..., 2 by the profile likelihood, which ignores the cut.</summary>
    private static Parameter[] Starts(double[] values, MarginalSpec given)
    {
        const int StepsPerUnit = 20;
        double[] inUnits = Vectors.Scaled(values, 1 / (given[UnitKey] ?? 1));
        double meanLog = inUnits.Average(Math.Log);
        double[] Transformed(double power) => Array.ConvertAll(inUnits, value => Transform(value, power));
        double Deviance(double power) =>
            Math.Log(Descriptive.Variance(Transformed(power)) + Tiny.Value) - 2 * power * meanLog;

        IEnumerable<int> steps = Enumerable.Range(0, 2 * StepsPerUnit + 1);
        double lambda = given["lambda"] ?? steps.Select(step => (double)step / StepsPerUnit).MinBy(Deviance);
        Parameter[] normal = Parameter.LocationAndScale("mean", "sd", Transformed(lambda));
        return [.. normal, new Parameter("lambda", lambda, Step: 1.0 / StepsPerUnit) { Bounds = FittedPowers }];
    }

    private double Standardize(double value) => (Transform(value / _unit, _lambda) - _mean) / _sd;
}
