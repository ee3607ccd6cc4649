using System.Diagnostics.CodeAnalysis;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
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
    private readonly Option<string[]> _trend = verb.Option<string[]>(
        "--trend",
        "linear|COLUMN|RASTER",
        "A trend in the coordinates, or in covariates."
    );
    private readonly Option<string[]> _drift = verb.Option<string[]>(
        "--drift",
        "NAME=RASTER",
        "A raster that supplies a covariate; may be repeated."
    );

    public bool GivesCovariance(Session session) => session.Has(_model);

    /// <summary>Whether anything is said of how the values depend on each other.</summary>
    public bool GivesDependence(Session session) => session.Has(_model) || session.Has(_copula);

    public ModelRequest Read(Session session, TableInput tables)
    {
        string? model = session.Get(_model);
        ModelSpec given = NamesFile(model) ? ModelFile.ReadSpec(model) : ModelSpec.Parse(model);

        Dictionary<string, Raster> rasters = new(StringComparer.OrdinalIgnoreCase);
        Trend? trend = ReadTrend(
            session,
            tables,
            rasters,
            namesOwnCovariates: given.IsSaved || given.Covariates.Count > 0
        );
        ModelSpec options = ModelSpec.Parse(model: null, session.Get(_marginal), session.Get(_copula)) with
        {
            Trend = trend,
        };
        ModelSpec spec = options.Over(given);
        foreach (string unused in rasters.Keys.Except(spec.Covariates, StringComparer.OrdinalIgnoreCase))
        {
            session.Messages.Warn(
                $"the model has no trend in '{unused}', so its raster is not used. Add --trend {unused} for one."
            );
        }

        if (session.Get(_flip))
            spec = spec.Flipped();
        return new ModelRequest(spec, new CovariateSource(spec.Covariates, rasters));
    }

    private static bool NamesFile([NotNullWhen(true)] string? model)
    {
        if (model is null)
            return false;
        return model.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            || (File.Exists(model) && !model.Contains('('));
    }

    /// <summary>Reads <c>NAME=RASTER</c>, or a raster that is named after its file, and returns the name.</summary>
    private static string AddRaster(Session session, TableInput tables, string item, Dictionary<string, Raster> rasters)
    {
        string[] parts = item.Split('=', 2);
        string path = parts[^1];
        string name = parts.Length == 2 ? parts[0] : Path.GetFileNameWithoutExtension(path);
        rasters[name] = RasterInput.Read(session, tables, path);
        return name;
    }

    /// <summary>
    /// The trend that the options ask for, if any. The rasters that they name go into <paramref name="rasters"/>.
    /// </summary>
    private Trend? ReadTrend(
        Session session,
        TableInput tables,
        Dictionary<string, Raster> rasters,
        bool namesOwnCovariates
    )
    {
        List<string> supplied = [];
        foreach (string item in session.Get(_drift) ?? [])
            supplied.Add(AddRaster(session, tables, item, rasters));

        List<string> names = [];
        foreach (string item in session.List(_trend))
        {
            bool isRaster = Raster.HasRasterExtension(item) || GridFile.Recognizes(item);
            names.Add(isRaster ? AddRaster(session, tables, item, rasters) : item);
        }

        // Beside a model file, or text that has a trend, --drift only supplies the covariates that it names.
        if (!namesOwnCovariates)
            names.AddRange(supplied);

        if (session.Get(_mean) is not { } mean)
            return names.Count > 0 ? Trend.Drift(names) : null;
        if (names.Count > 0)
        {
            throw new InvalidInputException(
                "--mean says that the mean is known, and --trend that it is not. Give one of them."
            );
        }

        return Trend.Known(mean);
    }
}
