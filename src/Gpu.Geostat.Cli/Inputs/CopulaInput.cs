using System.Globalization;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say how resampled columns are joined.</summary>
internal sealed class CopulaInput(Verb verb)
{
    private readonly Option<string?> _copula = verb.Option<string?>(
        Topic.Copula,
        "--copula",
        "C",
        "bernstein (the default); gaussian, clayton, frank, gumbel or plackett, as in "
            + "\"clayton(theta=2, rotation=180)\", with what is left out fitted; or auto, for the best held-out "
            + "likelihood."
    );
    private readonly Option<string[]> _degree = verb.Option<string[]>(
        Topic.Copula,
        "--degree",
        "K[,K...]|cv",
        "The Bernstein degree; lower is smoother, and cv cross-validates it. Default: the number of rows, at most 5000."
    );
    private readonly Option<bool> _vine = verb.Flag(
        Topic.Copula,
        "--vine",
        "Join the columns by a vine of pair copulas, in their order, instead of one copula."
    );
    private readonly Option<bool> _chain = verb.Flag(
        Topic.Copula,
        "--conditional-independence",
        "A vine in which each column depends only on its neighbors."
    );
    private readonly Option<bool> _independent = verb.Flag(
        Topic.Copula,
        "--independent",
        "Draw each column on its own, for comparison."
    );

    public Option Family => _copula;

    public ResampleOptions Read(Session session)
    {
        string[] degrees = session.List(_degree);
        bool crossValidate = degrees is ["cv"];
        bool areGiven = degrees.Length > 0 && !crossValidate;
        return new ResampleOptions
        {
            Coupling = ReadCoupling(session),
            Copula = session.Get(_copula),
            CrossValidate = crossValidate,
            Degrees = areGiven ? Array.ConvertAll(degrees, ParseDegree) : null,
        };
    }

    private static int ParseDegree(string text)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int degree))
            throw new InvalidInputException($"--degree takes whole numbers or cv, not '{text}'.");
        return degree;
    }

    private Coupling ReadCoupling(Session session)
    {
        bool isVine = session.Get(_vine);
        bool isChain = session.Get(_chain);
        if (session.Get(_independent))
        {
            if (isVine || isChain)
                throw new InvalidInputException("--independent leaves nothing for a vine to join. Give one of them.");
            return Coupling.Independent;
        }
        if (isChain)
            return Coupling.Chain;
        return isVine ? Coupling.Vine : Coupling.Joint;
    }
}
