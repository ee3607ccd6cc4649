using System.Security;
using System.Text.Json.Nodes;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Results;

/// <summary>The names of classes, in the forms that the formats hold them in.</summary>
internal static class Legend
{
    /// <summary>XML cannot hold control characters at all.</summary>
    public static string InXml(string name) =>
        SecurityElement.Escape(string.Concat(name.Where(letter => !char.IsControl(letter))));

    /// <summary>
    /// GDAL's side file, with category names for each of some layers that holds codes; null if none does.
    /// </summary>
    public static string? ForGdal(ResultLayout layout, IEnumerable<int> layers)
    {
        if (layout.Classes is not { } classes)
            return null;

        string names = string.Concat(classes.Select(name => $"<Category>{InXml(name)}</Category>"));
        string categories = $"<CategoryNames>{names}</CategoryNames>";
        string BandOf(int index) => Invariant($"""  <PAMRasterBand band="{index + 1}">{categories}</PAMRasterBand>""");

        IEnumerable<(int Index, int Layer)> withCodes = layers.Index().Where(band => layout.HoldsCodes(band.Item));
        string[] bands = [.. withCodes.Select(band => BandOf(band.Index))];
        return bands.Length == 0 ? null : $"<PAMDataset>\n{string.Join('\n', bands)}\n</PAMDataset>\n";
    }

    /// <summary>A VTK string array in field data. As text, it lists each name's bytes and then a 0.</summary>
    public static string ForVtk(IReadOnlyList<string> classes)
    {
        IEnumerable<int> bytes = classes.SelectMany(name =>
            System.Text.Encoding.UTF8.GetBytes(name).Select(each => (int)(sbyte)each).Append(0)
        );
        string listed = string.Join(' ', bytes.Select(each => Invariant($"{each}")));
        string attributes = Invariant($"type=\"String\" Name=\"legend\" NumberOfTuples=\"{classes.Count}\"");
        return $"<FieldData><Array {attributes} format=\"ascii\">{listed}</Array></FieldData>\n";
    }

    /// <summary>The CF conventions' flags, whose meanings are single words, and the names as they are.</summary>
    public static void AddTo(JsonObject attributes, IReadOnlyList<string> classes)
    {
        attributes["flag_values"] = JsonFile.ArrayOf(Arrays.From(classes.Count, code => (double)code));
        attributes["flag_meanings"] = string.Join(
            ' ',
            classes.Select(name => string.Concat(name.Select(letter => char.IsWhiteSpace(letter) ? '_' : letter)))
        );
        attributes[RunRecord.LegendName] = JsonFile.ArrayOf(classes);
    }
}
