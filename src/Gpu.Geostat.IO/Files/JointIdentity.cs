using System.Text;
using System.Text.Json.Nodes;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// What identifies a run of several variables, of classes, or of a property within classes; see
/// <see cref="RunIdentity"/>.
/// </summary>
internal static class JointIdentity
{
    public static RunRecord Of(JointField field, Locations targets) =>
        AddSimulation(
            OfVariables("simulate", field.Model, field.Samples, field.Kriging, targets),
            field.Seed,
            field.Options
        );

    public static RunRecord Of(JointPredictor predictor, Locations? targets) =>
        RunIdentity.AddPrediction(
            OfVariables("predict", predictor.Model, predictor.Samples, predictor.Options, targets),
            predictor.Options,
            predictor.Seed
        );

    public static RunRecord Of(FaciesField field, Locations targets) =>
        AddSimulation(
            OfClasses("simulate", field.Model, field.Samples, field.Kriging, targets),
            field.Seed,
            field.Options
        );

    public static RunRecord Of(FaciesPredictor predictor, Locations? targets)
    {
        RunRecord record = OfClasses("predict", predictor.Model, predictor.Samples, predictor.Options, targets);
        record.Set("indicator_weight", predictor.IndicatorWeight);
        return RunIdentity.AddPrediction(record, predictor.Options, predictor.Seed);
    }

    public static RunRecord Of(FieldsByClass fields)
    {
        RunRecord record = new RunRecord().Set("command", "simulate");
        record.Set("classes_at_nodes", RunRecord.Fingerprint(fields.Maps));
        foreach ((int code, RandomField field) in fields.Fields.Index())
        {
            RunRecord own = RunIdentity.OfSimulation(field, fields.Grid);
            record.Set(Invariant($"class_{code}"), own.ToJson()["parameters"]!.DeepClone());
        }
        return RunIdentity.AddSamplerVersion(record, RandomField.SamplerVersion);
    }

    private static RunRecord OfVariables(
        string command,
        JointModel model,
        JointSamples? samples,
        KrigingOptions kriging,
        Locations? targets
    )
    {
        RunRecord record = OfInputs(command, samples?.Sets ?? [], model.Covariates, kriging, targets);
        record.Set(RunRecord.VariablesName, JsonFile.ArrayOf(model.Names));
        return record.Set("joint_model", model.ToString()).Set("model_data", FingerprintOf(JointModelJson.Of(model)));
    }

    private static RunRecord OfClasses(
        string command,
        FaciesModel model,
        ClassSamples? samples,
        KrigingOptions kriging,
        Locations? targets
    )
    {
        RunRecord record = OfInputs(
            command,
            samples is null ? [] : [samples.CodedAs(model.Classes).Codes],
            model.Covariates,
            kriging,
            targets
        );
        record.Set(RunRecord.LegendName, JsonFile.ArrayOf(model.Classes));
        record.Set("facies_model", model.ToString());
        return model.Shares.Levels.Length == 0
            ? record
            : record.Set("model_data", FingerprintOf(FaciesModelJson.Of(model)));
    }

    private static RunRecord OfInputs(
        string command,
        SampleSet[] samples,
        IReadOnlyList<string> covariates,
        KrigingOptions kriging,
        Locations? targets
    )
    {
        RunRecord record = new RunRecord().Set("command", command);
        if (samples.Length > 0)
        {
            JsonNode Described(SampleSet own)
            {
                RunRecord ofSamples = RunIdentity.AddHoles(RunIdentity.AddSamples(new RunRecord(), own), own, kriging);
                return ofSamples.ToJson()["parameters"]!.DeepClone();
            }

            record.Set("samples", FingerprintOf(new JsonArray([.. samples.Select(Described)])));
        }
        if (targets is not null)
        {
            RunIdentity.AddPlaces(
                RunIdentity.AddSurface(record, samples.Length > 0 ? samples[0].Points : targets),
                targets,
                covariates,
                samples
            );
        }
        return RunIdentity.AddSamplerVersion(
            record.Set(RunIdentity.Neighbors, kriging.Neighbors),
            RandomField.SamplerVersion
        );
    }

    private static RunRecord AddSimulation(RunRecord record, long seed, SimulationOptions options)
    {
        RunIdentity.AddBlock(record, options.Block);
        RunIdentity.AddWaves(record.Set("seed", seed), options.Waves);
        return record;
    }

    private static string FingerprintOf(JsonNode json) =>
        RunRecord.Fingerprint([Encoding.UTF8.GetBytes(json.ToJsonString())]);
}
