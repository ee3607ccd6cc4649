using Gpu.Geostat.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Closed forms and plain quadrature, written from their definitions.</summary>
internal static class Textbook
{
    /// <summary>No normal value lies further out, for any purpose here.</summary>
    public const double Far = 8;

    /// <summary>A unit step costs <see cref="Moments"/> at most φ(0) · half its own step of 1/2000, here in sds.</summary>
    public const double MomentsError = 3e-4;

    /// <summary>The mean and variance of f(G) for a standard normal G, by the midpoint rule, which takes any f.</summary>
    public static (double Mean, double Variance) Moments(Func<double, double> function)
    {
        const int StepsPerSd = 2000;
        double[] scores = Data.Many((int)(2 * Far * StepsPerSd), step => (step + 0.5) / StepsPerSd - Far);
        double[] values = Array.ConvertAll(scores, score => function(score));
        double MeanOf(Func<double, double> of) =>
            scores.Zip(values, (score, value) => Normal.PDF(0, 1, score) * of(value)).Sum() / StepsPerSd;
        double first = values[scores.Length / 2];
        double mean = first + MeanOf(value => value - first);
        return (mean, MeanOf(value => (value - mean) * (value - mean)));
    }

    public static double Phi(double z) => Normal.CDF(0, 1, z);

    public static double PhiInverse(double p) => Normal.InvCDF(0, 1, p);

    public static double Integral(Func<double, double> function, double from, double to) =>
        GaussLegendreRule.Integrate(function, from, to, order: 128);

    /// <summary>E f(G) for a standard normal G, in two parts, so that f may have a corner at one place.</summary>
    public static double Expectation(Func<double, double> function, double corner = 0)
    {
        double Weighted(double g) => function(g) * Normal.PDF(0, 1, g);
        return Integral(Weighted, -Far, corner) + Integral(Weighted, corner, Far);
    }

    /// <summary>
    /// The probability that each of a normal pair lies in its interval. Given the first at g, the second is normal with
    /// mean ρg and variance 1 − ρ².
    /// </summary>
    public static double GaussianBox(Interval first, Interval second, double rho)
    {
        double spread = Math.Sqrt(1 - rho * rho);
        double Below(double bound, double g) => Phi((bound - rho * g) / spread);
        double Density(double g) => Normal.PDF(0, 1, g) * (Below(second.High, g) - Below(second.Low, g));
        return Integral(Density, first.Low, first.High);
    }

    /// <summary>P(U ≤ u, V ≤ v) under the Gaussian copula.</summary>
    public static double GaussianCopula(double u, double v, double rho)
    {
        if (u == 1 || v == 1)
            return Math.Min(u, v);
        var first = new Interval(-Far, PhiInverse(u));
        var second = new Interval(double.NegativeInfinity, PhiInverse(v));
        return GaussianBox(first, second, rho);
    }

    /// <summary>Spearman's rho of a normal pair (Pearson 1907).</summary>
    public static double GaussianSpearman(double rho) => 6 / Math.PI * Math.Asin(rho / 2);

    /// <summary>P(U ≤ p, V ≤ p) for two indicators of probability p and a given odds ratio (Plackett 1965).</summary>
    public static double BothBelow(double p, double oddsRatio)
    {
        double s = 1 + 2 * p * (oddsRatio - 1);
        double root = Math.Sqrt(s * s - 4 * oddsRatio * (oddsRatio - 1) * p * p);
        return (s - root) / (2 * (oddsRatio - 1));
    }
}
