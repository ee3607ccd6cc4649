using System.Diagnostics.CodeAnalysis;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>
/// The options that describe a field. They are laid over a model file as <see cref="ModelSpec.Over"/> says.
/// </summary>
internal sealed class ModelInput(Verb verb, string modelHelp = ModelInput.UsualHelp)
{
    private const string UsualHelp =
        "Model text such as \"nugget(sill=0.1) + spherical(range=900)\", or a file from fit. "
        + "With data, what is left out is fitted.";

    private readonly Option<string?> _model = verb.Option<string?>("--model", "M", modelHelp);
    private readonly Option<string?> _marginal = verb.Option<string?>(
        "--marginal",
        "F",
        "empirical, normal, lognormal, gamma, gev, boxcox, poisson, uniform or auto, with any parameters."
    );
    private readonly Option<string?> _copula = verb.Option<string?>(
        "--copula",
        "C",
        "gaussian (the default), or \"v(m=0, k=1, alpha=1)\"."
    );
    private readonly Option<bool> _flip = verb.Flag(
        "--flip",
        "Flip the V copula, so that low values are the connected ones."
    );
    private readonly Option<double?> _mean = verb.Option<double?>(
        "--mean",
        "X",
        "The known mean. With data, the default is to estimate it."
    );
    private readonly TrendInput _trend = new(verb);

    public bool GivesCovariance(Session session) => session.Has(_model);

    /// <summary>Whether anything is said of how the values depend on each other.</summary>
    public bool GivesDependence(Session session) => session.Has(_model) || session.Has(_copula);

    public ModelRequest Read(Session session, TableInput tables)
    {
        string? model = session.Get(_model);
        ModelSpec given = NamesFile(model) ? ModelFile.ReadSpec(model) : ModelSpec.Parse(model);

        LoadedTrend trend = _trend.Read(
            session,
            tables,
            namesOwnCovariates: given.IsSaved || given.Covariates.Count > 0
        );
        ModelSpec options = ModelSpec.Parse(model: null, session.Get(_marginal), session.Get(_copula)) with
        {
            Trend = WithMean(session, trend.Trend),
        };
        ModelSpec spec = options.Over(given);
        return trend.Serve(session, session.Get(_flip) ? spec.Flipped() : spec);
    }

    private static bool NamesFile([NotNullWhen(true)] string? model)
    {
        if (model is null)
            return false;
        return model.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            || (File.Exists(model) && !model.Contains('('));
    }

    private Trend? WithMean(Session session, Trend? trend)
    {
        if (session.Get(_mean) is not { } mean)
            return trend;
        if (trend is not null)
        {
            throw new InvalidInputException(
                "--mean says that the mean is known, and --trend that it is not. Give one of them."
            );
        }

        return Trend.Known(mean);
    }
}
