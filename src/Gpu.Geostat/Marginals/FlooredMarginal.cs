using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// max(X, floor) for an unbounded marginal (Tobin 1958): all its probability below the floor lies on it. A trend moves
/// X, and with it that probability.
/// </summary>
internal sealed class FlooredMarginal(Marginal unbounded, double floor, MarginalSpec spec) : Marginal(spec)
{
    public const string Key = "min";

    internal override IEnumerable<double> Corners => [unbounded.ToScore(floor)];

    internal override double LastScoreInMoments => unbounded.LastScoreInMoments;

    public override double FromScore(double score) => Math.Max(floor, unbounded.FromScore(score));

    internal override Interval ScoresOf(double value)
    {
        if (value > floor)
            return unbounded.ScoresOf(value);
        return Interval.UpTo(value == floor ? unbounded.ToScore(floor) : double.NegativeInfinity);
    }

    internal override double LogDensity(double value) =>
        value > floor ? unbounded.LogDensity(value) : Math.Log(Cdf(value));

    internal override Marginal Moved(double shift) => new FlooredMarginal(unbounded.Moved(shift), floor, Spec);
}
