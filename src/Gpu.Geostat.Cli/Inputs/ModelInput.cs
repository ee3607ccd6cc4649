using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>What the user said about the model: a saved one, or texts that may have gaps.</summary>
internal sealed record ModelRequest(FitOptions Texts, FieldModel? Saved, Drifts Drifts)
{
    /// <summary>The model, with its gaps filled from the samples, and the trend to krige with.</summary>
    public (FieldModel Model, Trend? Trend) Resolve(Session session, SampleSet? samples)
    {
        var (model, trend) = Saved is not null ? (Saved, Texts.Trend) : samples is null ? (WithoutData(), Texts.Trend) : Complete(session, samples);
        session.Record.Set("model", model.Covariance.ToString()).Set("marginal", model.Marginal?.ToString()).Set("copula", model.Copula.ToString()).Set("trend", trend?.ToString());
        if (model.Marginal?.Data is [_, ..] data)
            session.Record.Set("marginal_data", RunRecord.Fingerprint(data));
        if (model.Trend.Count > 0)
            session.Record.Set("location_trend", TrendText(model));
        return (model, trend);
    }

    /// <summary>The lines that <c>fit</c> prints, which --model reads back.</summary>
    public static IEnumerable<string> Lines(FieldModel model) =>
        new[] { model.Covariance.ToString(), model.Marginal is null ? null : $"marginal: {model.Marginal}", model.Copula.IsGaussian ? null : $"copula: {model.Copula}" }.OfType<string>();

    public static string TrendText(FieldModel model) => string.Join(" + ", model.Trend.Select(t => Invariant($"{t.Slope} * ({t.Variable} - {t.Center:G10})")));

    private (FieldModel, Trend?) Complete(Session session, SampleSet samples)
    {
        var fit = ModelFit.Complete(samples, Texts, session.Backend);
        session.Tell(fit.Notes);
        if (fit.Curves.Count > 0 || fit.Notes.Any(note => note.StartsWith("Log-likelihood", StringComparison.Ordinal)))
            Console.Error.WriteLine($"fitted model: {string.Join('\n', Lines(fit.Model))}");
        else if (fit.Model.Marginal is { Name: not "empirical" } marginal)
            session.Tell($"Marginal: {marginal}");
        if (fit.Model.Trend.Count > 0)
            session.Tell($"Trend in the marginal's location: {TrendText(fit.Model)}");
        return (fit.Model, fit.KrigingTrend);
    }

    private FieldModel WithoutData()
    {
        var covariance = CovarianceModel.Parse(Texts.Covariance ?? throw new InvalidInputException("Give a --model, such as \"exponential(range=50)\", or --data to fit one to."));
        if (Texts.Trend is { Mean: null })
            throw new InvalidInputException("A trend is estimated from samples. Give --data, or drop --trend.");
        return new(covariance, Texts.Marginal is null ? null : Marginal.Parse(Texts.Marginal), Copula.Parse(Texts.Copula ?? "gaussian"));
    }
}

/// <summary>The options that describe a field.</summary>
internal sealed class ModelInput(Verb verb, string modelHelp = "Model text such as \"nugget(sill=0.1) + spherical(range=900)\", or a file from fit. With data, what is left out is fitted.")
{
    private readonly Option<string?> _model = verb.Option<string?>("--model", "M", modelHelp);
    private readonly Option<string?> _marginal = verb.Option<string?>("--marginal", "F", "empirical, normal, lognormal, gamma, gev, boxcox, poisson, uniform or auto, with any parameters.");
    private readonly Option<string?> _copula = verb.Option<string?>("--copula", "C", "gaussian (the default), or \"v(m=0, k=1, alpha=1)\".");
    private readonly Option<bool> _flip = verb.Flag("--flip", "Flip the V copula, so that low values are the connected ones.");
    private readonly Option<double?> _mean = verb.Option<double?>("--mean", "X", "The known mean. With data, the default is to estimate it.");
    private readonly Option<string[]> _trend = verb.Option<string[]>("--trend", "linear|COLUMN|RASTER", "A trend in the coordinates, or in covariates.");
    private readonly Option<string[]> _drift = verb.Option<string[]>("--drift", "NAME=RASTER", "A raster that supplies a covariate; may be repeated.");

    public bool IsGiven(Session session) => (session.Get(_model) ?? session.Get(_copula)) is not null;

    public ModelRequest Read(Session session)
    {
        string? text = session.Get(_model);
        var file = text is not null && (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || File.Exists(text) && !text.Contains('(')) ? ModelFile.Read(session.Input(text)) : null;
        string[] lines = file is not null ? [.. ModelRequest.Lines(file.Model)] : text?.Split('\n', StringSplitOptions.TrimEntries) ?? [];
        string? Line(string label) => lines.FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal))?[label.Length..];
        string? copula = session.Get(_copula) ?? Line("copula:");
        if (session.Get(_flip))
            copula = copula?.Trim() is ['v' or 'V', .. var rest] ? $"v(flip=1, {rest.Trim().TrimStart('(').TrimEnd(')')})" : throw new InvalidInputException("--flip needs a V copula; the Gaussian one is symmetric. Give --copula \"v(m=0, k=1, alpha=1)\".");

        Dictionary<string, Raster> rasters = new(StringComparer.OrdinalIgnoreCase);
        string Supply(string item)
        {
            var (name, path) = item.Split('=', 2) is [var left, var right] ? (left, right) : (Path.GetFileNameWithoutExtension(item), item);
            rasters[name] = Raster.Read(session.Input(path));
            return name;
        }
        string[] supplied = Array.ConvertAll(session.Get(_drift) ?? [], Supply), names = [.. session.List(_trend).Select(item => Raster.HasRasterExtension(item) ? Supply(item) : item).Concat(file is null ? supplied : [])];
        if (names.Length > 0 && session.Get(_mean) is not null)
            throw new InvalidInputException("--mean says that the mean is known, and --trend that it is not. Give one of them.");

        bool saved = file is not null && (session.Get(_marginal) ?? session.Get(_copula)) is null && !session.Get(_flip) && (names.Length == 0 || file.Model.Marginal is null);
        var trend = session.Get(_mean) is { } mean ? Trend.Known(mean) : names.Length > 0 ? Trend.Drift(names) : file?.KrigingTrend;
        if (!saved && trend is null && file?.Model.Trend is [_, ..] terms)
            trend = Trend.Drift(terms.Select(t => t.IsCoordinate ? "linear" : t.Variable));
        var texts = new FitOptions
        {
            Covariance = lines.Length == 0 ? null : string.Join(' ', lines.Where(line => !line.Contains(':'))),
            Marginal = session.Get(_marginal) ?? Line("marginal:"),
            Copula = copula,
            Trend = trend,
        };
        var covariates = (trend?.Covariates ?? []).Union(saved ? file!.Model.Trend.Where(t => !t.IsCoordinate).Select(t => t.Variable) : []);
        return new(texts, saved ? file!.Model : null, new([.. covariates], rasters));
    }
}
