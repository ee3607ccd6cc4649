using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.IO.Files;

/// <summary>A model of several variables in a model file. Lists follow the order of the variables.</summary>
internal static class JointModelJson
{
    public static JsonObject Of(JointModel model)
    {
        JsonObject VariableOf(string name, int variable)
        {
            var json = new JsonObject
            {
                ["name"] = name,
                ["mean"] = model.Means?[variable],
                ["marginal"] = model.Marginals[variable]?.ToString(),
            };
            if (model.Secondary?.Terms.ElementAtOrDefault(variable) is { } term)
            {
                json["on_secondary"] = new JsonObject
                {
                    ["intercept"] = term.Intercept,
                    ["slope"] = term.Slope,
                    ["residual_variance"] = term.ResidualVariance,
                };
            }
            ModelFile.AddMarginalData(json, model.Marginals[variable]);
            return json;
        }

        var json = new JsonObject();
        json["covariance"] = model.Covariance.ToString();
        json["kriging_trend"] = model.Trend is null ? null : JsonFile.ArrayOf(model.Trend.Names);
        json["variables"] = new JsonArray([.. model.Names.Select(VariableOf)]);
        if (model.Secondary is { } secondary)
        {
            json["secondary"] = new JsonObject
            {
                ["values"] = JsonFile.ArrayOf(secondary.Values),
                ["scores"] = JsonFile.ArrayOf(secondary.Scores),
            };
        }
        if (model.Bernstein is { } link)
            json["bernstein"] = Of(link);
        return json;
    }

    public static JointModel From(JsonElement json)
    {
        JsonElement[] variables = [.. json.Items("variables", JsonValueKind.Object)];
        bool hasMeans = Array.Exists(variables, variable => variable.Optional("mean") is not null);
        BernsteinLink? link = json.Optional("bernstein") is { } copula
            ? LinkOf(copula, variables.Length, hasRoot: json.Optional("secondary") is not null)
            : null;
        SecondaryLink? secondary = json.Optional("secondary") is { } table
            ? SecondaryOf(table, link is null ? variables : [])
            : null;
        Trend? trend = json.Optional("kriging_trend") is null ? null : Trend.Drift(json.Texts("kriging_trend"));
        var covariance = Coregionalization.Parse(json.Text("covariance"));
        string[] names = Array.ConvertAll(variables, variable => variable.Text("name"));
        var model = new JointModel(covariance, names, variables.Select(ModelFile.MarginalOf))
        {
            Means = hasMeans ? Array.ConvertAll(variables, variable => variable.Number("mean")) : null,
            Trend = trend,
            Secondary = secondary,
            Bernstein = link,
        };

        bool suitsCopula = !model.Marginals.Contains(null) && covariance.IsSeparate && trend is null;
        if (link is not null && !suitsCopula)
        {
            throw new JsonException(
                "its Bernstein copula needs a marginal for each variable, no cross sills and no trend."
            );
        }
        return model;
    }

    private static JsonObject Of(BernsteinLink link)
    {
        static JsonObject BoundOf(Bound bound) => new() { ["lower"] = bound.Lower, ["upper"] = bound.Upper };
        static JsonObject ColumnOf(double[] scores) => new() { ["scores"] = JsonFile.ArrayOf(scores) };

        var json = new JsonObject();
        json["degree"] = link.Vine.Degree;
        json["order"] = JsonFile.ArrayOf(link.Order.Select(variable => (double)variable));
        json["bounds"] = new JsonArray([.. link.Bounds.Select(BoundOf)]);
        json["weights"] = JsonFile.ArrayOf(link.Vine.Weights);
        json["columns"] = new JsonArray([.. link.Vine.Columns.Select(ColumnOf)]);
        return json;
    }

    private static BernsteinLink LinkOf(JsonElement json, int variables, bool hasRoot)
    {
        int VariableOf(double number)
        {
            if (!double.IsInteger(number) || number < 0 || number >= variables)
                throw new JsonException("its copula names a variable that it lacks.");
            return (int)number;
        }

        int[] order = Array.ConvertAll(json.Numbers("order"), VariableOf);
        double[][] columns =
        [
            .. json.Items("columns", JsonValueKind.Object).Select(column => column.Numbers("scores")),
        ];
        bool hasEachOnce = order.Length == variables && order.Distinct().Count() == variables;
        if (!hasEachOnce || columns.Length != variables + (hasRoot ? 1 : 0))
        {
            throw new JsonException("its copula does not have each variable once.");
        }

        Bound[] bounds =
        [
            .. json.Items("bounds", JsonValueKind.Object)
                .Select(bound => new Bound(VariableOf(bound.Number("lower")), VariableOf(bound.Number("upper")))),
        ];
        return new BernsteinLink(
            new ScoreVine(columns, json.Numbers("weights"), (int)json.Number("degree")),
            order,
            bounds
        );
    }

    private static SecondaryLink SecondaryOf(JsonElement json, JsonElement[] variables)
    {
        static SecondaryTerm TermOf(JsonElement variable)
        {
            JsonElement term = variable.Required("on_secondary", JsonValueKind.Object);
            return new SecondaryTerm(
                term.Number("intercept"),
                term.Number("slope"),
                Require.Positive(term.Number("residual_variance"), "A residual variance")
            );
        }
        double[] values = json.Ascending("values");
        return new SecondaryLink(values, json.Numbers("scores", values.Length))
        {
            Terms = Array.ConvertAll(variables, TermOf),
        };
    }
}
