using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Joint;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// What a model file holds: one variable, several, classes, or text such as <c>geostat fit</c> prints. Exactly one of
/// its properties is not null.
/// </summary>
public sealed class SavedModel
{
    /// <summary>
    /// Version 3 has a <c>kind</c>: several variables, or classes. One variable is written as before.
    /// </summary>
    internal const int FormatVersion = 3;

    private const string KindKey = "kind";
    private const string OfVariables = "variables";
    private const string OfClasses = "classes";

    /// <summary>Room for an empirical marginal of ten million values.</summary>
    private const int MostMegabytes = 256;

    private SavedModel() { }

    /// <summary>Model text, which may have gaps.</summary>
    public string? Text { get; private init; }

    /// <summary>One variable.</summary>
    public ModelFile? Field { get; private init; }

    /// <summary>Several variables, or one with a secondary variable.</summary>
    public JointModel? Joint { get; private init; }

    /// <summary>Classes.</summary>
    public FaciesModel? Facies { get; private init; }

    /// <summary>Reads a model file, or a file of model text.</summary>
    public static SavedModel Read(string path) =>
        Read(path, mayBeText: !path.EndsWith(".json", StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Writes the JSON of several variables, with a record of how the model was made if one is given.
    /// </summary>
    public static void Write(Stream stream, JointModel model, RunRecord? record = null) =>
        Write(stream, OfVariables, JointModelJson.Of(model), record);

    /// <summary>Writes the JSON of classes, with a record of how the model was made if one is given.</summary>
    public static void Write(Stream stream, FaciesModel model, RunRecord? record = null) =>
        Write(stream, OfClasses, FaciesModelJson.Of(model), record);

    internal static SavedModel Read(string path, bool mayBeText)
    {
        using Stream stream = InputFile.Open(path);
        if (stream.Length > (long)MostMegabytes << 20)
        {
            throw InvalidInputException.Because(
                $"{path} is larger than the limit for a model file, {MostMegabytes} MB. Check the path."
            );
        }

        if (mayBeText)
        {
            using var reader = new StreamReader(stream, leaveOpen: true);
            if (reader.ReadToEnd().TrimStart() is [not '{', ..] text)
                return new SavedModel { Text = text };
            stream.Position = 0;
        }
        return JsonFile.Read(stream, path, "a model file from geostat fit", json => From(json, path));
    }

    /// <summary>For a caller that takes a single variable only.</summary>
    internal ModelFile RequireField(string path) =>
        Field
        ?? throw new InvalidInputException(
            $"{path} holds a model of {(Joint is null ? "classes" : "several variables")}, and one of a single "
                + $"variable is needed here. SavedModel.Read opens any."
        );

    private static SavedModel From(JsonElement json, string path)
    {
        JsonFile.RequireVersion(json, FormatVersion, path);
        if (json.Number("format_version") < FormatVersion)
            return new SavedModel { Field = ModelFile.From(json) };
        return json.Text(KindKey) switch
        {
            OfVariables => new SavedModel { Joint = JointModelJson.From(json) },
            OfClasses => new SavedModel { Facies = FaciesModelJson.From(json) },
            _ => throw new JsonException($"its key '{KindKey}' is neither '{OfVariables}' nor '{OfClasses}'."),
        };
    }

    private static void Write(Stream stream, string kind, JsonObject json, RunRecord? record)
    {
        json.Insert(0, "format_version", FormatVersion);
        json.Insert(1, KindKey, kind);
        json["run"] = record?.ToJson();
        using StreamWriter text = PendingFile.TextOn(stream);
        text.WriteLine(JsonFile.TextOf(json));
    }
}
