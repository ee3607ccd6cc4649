using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.IO.Files;

/// <summary>A saved model: all that simulation and prediction need.</summary>
/// <param name="Model">The field.</param>
/// <param name="KrigingTrend">The trend that the covariance was fitted under, if any.</param>
public sealed record ModelFile(FieldModel Model, Trend? KrigingTrend = null)
{
    /// <summary>
    /// Version 2 has weights in an empirical marginal, and quadratic trends or trends in degrees. A model with none of
    /// those is written as version 1, so that earlier releases open it.
    /// </summary>
    private const int FormatVersion = 2;

    /// <summary>Reads a model file.</summary>
    public static ModelFile Read(string path) => SavedModel.Read(path, mayBeText: false).RequireField(path);

    /// <summary>
    /// Reads a model file, or a file of model text such as <c>geostat fit</c> prints, which may have gaps.
    /// </summary>
    public static ModelSpec ReadSpec(string path)
    {
        var saved = SavedModel.Read(path);
        if (saved.Text is { } text)
            return ModelSpec.Parse(text);

        ModelFile file = saved.RequireField(path);
        return ModelSpec.Of(file.Model, file.KrigingTrend);
    }

    /// <summary>Writes the JSON, with a record of how the model was made if one is given.</summary>
    public void Write(Stream stream, RunRecord? record = null)
    {
        if (Model.Covariance.Structures.Any(structure => structure.IsCustom))
        {
            throw new InvalidInputException(
                "A model with a custom correlation function cannot be saved, since a file cannot hold the function."
            );
        }

        // The data come last, so that a reader sees the rest first.
        var json = new JsonObject();
        json["format_version"] = FitsVersion1() ? 1 : FormatVersion;
        json["covariance"] = Model.Covariance.ToString();
        json["marginal"] = Model.Marginal?.ToString();
        json["copula"] = Model.Copula.ToString();
        json["location_trend"] = new JsonArray([.. Model.Trend.Select(ToJson)]);
        json["mean"] = KrigingTrend?.Mean;
        json["kriging_trend"] = KrigingTrend is { Mean: null } ? JsonFile.ArrayOf(KrigingTrend.Names) : null;
        json["run"] = record?.ToJson();
        AddMarginalData(json, Model.Marginal);

        using StreamWriter text = PendingFile.TextOn(stream);
        text.WriteLine(JsonFile.TextOf(json));
    }

    internal static void AddMarginalData(JsonObject json, Marginal? marginal)
    {
        json["marginal_data"] = marginal is { Data.Count: > 0 } ? JsonFile.ArrayOf(marginal.Data) : null;
        if (marginal is { Weights.Count: > 0 })
            json["marginal_weights"] = JsonFile.ArrayOf(marginal.Weights);
    }

    internal static ModelFile From(JsonElement json)
    {
        Marginal? marginal = MarginalOf(json);
        var covariance = CovarianceModel.Parse(json.Text("covariance"));
        var copula = Copula.Parse(json.Optional("copula") is null ? "gaussian" : json.Text("copula"));
        IEnumerable<LocationTrend> trend = json.Optional("location_trend") is null
            ? []
            : json.Items("location_trend", JsonValueKind.Object).Select(TermOf);
        return new ModelFile(new FieldModel(covariance, marginal, copula, trend), KrigingTrendOf(json));
    }

    internal static Marginal? MarginalOf(JsonElement json)
    {
        // Data without their marginal show that its key is lost.
        if (json.Optional("marginal") is null && json.Optional("marginal_data") is null)
            return null;
        string text = json.Text("marginal");
        if (json.Optional("marginal_weights") is not null)
        {
            return (
                MarginalSpec.Parse(text) with
                {
                    Data = json.Numbers("marginal_data"),
                    Weights = json.Numbers("marginal_weights"),
                }
            ).ToMarginal();
        }
        bool needsData = text.Trim() == "empirical" || json.Optional("marginal_data") is not null;
        return needsData ? Marginal.Fit(text, json.Numbers("marginal_data")) : Marginal.Parse(text);
    }

    private static Trend? KrigingTrendOf(JsonElement json)
    {
        if (json.Optional("mean") is not null)
            return Trend.Known(json.Number("mean"));
        return json.Optional("kriging_trend") is null ? null : Trend.Drift(json.Texts("kriging_trend"));
    }

    private static LocationTrend TermOf(JsonElement term)
    {
        bool isCoordinate = term.Required("is_coordinate", JsonValueKind.True).GetBoolean();
        return new LocationTrend(term.Text("variable"), isCoordinate, term.Number("center"), term.Number("slope"))
        {
            Factor = term.Optional("factor") is null ? null : (term.Text("factor"), term.Number("factor_center")),
        };
    }

    private static JsonObject ToJson(LocationTrend term)
    {
        var json = new JsonObject
        {
            ["variable"] = term.Variable,
            ["is_coordinate"] = term.IsCoordinate,
            ["center"] = term.Center,
            ["slope"] = term.Slope,
        };
        if (term.Factor is var (coordinate, center))
        {
            json["factor"] = coordinate;
            json["factor_center"] = center;
        }
        return json;
    }

    private bool FitsVersion1()
    {
        static bool IsPlain(LocationTrend term) =>
            term.Factor is null && (!term.IsCoordinate || term.Variable is "x" or "y" or "z");
        return Model.Marginal is not { Weights.Count: > 0 }
            && Model.Trend.All(IsPlain)
            && KrigingTrend is not { IsQuadratic: true };
    }
}
