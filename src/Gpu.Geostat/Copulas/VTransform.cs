using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Copulas;

/// <summary>The two Gaussian values with the same rank, and the logarithm of the upper one's Jacobian over the lower one's.</summary>
internal readonly record struct Preimages(double Lower, double Upper, double LogJacobian)
{
    /// <summary>The chance of the upper branch when nothing else is known.</summary>
    public double UpperShare => 1 / (1 + Math.Exp(0.5 * (Upper * Upper - Lower * Lower) - LogJacobian));

    public double Mix(Func<double, double> function) =>
        Lower == Upper ? function(Lower) : UpperShare is var share ? (share > 0 ? share * function(Upper) : 0) + (share < 1 ? (1 - share) * function(Lower) : 0) : 0;
}

/// <summary>Y = k (G − m)^α for G ≥ m, and m − G below; its rank is U = Φ(m + (Y/k)^(1/α)) − Φ(m − Y).</summary>
internal sealed record VTransform(double M, double K, double Alpha, bool Flipped)
{
    /// <summary>Float32 cannot tell values closer to m than this apart, and the score of m itself is −∞.</summary>
    private const double Resolution = 2e-7;

    /// <summary>Beyond this a branch has no probability, and larger numbers would only spoil sums of squares.</summary>
    private const double Farthest = 60;

    public double Score(double gaussian)
    {
        double gap = Math.Max(Math.Abs(gaussian - M), Resolution);
        return (Flipped ? -1 : 1) * UnflippedScore(OfGaussian(gaussian >= M ? M + gap : M - gap));
    }

    /// <summary>A Gaussian value and its twin on the other branch.</summary>
    public Preimages OfGaussian(double gaussian) => OfLogHeight(gaussian >= M ? Math.Log(K) + Alpha * Math.Log(gaussian - M + 1e-300) : Math.Log(M - gaussian));

    public Preimages OfScore(double score)
    {
        score = Flipped ? -score : score;
        return Math.Abs(score) > 30 ? new(score < 0 ? M : -Farthest, score < 0 ? M : Farthest, 0) : OfLogHeight(Solver.Root(log => UnflippedScore(OfLogHeight(log)) - score, 0, 1));
    }

    private static double UnflippedScore(Preimages ends) => Gauss.Score(Gauss.Between(ends.Lower, ends.Upper), Gauss.Cdf(ends.Lower) + Gauss.Cdf(-ends.Upper));

    private Preimages OfLogHeight(double logY)
    {
        double logRise = (logY - Math.Log(K)) / Alpha;
        return new(Math.Max(M - Math.Exp(logY), -Farthest), Math.Min(M + Math.Exp(logRise), Farthest), logRise - logY - Math.Log(Alpha));
    }
}
