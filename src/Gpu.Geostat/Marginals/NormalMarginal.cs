using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>x = mean + sd · g, for a normal score g.</summary>
internal sealed class NormalMarginal(MarginalSpec spec) : Marginal(spec)
{
    private readonly double _mean = spec.Values["mean"];
    private readonly double _sd = spec.Values["sd"];

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "normal",
            Keys = ["mean", "sd"],
            OptionalKeys = [FlooredMarginal.Key],
            PositiveKeys = ["sd"],
            SpreadKey = "sd",
            Create = complete => new NormalMarginal(complete),
            Starts = (values, _) => Parameter.LocationAndScale("mean", "sd", values),
            WeightedBest = (values, weights) => Parameter.LocationAndScale("mean", "sd", values, weights),
        };

    /// <summary>A normal marginal whose mean may be left to a fit.</summary>
    public static MarginalSpec SpecOf(double? mean, double sd)
    {
        Dictionary<string, double> values = [];
        if (mean is { } known)
            values["mean"] = known;
        values["sd"] = sd;
        return new MarginalSpec(Family, values);
    }

    public static Marginal Of(double mean, double sd) => new NormalMarginal(SpecOf(mean, sd));

    public override double FromScore(double score) => _mean + _sd * score;

    internal override Interval ScoresOf(double value) => Interval.At(Standardize(value));

    internal override double LogDensity(double value) => Gauss.LogDensity(Standardize(value)) - Math.Log(_sd);

    internal override Moments? MomentsGiven(Moments score) => new(FromScore(score.Mean), _sd * _sd * score.Variance);

    internal override Marginal Moved(double shift) => Of(_mean + shift, _sd);

    private double Standardize(double value) => (value - _mean) / _sd;
}
