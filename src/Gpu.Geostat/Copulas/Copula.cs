using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The dependence of a field: Gaussian, or the V-transformed copula of Bárdossy and Li (2008), in which high values are
/// the better connected. Both are functions of a standard Gaussian field, whose correlation is the <c>rho</c> below.
/// </summary>
public sealed class Copula
{
    /// <summary>At a correlation of ±1 there is no density.</summary>
    private const double StrongestForDensity = 1 - 1e-12;

    private readonly Lazy<RankMoments> _moments;

    private Copula(VTransform? transform)
    {
        Transform = transform;
        _moments = new(() => new RankMoments(rank: g => Gauss.Cdf(Score(g)), corner: transform?.M ?? 0));
    }

    /// <summary>The Gaussian copula.</summary>
    public static Copula Gaussian { get; } = new(null);

    /// <summary>Whether this is <see cref="Gaussian"/>.</summary>
    public bool IsGaussian => Transform is null;

    internal VTransform? Transform { get; }

    /// <summary>
    /// The copula of Y = k (G − m)^α above m, and m − G below. Flipped, low values are the connected ones.
    /// </summary>
    public static Copula V(double m, double k = 1, double alpha = 1, bool flipped = false)
    {
        // Beyond these limits one arm of the V has no probability that float64 could hold.
        Require.Between(m, -20, 20, "m of the copula");
        Require.Positive(k, "k of the copula");
        Require.Between(k, 1e-6, 1e6, "k of the copula");
        Require.Positive(alpha, "alpha of the copula");
        Require.Between(alpha, 0.02, 50, "alpha of the copula");
        return new Copula(new VTransform(m, k, alpha, flipped));
    }

    /// <summary>Reads <c>gaussian</c> or <c>v(m=0, k=1, alpha=1, flip=0)</c>; those are the defaults.</summary>
    public static Copula Parse(string text) => CopulaSpec.Parse(text).ToCopula();

    /// <summary>P(U ≤ u, V ≤ v).</summary>
    public double Cdf(double u, double v, double rho)
    {
        RequireRanks(u, v);
        RequireCorrelation(rho);
        double box = BivariateGauss.Box(Below(Gauss.Quantile(u)), Below(Gauss.Quantile(v)), rho);

        // Flipped, that box is P(U > u, V > v).
        double probability = Transform is { Flipped: true } ? u + v - 1 + box : box;
        return Math.Clamp(probability, 0, Math.Min(u, v));
    }

    /// <summary>The density at (u, v), for |rho| below 1.</summary>
    public double Density(double u, double v, double rho)
    {
        Require.Between(rho, -StrongestForDensity, StrongestForDensity, "rho");
        RequireRanks(u, v);

        // The Gaussian copula's density, averaged over the branches of both ranks.
        Preimages first = PreimagesOf(Gauss.Quantile(u));
        Preimages second = PreimagesOf(Gauss.Quantile(v));
        return first.Mix(g => second.Mix(h => BivariateGauss.DensityRatio(g, h, rho)));
    }

    /// <summary>Spearman's rank correlation.</summary>
    public double Spearman(double rho)
    {
        RequireCorrelation(rho);
        return IsGaussian ? 6 / Math.PI * Math.Asin(rho / 2) : _moments.Value.Spearman(rho);
    }

    /// <summary>E(U + V − 1)³: positive when high values are the better connected.</summary>
    public double Asymmetry(double rho)
    {
        RequireCorrelation(rho);
        return IsGaussian ? Math.CopySign(0, rho) : _moments.Value.Asymmetry(rho);
    }

    /// <summary>The copula text.</summary>
    public override string ToString() => CopulaSpec.Of(this).ToString();

    /// <summary>The normal score of the rank that a Gaussian value maps to.</summary>
    internal double Score(double gaussian) => Transform?.Score(gaussian) ?? gaussian;

    /// <summary>The Gaussian values that map to a normal score.</summary>
    internal Preimages PreimagesOf(double score) => Transform?.OfScore(score) ?? Preimages.Only(score);

    /// <summary>All Gaussian values that map to some normal scores.</summary>
    internal IEnumerable<double> GaussianValuesOf(IEnumerable<double> scores) =>
        Transform is { } v ? scores.Select(v.OfScore).SelectMany(twins => new[] { twins.Lower, twins.Upper }) : scores;

    /// <summary>
    /// The Gaussian values whose score is at most this; for a flipped copula, those whose score is at least this.
    /// </summary>
    internal Interval Below(double score) => Transform?.OfScore(score).Between ?? Interval.UpTo(score);

    /// <summary>The one or two intervals of Gaussian values whose score lies in an interval.</summary>
    internal Interval[] Pieces(Interval scores)
    {
        if (Transform is null)
            return [scores];

        // The level sets of a V are nested, so a band of levels is one piece on either arm.
        Interval inner = Below(Transform.Flipped ? scores.High : scores.Low);
        Interval outer = Below(Transform.Flipped ? scores.Low : scores.High);
        return [new Interval(outer.Low, inner.Low), new Interval(inner.High, outer.High)];
    }

    private static void RequireRanks(double u, double v)
    {
        Require.Between(u, 0, 1, "u");
        Require.Between(v, 0, 1, "v");
    }

    private static void RequireCorrelation(double rho) => Require.Between(rho, -1, 1, "rho");
}
