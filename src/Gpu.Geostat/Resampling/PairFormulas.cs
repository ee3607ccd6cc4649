using Gpu.Geostat.Numerics;
using static Gpu.Geostat.Numerics.SmallArguments;

namespace Gpu.Geostat.Resampling;

/// <summary>The ranks of two normal variables with the correlation ρ.</summary>
internal sealed class GaussianPair(double rho) : PairFormula
{
    /// <summary>The standard deviation of one normal score, given the other.</summary>
    private readonly double _sd = Math.Sqrt(1 - rho * rho);

    public override double Cdf(double u, double v) => BivariateGauss.Cdf(Gauss.Quantile(u), Gauss.Quantile(v), rho);

    public override double LogDensity(double u, double v)
    {
        double score = Gauss.Quantile(v);
        double residual = (score - rho * Gauss.Quantile(u)) / _sd;
        return (score * score - residual * residual) / 2 - Math.Log(_sd);
    }

    public override double ConditionalCdf(double u, double v) =>
        Gauss.Cdf((Gauss.Quantile(v) - rho * Gauss.Quantile(u)) / _sd);

    public override double ConditionalInverse(double u, double probability) =>
        Gauss.Cdf(rho * Gauss.Quantile(u) + _sd * Gauss.Quantile(probability));
}

/// <summary>
/// C = S^(−1/θ) with S = u^−θ + v^−θ − 1, for θ > 0. Low values are the more dependent. The powers would overflow, so
/// all is in their logarithms a = −θ ln u and b = −θ ln v.
/// </summary>
internal sealed class ClaytonPair(double theta) : PairFormula
{
    public override double Cdf(double u, double v) => Math.Exp(-LogSum(LogPower(u), LogPower(v)) / theta);

    public override double LogDensity(double u, double v)
    {
        double a = LogPower(u);
        double b = LogPower(v);
        return LogOnePlus(theta) + (1 + 1 / theta) * (a + b) - (2 + 1 / theta) * LogSum(a, b);
    }

    public override double ConditionalCdf(double u, double v)
    {
        double a = LogPower(u);
        return Math.Exp((1 + 1 / theta) * (a - LogSum(a, LogPower(v))));
    }

    /// <summary>v^−θ = 1 + u^−θ (p^(−θ / (1 + θ)) − 1).</summary>
    public override double ConditionalInverse(double u, double probability)
    {
        double logExcess = LogPower(u) + Math.Log(ExpMinusOne(LogPower(probability) / (1 + theta)));
        double b = Math.Max(logExcess, 0) + LogOnePlus(Math.Exp(-Math.Abs(logExcess)));
        return Math.Exp(-b / theta);
    }

    /// <summary>ln S = ln(eᵃ + eᵇ − 1), with the larger term taken out.</summary>
    private static double LogSum(double a, double b)
    {
        double larger = Math.Max(a, b);
        double smaller = Math.Min(a, b);
        return larger + LogOnePlus(-Math.Exp(smaller - larger) * ExpMinusOne(-smaller));
    }

    private double LogPower(double rank) => -theta * Math.Log(rank);
}

/// <summary>
/// C = −ln(D / g(1)) / θ with g(t) = 1 − exp(−θt) and D = g(1) − g(u) g(v), for θ > 0. Both tails are alike.
/// </summary>
internal sealed class FrankPair(double theta) : PairFormula
{
    public override double Cdf(double u, double v) => Undo(G(u) * G(v) / G(1), rest: D(u, v) / G(1));

    public override double LogDensity(double u, double v) =>
        Math.Log(theta * G(1)) - theta * (u + v) - 2 * Math.Log(D(u, v));

    public override double ConditionalCdf(double u, double v) => Math.Exp(-theta * u) * G(v) / D(u, v);

    /// <summary>g(v) = p g(1) / (p + (1 − p) exp(−θu)).</summary>
    public override double ConditionalInverse(double u, double probability)
    {
        double ofU = (1 - probability) * Math.Exp(-theta * u);
        double total = probability + ofU;
        return Undo(probability * G(1) / total, rest: (probability * Math.Exp(-theta) + ofU) / total);
    }

    private double G(double t) => -ExpMinusOne(-theta * t);

    /// <summary>As a sum of positive terms, since the difference would cancel.</summary>
    private double D(double u, double v) => Math.Exp(-theta * u) * G(v) + Math.Exp(-theta * v) * G(1 - v);

    /// <summary>The t of a g(t), from that or from the rest up to 1: the smaller is the precise one.</summary>
    private double Undo(double g, double rest) => -(g < rest ? LogOnePlus(-g) : Math.Log(rest)) / theta;
}

/// <summary>
/// C = exp(−A) with A = (x^θ + y^θ)^(1/θ), x = −ln u and y = −ln v, for θ ≥ 1. High values are the more dependent.
/// </summary>
internal sealed class GumbelPair(double theta) : PairFormula
{
    /// <summary>Newton's steps end at this share of the root. They take fewer than ten from their start.</summary>
    private const double Tolerance = 1e-14;
    private const int MostSteps = 50;

    public override double Cdf(double u, double v) => Math.Exp(-Norm(-Math.Log(u), -Math.Log(v)));

    public override double LogDensity(double u, double v)
    {
        double x = -Math.Log(u);
        double y = -Math.Log(v);
        double a = Norm(x, y);
        return x + y - a + (theta - 1) * Math.Log(x * y / (a * a)) + LogOnePlus((theta - 1) / a);
    }

    public override double ConditionalCdf(double u, double v)
    {
        double x = -Math.Log(u);
        double a = Norm(x, -Math.Log(v));
        return Math.Exp(x - a) * Math.Pow(x / a, theta - 1);
    }

    /// <summary>
    /// With t = ln(A / x), this solves x (eᵗ − 1) + (θ − 1) t = −ln p. That is convex, and either term alone bounds
    /// the root from above, so Newton's method falls steadily to it.
    /// </summary>
    public override double ConditionalInverse(double u, double probability)
    {
        double x = -Math.Log(u);
        double wanted = -Math.Log(probability);
        double t = Math.Min(LogOnePlus(wanted / x), wanted / (theta - 1));
        for (int step = 0; step < MostSteps; step++)
        {
            double excess = x * ExpMinusOne(t) + (theta - 1) * t - wanted;
            double change = excess / (x * Math.Exp(t) + theta - 1);
            t -= change;
            if (change <= Tolerance * t)
                break;
        }

        // y^θ = A^θ − x^θ.
        double y = x * Math.Exp(t) * Math.Pow(-ExpMinusOne(-theta * t), 1 / theta);
        return Math.Exp(-y);
    }

    /// <summary>A, with the larger term taken out.</summary>
    private double Norm(double x, double y)
    {
        double larger = Math.Max(x, y);
        return larger * Math.Pow(1 + Math.Pow(Math.Min(x, y) / larger, theta), 1 / theta);
    }
}

/// <summary>
/// The odds ratio of the four quadrants about any point is θ. With s = 1 + (θ − 1)(u + v) and
/// R = √(s² − 4θ(θ − 1)uv), C = 2θuv / (s + R). Unlike the usual form, this holds at θ = 1.
/// </summary>
internal sealed class PlackettPair(double theta) : PairFormula
{
    private readonly double _excess = theta - 1;

    public override double Cdf(double u, double v) => 2 * theta * u * v / (S(u, v) + R(u, v));

    public override double LogDensity(double u, double v) =>
        Math.Log(theta * (1 + _excess * (u + v - 2 * u * v))) - 3 * Math.Log(R(u, v));

    public override double ConditionalCdf(double u, double v) => 0.5 - (S(u, v) - 2 * theta * v) / (2 * R(u, v));

    /// <summary>Johnson's (1987) solution, as in exercise 3.38 of Nelsen (2006).</summary>
    public override double ConditionalInverse(double u, double probability)
    {
        double a = probability * (1 - probability);
        double b = theta + a * _excess * _excess;
        double c = 2 * a * (u * theta * theta + 1 - u) + theta * (1 - 2 * a);
        double d = Math.Sqrt(theta * (theta + 4 * a * u * (1 - u) * _excess * _excess));
        return (c - (1 - 2 * probability) * d) / (2 * b);
    }

    private double S(double u, double v) => 1 + _excess * (u + v);

    private double R(double u, double v)
    {
        double s = S(u, v);
        return Math.Sqrt(s * s - 4 * theta * _excess * u * v);
    }
}
