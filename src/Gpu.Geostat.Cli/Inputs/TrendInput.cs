using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>A trend, and the rasters that supply its covariates.</summary>
internal sealed record LoadedTrend(Trend? Trend, Dictionary<string, Raster> Rasters)
{
    /// <summary>The request of a model that has this trend, or one of its own.</summary>
    public ModelRequest Serve(Session session, ModelSpec spec)
    {
        WarnOfUnused(session, spec.Covariates);
        return new ModelRequest(spec, new CovariateSource(spec.Covariates, Rasters));
    }

    public void WarnOfUnused(Session session, IReadOnlyList<string> covariates)
    {
        foreach (string unused in Rasters.Keys.Except(covariates, StringComparer.OrdinalIgnoreCase))
        {
            session.Messages.Warn(
                $"the model has no trend in '{unused}', so its raster is not used. Add --trend {unused} for one."
            );
        }
    }
}

/// <summary>The options that give a trend.</summary>
internal sealed class TrendInput(Verb verb)
{
    private readonly Option<string[]> _trend = verb.Option<string[]>(
        Topic.Model,
        "--trend",
        "linear|quadratic|COLUMN|RASTER",
        "A trend in the coordinates, or in covariates."
    );
    private readonly Option<string[]> _drift = verb.Option<string[]>(
        Topic.Model,
        "--drift",
        "NAME=RASTER",
        "A raster that supplies a covariate; may be repeated."
    );

    public bool IsGiven(Session session) => session.CountGiven(_trend, _drift) > 0;

    /// <summary>Beside a model that names its own covariates, --drift only supplies those.</summary>
    public LoadedTrend Read(Session session, TableInput tables, bool namesOwnCovariates)
    {
        Dictionary<string, Raster> rasters = new(StringComparer.OrdinalIgnoreCase);

        // An item is NAME=RASTER, or a raster that is named after its file.
        string AddRaster(string item)
        {
            string[] parts = item.Split('=', 2);
            string path = parts[^1];
            string name = parts.Length == 2 ? parts[0] : Path.GetFileNameWithoutExtension(path);
            rasters[name] = RasterInput.Read(session, tables, path);
            return name;
        }

        string[] supplied = Array.ConvertAll(session.Get(_drift) ?? [], AddRaster);
        List<string> names = [];
        foreach (string item in session.List(_trend))
        {
            bool isRaster = Raster.HasRasterExtension(item) || GridFile.Recognizes(item);
            names.Add(isRaster ? AddRaster(item) : item);
        }
        if (!namesOwnCovariates)
            names.AddRange(supplied);
        return new LoadedTrend(names.Count > 0 ? Trend.Drift(names) : null, rasters);
    }
}
