using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>What <c>--model</c> holds: text, as it was typed or from a file, or a saved model.</summary>
internal sealed record ModelSource(string? Text, SavedModel? Saved)
{
    public static ModelSource Of(string? model)
    {
        bool namesFile =
            model is not null
            && (
                model.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                || (File.Exists(model) && !model.Contains('('))
            );
        SavedModel? saved = namesFile ? SavedModel.Read(model!) : null;
        return new ModelSource(saved is null ? model : saved.Text, saved);
    }

    public static InvalidInputException OfOtherKind(string wanted) =>
        new($"The model file is not one of {wanted}. Make one with fit and the same --value, or give model text.");
}
