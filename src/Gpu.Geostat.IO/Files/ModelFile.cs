using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.IO.Files;

/// <summary>A saved model: all that simulation and prediction need.</summary>
/// <param name="Model">The field.</param>
/// <param name="KrigingTrend">The trend that the covariance was fitted under, if any.</param>
public sealed record ModelFile(FieldModel Model, Trend? KrigingTrend = null)
{
    private const int FormatVersion = 1;
    private const long LargestFile = 256L << 20;

    /// <summary>Reads a model file.</summary>
    public static ModelFile Read(string path)
    {
        using var stream = InputFile.Open(path);
        if (stream.Length > LargestFile)
            throw new InvalidInputException($"{path} is larger than the limit for a model file, 256 MB. Check the path.");
        return InputFile.ReadJson(stream, path, "a model file from geostat fit", json =>
        {
            RunRecord.RequireVersion(json, FormatVersion, path);
            JsonElement? Optional(string name) => json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
            var marginal = Optional("marginal")?.GetString() is not { } text ? null
                : Optional("marginal_data") is { } data ? Marginal.Fit(text, [.. data.EnumerateArray().Select(v => v.GetDouble())]) : Marginal.Parse(text);
            var trend = Optional("location_trend")?.EnumerateArray().Select(term => new LocationTrend(
                term.GetProperty("variable").GetString()!, term.GetProperty("is_coordinate").GetBoolean(), term.GetProperty("center").GetDouble(), term.GetProperty("slope").GetDouble()));
            return new ModelFile(
                new(CovarianceModel.Parse(json.GetProperty("covariance").GetString() ?? ""), marginal, Copula.Parse(Optional("copula")?.GetString() ?? "gaussian"), trend),
                Optional("mean") is { } mean ? Trend.Known(mean.GetDouble()) : Optional("kriging_trend") is { } names ? Trend.Drift(names.EnumerateArray().Select(name => name.GetString()!)) : null);
        });
    }

    /// <summary>Writes the JSON, with a record of how the model was made if one is given.</summary>
    public void Write(Stream stream, RunRecord? record = null)
    {
        if (Model.Covariance.Structures.Any(structure => structure.Name == "custom"))
            throw new InvalidInputException("A model with a custom correlation function cannot be saved, since a file cannot hold the function.");
        var json = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["covariance"] = Model.Covariance.ToString(),
            ["marginal"] = Model.Marginal?.ToString(),
            ["copula"] = Model.Copula.ToString(),
            ["location_trend"] = new JsonArray([.. Model.Trend.Select(t => new JsonObject { ["variable"] = t.Variable, ["is_coordinate"] = t.IsCoordinate, ["center"] = t.Center, ["slope"] = t.Slope })]),
            ["mean"] = KrigingTrend?.Mean,
            ["kriging_trend"] = KrigingTrend is { Mean: null } trend ? new JsonArray([.. (trend.IsLinear ? trend.Covariates.Prepend("linear") : trend.Covariates).Select(name => JsonValue.Create(name))]) : null,
            ["run"] = record?.ToJson(),
            ["marginal_data"] = Model.Marginal?.Data is [_, ..] data ? RunRecord.ArrayOf(data) : null,
        };
        using var text = PendingFile.TextOn(stream);
        text.WriteLine(json.ToJsonString(RunRecord.Json));
    }
}
