using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The dependence of a field: Gaussian, or the V-transformed copula of Bárdossy and Li (2008), in which high values are
/// the better connected. Both are functions of a standard Gaussian field, whose correlation is the <c>rho</c> below.
/// </summary>
public sealed class Copula
{
    internal const string Example = "\"v(m=0, k=1, alpha=1)\" or gaussian";

    private readonly Lazy<RankMoments> _moments;

    private Copula(VTransform? transform)
    {
        Transform = transform;
        _moments = new(() => new RankMoments(g => Gauss.Cdf(Score(g)), transform?.M ?? 0));
    }

    /// <summary>The Gaussian copula.</summary>
    public static Copula Gaussian { get; } = new(null);

    /// <summary>Whether this is <see cref="Gaussian"/>.</summary>
    public bool IsGaussian => Transform is null;

    internal VTransform? Transform { get; }

    /// <summary>The copula of Y = k (G − m)^α above m, and m − G below. Flipped, low values are the connected ones.</summary>
    public static Copula V(double m, double k = 1, double alpha = 1, bool flipped = false) => new(new VTransform(
        Require.Between(m, -20, 20, "m of the copula"),
        Require.Between(Require.Positive(k, "k of the copula"), 1e-6, 1e6, "k of the copula"),
        Require.Between(Require.Positive(alpha, "alpha of the copula"), 0.02, 50, "alpha of the copula"),
        flipped));

    /// <summary>Reads <c>gaussian</c> or <c>v(m=0, k=1, alpha=1, flip=0)</c>; those are the defaults.</summary>
    public static Copula Parse(string text) => From(Read(text));

    /// <summary>P(U ≤ u, V ≤ v).</summary>
    public double Cdf(double u, double v, double rho)
    {
        Check(rho, u, v);
        double box = BivariateGauss.Box(Below(Gauss.Quantile(u)), Below(Gauss.Quantile(v)), rho);
        return Math.Clamp(Transform is { Flipped: true } ? u + v - 1 + box : box, 0, Math.Min(u, v));
    }

    /// <summary>The density at (u, v), for |rho| below 1.</summary>
    public double Density(double u, double v, double rho)
    {
        Check(Require.Between(rho, -1 + 1e-12, 1 - 1e-12, "rho"), u, v);
        Preimages a = PreimagesOf(Gauss.Quantile(u)), b = PreimagesOf(Gauss.Quantile(v));
        return a.Mix(g => b.Mix(h => BivariateGauss.DensityRatio(g, h, rho)));
    }

    /// <summary>Spearman's rank correlation.</summary>
    public double Spearman(double rho) => IsGaussian ? 6 / Math.PI * Math.Asin(Check(rho) / 2) : _moments.Value.Spearman(Check(rho));

    /// <summary>E(U + V − 1)³: positive when high values are the better connected.</summary>
    public double Asymmetry(double rho) => IsGaussian ? 0 * Check(rho) : _moments.Value.Asymmetry(Check(rho));

    /// <summary>The copula text.</summary>
    public override string ToString() =>
        Transform is { } v ? Term.Format("v", ("m", v.M), ("k", v.K), ("alpha", v.Alpha), ("flip", v.Flipped ? 1 : null)) : "gaussian";

    internal static Term Read(string text)
    {
        var term = Term.Parse(text, Example);
        term.AllowOnly(term.Name switch
        {
            "gaussian" => [],
            "v" => ["m", "k", "alpha", "flip"],
            _ => throw Spelling.Unknown("There is no copula", term.Name, ["gaussian", "v"]),
        });
        return term["flip"] is null or 0 or 1 ? term : throw new InvalidInputException("flip of the copula is 0 or 1.");
    }

    internal static Copula From(Term term) => term.Name == "v" ? V(term["m"] ?? 0, term["k"] ?? 1, term["alpha"] ?? 1, term["flip"] == 1) : Gaussian;

    /// <summary>The normal score of the rank that a Gaussian value maps to.</summary>
    internal double Score(double gaussian) => Transform?.Score(gaussian) ?? gaussian;

    internal Preimages PreimagesOf(double score) => Transform?.OfScore(score) ?? new(score, score, 0);

    /// <summary>The Gaussian values whose score is at most this; for a flipped copula, those whose score is at least this.</summary>
    internal (double Low, double High) Below(double score) => Transform?.OfScore(score) is { } ends ? (ends.Lower, ends.Upper) : (double.NegativeInfinity, score);

    /// <summary>The one or two intervals of Gaussian values whose score lies in an interval.</summary>
    internal (double Low, double High)[] Pieces(double lowScore, double highScore)
    {
        if (Transform is null)
            return [(lowScore, highScore)];
        var (inner, outer) = Transform.Flipped ? (Below(highScore), Below(lowScore)) : (Below(lowScore), Below(highScore));
        return [(outer.Low, inner.Low), (inner.High, outer.High)];
    }

    private static double Check(double rho, double u = 0, double v = 0)
    {
        Require.Between(u, 0, 1, "u");
        Require.Between(v, 0, 1, "v");
        return Require.Between(rho, -1, 1, "rho");
    }
}
