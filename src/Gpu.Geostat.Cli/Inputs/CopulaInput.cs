using System.Globalization;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say how resampled columns are joined.</summary>
internal sealed class CopulaInput(Verb verb)
{
    private readonly Option<string[]> _degree = verb.Option<string[]>("--degree", "K[,K...]|cv", "The Bernstein degree; lower is smoother, and cv cross-validates it. Default: the number of rows, at most 5000.");
    private readonly Option<bool> _vine = verb.Flag("--vine", "Join the columns by a vine of pair copulas, in their order, instead of one copula.");
    private readonly Option<bool> _chain = verb.Flag("--conditional-independence", "A vine in which each column depends only on its neighbors.");
    private readonly Option<bool> _independent = verb.Flag("--independent", "Draw each column on its own, for comparison.");

    public ResampleOptions Read(Session session)
    {
        string[] degrees = session.List(_degree);
        if (session.Get(_independent) && (session.Get(_vine) || session.Get(_chain)))
            throw new InvalidInputException("--independent leaves nothing for a vine to join. Give one of them.");
        return new()
        {
            Coupling = session.Get(_independent) ? Coupling.Independent : session.Get(_chain) ? Coupling.Chain : session.Get(_vine) ? Coupling.Vine : Coupling.Joint,
            CrossValidate = degrees is ["cv"],
            Degrees = degrees is [] or ["cv"] ? null : Array.ConvertAll(degrees, text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int degree) ? degree : throw new InvalidInputException($"--degree takes whole numbers or cv, not '{text}'.")),
        };
    }
}
