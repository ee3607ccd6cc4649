using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// A copula as it was asked for: Gaussian, or a V whose null parameters a fit or their defaults fill.
/// </summary>
internal sealed record CopulaSpec(
    bool IsV,
    double? M = null,
    double? K = null,
    double? Alpha = null,
    bool? Flipped = null
)
{
    private const string Example = "\"v(m=0, k=1, alpha=1)\" or gaussian";

    public static CopulaSpec Gaussian { get; } = new(IsV: false);

    public static CopulaSpec Parse(string text)
    {
        var term = Term.Parse(text, Example);
        if (term.Name == "gaussian")
        {
            term.AllowOnly();
            return Gaussian;
        }
        if (term.Name != "v")
            throw Spelling.Unknown("There is no copula", term.Name, ["gaussian", "v"]);

        term.AllowOnly("m", "k", "alpha", "flip");
        if (term["flip"] is not (null or 0 or 1))
            throw new InvalidInputException("flip of the copula is 0 or 1.");
        bool? flipped = term["flip"] is { } flip ? flip == 1 : null;
        return new CopulaSpec(IsV: true, term["m"], term["k"], term["alpha"], flipped);
    }

    public static CopulaSpec Of(Copula copula)
    {
        if (copula.Transform is not { } v)
            return Gaussian;
        return new CopulaSpec(IsV: true, v.M, v.K, v.Alpha, v.Flipped ? true : null);
    }

    public Copula ToCopula() => IsV ? Copula.V(M ?? 0, K ?? 1, Alpha ?? 1, Flipped ?? false) : Copula.Gaussian;

    /// <summary>The copula text, without the gaps.</summary>
    public override string ToString()
    {
        double? flip = Flipped == true ? 1 : null;
        return IsV ? Term.Format("v", ("m", M), ("k", K), ("alpha", Alpha), ("flip", flip)) : "gaussian";
    }
}
