using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Rasters;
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

    private readonly Option<string?> _model = verb.Option<string?>(Topic.Model, "--model", "M", modelHelp);
    private readonly Option<string?> _marginal = verb.Option<string?>(
        Topic.Model,
        "--marginal",
        "F",
        "empirical, normal, lognormal, gamma, gev, boxcox, poisson, exponential, weibull, powerlaw, uniform or auto, "
            + "with any parameters. Several variables take one for all, or one each."
    );
    private readonly Option<string?> _copula = verb.Option<string?>(
        Topic.Model,
        "--copula",
        "C",
        "gaussian (the default), \"v(m=0, k=1, alpha=1)\", or between variables bernstein."
    );
    private readonly Option<bool> _flip = verb.Flag(
        Topic.Model,
        "--flip",
        "Flip the V copula, so that low values are the connected ones."
    );
    private readonly Option<string[]> _mean = verb.Option<string[]>(
        Topic.Model,
        "--mean",
        "X[,X...]",
        "The known mean of each variable. With data, the default is to estimate it."
    );
    private readonly TrendInput _trend = new(verb);

    public bool GivesCovariance(Session session) => session.Has(_model);

    /// <summary>Whether anything is said of how the values depend on each other.</summary>
    public bool GivesDependence(Session session) => session.Has(_model) || session.Has(_copula);

    public ModelSource Source(Session session) => session.Once(_model, () => ModelSource.Of(session.Get(_model)));

    public bool NeedsJoint(Session session) => JointSpec.IsNeededBy(Source(session).Text, session.Get(_copula));

    public void RefuseForClasses(Session session)
    {
        session.Refuse(
            "concerns numbers, and these are classes. Drop it; --proportions and --rule take its place",
            _marginal,
            _copula,
            _flip,
            _mean
        );
        if (_trend.IsGiven(session))
        {
            throw new InvalidInputException(
                "A trend concerns numbers, and these are classes. Let their --proportions vary instead, by depth or "
                    + "from rasters."
            );
        }
    }

    /// <summary>The model of several variables. The rasters of its trend are added to some.</summary>
    public JointSpec ReadJoint(Session session, TableInput tables, Dictionary<string, Raster> rasters)
    {
        session.Refuse("belongs to the V copula, which is one of a single variable. Drop it", _flip);
        ModelSource source = Source(session);
        if (source.Saved is { Text: null, Joint: null })
            throw ModelSource.OfOtherKind("several variables, or of one with a secondary variable");

        JointSpec given = JointSpec.Parse(source.Text, session.Get(_marginal), session.Get(_copula)) with
        {
            Saved = source.Saved?.Joint,
        };
        LoadedTrend trend = _trend.Read(
            session,
            tables,
            namesOwnCovariates: given.Saved is not null || given.Covariates.Count > 0
        );
        double[]? means = session.Numbers(_mean);
        if (means is not null && trend.Trend is not null)
            throw MeanBesideTrend();

        JointSpec spec = (means ?? (object?)trend.Trend) is null
            ? given
            : given with
            {
                Means = means,
                Trend = trend.Trend,
            };
        trend.WarnOfUnused(session, spec.Covariates);
        foreach ((string name, Raster raster) in trend.Rasters)
            rasters[name] = raster;
        return spec;
    }

    public ModelRequest Read(Session session, TableInput tables)
    {
        ModelSource source = Source(session);
        ModelSpec given = source.Saved?.Field is { } file
            ? ModelSpec.Of(file.Model, file.KrigingTrend)
            : ModelSpec.Parse(source.Text);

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

    private static InvalidInputException MeanBesideTrend() =>
        new("--mean says that the mean is known, and --trend that it is not. Give one of them.");

    private Trend? WithMean(Session session, Trend? trend)
    {
        if (session.Numbers(_mean) is not { } means)
            return trend;
        if (trend is not null)
            throw MeanBesideTrend();
        if (means is not [var mean])
        {
            throw new InvalidInputException(
                Invariant($"--mean has {means.Length} numbers for one variable. Give one, with a decimal point.")
            );
        }
        return Trend.Known(mean);
    }
}
