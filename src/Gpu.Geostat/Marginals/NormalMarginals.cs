using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Marginals;

internal sealed class NormalMarginal(Term term) : Marginal(term)
{
    private readonly double _mean = term.Values["mean"], _sd = term.Values["sd"];

    public static Marginal Of(double mean, double sd) => new NormalMarginal(new("normal", new() { ["mean"] = mean, ["sd"] = sd }));

    public override double FromScore(double score) => _mean + _sd * score;

    internal override (double Low, double High) ScoresOf(double value) => At((value - _mean) / _sd);

    internal override double LogDensity(double value) => Gauss.LogDensity((value - _mean) / _sd) - Math.Log(_sd);

    internal override (double Mean, double Variance)? Moments(double scoreMean, double scoreVariance) => (FromScore(scoreMean), _sd * _sd * scoreVariance);

    internal override Marginal Moved(double shift) => Of(_mean + shift, _sd);
}

internal sealed class LognormalMarginal(Term term, double logShift = 0) : Marginal(term)
{
    private readonly double _mu = term.Values["mu"] + logShift, _sigma = term.Values["sigma"];

    public override double FromScore(double score) => Math.Exp(_mu + _sigma * score);

    internal override (double Low, double High) ScoresOf(double value) => At(value > 0 ? (Math.Log(value) - _mu) / _sigma : double.NegativeInfinity);

    internal override double LogDensity(double value) => value > 0 ? Gauss.LogDensity(ToScore(value)) - Math.Log(_sigma * value) : double.NegativeInfinity;

    internal override (double Mean, double Variance)? Moments(double scoreMean, double scoreVariance)
    {
        double spread = _sigma * _sigma * scoreVariance, mean = FromScore(scoreMean) * Math.Exp(spread / 2);
        return (mean, mean * mean * (Math.Exp(spread) - 1));
    }

    internal override double Move(double value, double shift) => value * Math.Exp(shift);

    internal override Marginal Moved(double shift) => new LognormalMarginal(Term, logShift + shift);
}

/// <summary>(x^λ − 1) / λ is normal, cut off where no positive x corresponds to it.</summary>
internal sealed class BoxCoxMarginal : Marginal
{
    private readonly double _lambda, _mean, _sd, _low, _high, _mass;

    public BoxCoxMarginal(Term term, double shift = 0)
        : base(term)
    {
        (_lambda, _mean, _sd) = (term.Values["lambda"], term.Values["mean"] + shift, term.Values["sd"]);
        double border = (-1 / _lambda - _mean) / _sd;
        (_low, _high) = (_lambda > 0 ? border : double.NegativeInfinity, _lambda < 0 ? border : double.PositiveInfinity);
        _mass = Gauss.Between(_low, _high);
    }

    public static double Transform(double value, double lambda) => Math.Abs(lambda) < 1e-9 ? Math.Log(value) : (Math.Pow(value, lambda) - 1) / lambda;

    public override double FromScore(double score)
    {
        double normal = _mean + _sd * Gauss.Score(Gauss.Cdf(_low) + _mass * Gauss.Cdf(score), Gauss.Cdf(-_high) + _mass * Gauss.Cdf(-score));
        return Math.Abs(_lambda) < 1e-9 ? Math.Exp(normal) : Math.Pow(Math.Max(1e-16, 1 + _lambda * normal), 1 / _lambda);
    }

    internal override (double Low, double High) ScoresOf(double value) =>
        At(value > 0 ? Gauss.Score(Gauss.Between(_low, Standardize(value)) / _mass, Gauss.Between(Standardize(value), _high) / _mass) : double.NegativeInfinity);

    internal override double LogDensity(double value) =>
        value > 0 && _mass > 0 ? Gauss.LogDensity(Standardize(value)) + (_lambda - 1) * Math.Log(value) - Math.Log(_sd * _mass) : double.NegativeInfinity;

    internal override Marginal Moved(double shift) => new BoxCoxMarginal(Term, shift);

    private double Standardize(double value) => (Transform(value, _lambda) - _mean) / _sd;
}
