using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The V of Bárdossy and Li (2008). A Gaussian value G has the height Y and the rank U:
/// <code>
/// Y = k (G − m)^α for G ≥ m, and m − G below
/// U = Φ(m + (Y / k)^(1/α)) − Φ(m − Y), or 1 minus that if flipped
/// </code>
/// </summary>
internal sealed record VTransform(double M, double K, double Alpha, bool Flipped)
{
    /// <summary>Float32 cannot tell values closer to m than this apart, and the score of m itself is −∞.</summary>
    private const double Resolution = 2e-7;

    /// <summary>Beyond this a branch has no probability, and larger numbers would only spoil sums of squares.</summary>
    private const double Farthest = 60;

    /// <summary>A normal score beyond this stands for the rank 0 or 1.</summary>
    private const double FarthestScore = 30;

    /// <summary>Below this score, the probability between two twins is lost in the rounding of Φ.</summary>
    private const double DeepestScore = -8;

    /// <summary>Φ⁻¹(U).</summary>
    public double Score(double gaussian)
    {
        double gap = Math.Max(Math.Abs(gaussian - M), Resolution);
        double score = UnflippedScore(OfGaussian(gaussian >= M ? M + gap : M - gap));
        return Flipped ? -score : score;
    }

    /// <summary>The normal score that two twins share, however near the corner they lie.</summary>
    public double ScoreOf(Preimages twins)
    {
        double score = Math.Max(UnflippedScore(twins), DeepestScore);
        return Flipped ? -score : score;
    }

    /// <summary>A Gaussian value and its twin on the other branch.</summary>
    public Preimages OfGaussian(double gaussian)
    {
        if (gaussian < M)
            return OfLogHeight(Math.Log(M - gaussian));
        return OfLogHeight(Math.Log(K) + Alpha * Math.Log(gaussian - M + Tiny.Value));
    }

    /// <summary>The inverse of <see cref="Score"/>, by a search over ln Y.</summary>
    public Preimages OfScore(double score)
    {
        double wanted = Flipped ? -score : score;
        if (wanted < -FarthestScore)
            return Preimages.Only(M);
        if (wanted > FarthestScore)
            return new Preimages(-Farthest, Farthest, LogJacobian: 0);
        double logHeight = Roots.Near(log => UnflippedScore(OfLogHeight(log)) - wanted, guess: 0, step: 1);
        return OfLogHeight(logHeight);
    }

    private static double UnflippedScore(Preimages twins)
    {
        double between = Gauss.Mass(twins.Between);
        double outside = Gauss.Cdf(twins.Lower) + Gauss.Cdf(-twins.Upper);
        return Gauss.Score(below: between, above: outside);
    }

    /// <summary>|dG / dY| is 1 on the lower arm, and (G − m) / αY on the upper one.</summary>
    public Preimages OfLogHeight(double logHeight)
    {
        double logRise = (logHeight - Math.Log(K)) / Alpha;
        double lower = Math.Max(M - Math.Exp(logHeight), -Farthest);
        double upper = Math.Min(M + Math.Exp(logRise), Farthest);
        return new Preimages(lower, upper, LogJacobian: logRise - logHeight - Math.Log(Alpha));
    }
}
