using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Files;

/// <summary>A model of classes in a model file. The classes are in the order of their codes.</summary>
internal static class FaciesModelJson
{
    public static JsonObject Of(FaciesModel model)
    {
        Proportions shares = model.Shares;
        JsonObject ClassOf(string name, int code)
        {
            var json = new JsonObject { ["name"] = name, ["proportion"] = shares.Overall[code] };
            if (shares.Covariates.ElementAtOrDefault(code) is not null)
                json["from_covariate"] = true;
            if (shares.Levels.Length > 0)
                json["by_level"] = JsonFile.ArrayOf(shares.ByLevel[code]);
            return json;
        }

        var json = new JsonObject();
        json["fields"] = JsonFile.ArrayOf(model.Fields.Select(field => field.ToString()));
        json["rule"] = model.Rule;
        json["fitted"] = model.IsEstimate;
        json["classes"] = new JsonArray([.. model.Classes.Select(ClassOf)]);
        if (shares.Levels.Length > 0)
            json["levels"] = JsonFile.ArrayOf(shares.Levels);
        return json;
    }

    public static FaciesModel From(JsonElement json)
    {
        JsonElement[] classes = [.. json.Items("classes", JsonValueKind.Object)];
        string[] names = Array.ConvertAll(classes, own => own.Text("name"));
        CovarianceModel[] fields = Array.ConvertAll(json.Texts("fields"), CovarianceModel.Parse);
        if (names.Length < 2 || ClassSamples.InOrder(names).Length != names.Length || fields.Length == 0)
            throw new JsonException("it needs two classes or more, with names that differ, and a field.");

        bool HasCovariate(JsonElement own) => own.Optional("from_covariate", JsonValueKind.True)?.GetBoolean() == true;
        string?[] covariates =
        [
            .. classes.Zip(names, (own, name) => HasCovariate(own) ? Proportions.CovariateOf(name) : null),
        ];
        int withoutCovariate = covariates.Count(name => name is null);
        if (withoutCovariate > 1 && withoutCovariate < names.Length)
            throw new JsonException("more than one of its classes takes the rest of the proportions.");

        double[] levels = json.Optional("levels") is null ? [] : json.Ascending("levels");
        var shares = new Proportions(Proportions.Normalized(Array.ConvertAll(classes, own => own.Number("proportion"))))
        {
            Covariates = classes.Any(HasCovariate) ? covariates : [],
            Levels = levels,
            ByLevel =
                levels.Length == 0 ? [] : Array.ConvertAll(classes, own => own.Numbers("by_level", levels.Length)),
        };
        for (int level = 0; level < levels.Length; level++)
            Proportions.Normalized(Array.ConvertAll(shares.ByLevel, curve => curve[level]));
        return new FaciesModel(names, RuleTree.Parse(json.Text("rule"), names), fields, shares)
        {
            IsEstimate = json.Optional("fitted")?.ValueKind == JsonValueKind.True,
        };
    }
}
