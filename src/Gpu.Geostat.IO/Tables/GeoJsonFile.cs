using System.Text.Json;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Tables;

/// <summary>A geometry, or null if it is missing or broken, and its attributes as cell texts.</summary>
internal sealed record Feature(Shape? Geometry, Dictionary<string, string> Attributes)
{
    /// <summary>
    /// The names of the attributes that any of some features has, in the order in which they first appear.
    /// </summary>
    public static string[] KeysOf(IEnumerable<Feature> features) =>
        [.. features.SelectMany(feature => feature.Attributes.Keys).Distinct()];

    /// <summary>The attributes as cells, empty where it lacks one.</summary>
    public IEnumerable<string> Cells(string[] keys) => keys.Select(key => Attributes.GetValueOrDefault(key, ""));
}

/// <summary>The features of a GIS file, and its coordinate system if it states one.</summary>
internal sealed record FeatureSet(Feature[] Features, CoordinateSystem? System);

/// <summary>Reads GeoJSON: a collection of features, one feature, or a bare geometry.</summary>
internal static class GeoJsonFile
{
    private static readonly JsonSerializerOptions Shapes = new()
    {
        Converters = { new GeoJsonConverterFactory() },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public static FeatureSet Read(Stream stream, string name) => JsonFile.Read(stream, name, "GeoJSON", FeaturesOf);

    /// <summary>
    /// The points as a table with x, y and perhaps z, and then their attributes. A row's number is that of its feature.
    /// </summary>
    public static Table ReadPoints(Stream stream, string name, TableOptions options)
    {
        FeatureSet file = Read(stream, name);
        List<Located> points = [];
        foreach ((int index, Feature feature) in file.Features.Index())
        {
            if (feature.Geometry is IPuntal)
                points.AddRange(feature.Geometry.Coordinates.Select(at => new Located(index + 1, at, feature)));
        }
        if (points.Count == 0)
            throw new InvalidInputException($"{name} has no points. Give point features as samples.");

        Table table = TableOf(points, name, options);

        // GeoJSON is in degrees unless it says otherwise, but files in meters often say nothing.
        bool fitDegrees = points.TrueForAll(point => Math.Abs(point.At.X) <= 180 && Math.Abs(point.At.Y) <= 90);
        table.CoordinateSystem = file.System ?? (fitDegrees ? CoordinateSystem.Wgs84 : null);
        int skipped = file.Features.Count(feature => feature.Geometry is not IPuntal);
        if (skipped > 0)
            table.NoteList.Warn(NoteKind.SkippedInput, $"skipped {skipped} feature(s) of {name} that are not points.");
        return table;
    }

    private static Table TableOf(List<Located> points, string name, TableOptions options)
    {
        // Exports often add one height to all points of a map.
        bool hasHeights =
            points.TrueForAll(point => !double.IsNaN(point.At.Z))
            && points.Exists(point => point.At.Z != points[0].At.Z);
        string[] axes = hasHeights ? ["x", "y", "z"] : ["x", "y"];
        string[] keys = Feature.KeysOf(points.Select(point => point.Feature));
        string ColumnOf(string key) => axes.Contains(key.ToLowerInvariant()) ? key + "_property" : key;
        Row RowOf(Located point)
        {
            string[] coordinates = Arrays.From(axes.Length, axis => Cell.TextOf(point.At[axis]));
            return Row.Of(point.Number, [.. coordinates, .. point.Feature.Cells(keys)]);
        }

        return TableBuilder.Build(
            name,
            options,
            Row.TypedCells,
            points.Select(RowOf),
            header: [.. axes, .. keys.Select(ColumnOf)]
        );
    }

    private static FeatureSet FeaturesOf(JsonElement root)
    {
        bool isCollection = root.GetProperty("type").GetString() == "FeatureCollection";
        IEnumerable<JsonElement> features = isCollection ? root.GetProperty("features").EnumerateArray() : [root];
        CoordinateSystem? system = SystemOf(root);
        return new FeatureSet(
            [.. features.Select(feature => new Feature(GeometryOf(feature), AttributesOf(feature)))],
            system
        );
    }

    /// <summary>The member of the 2008 specification, which GDAL still writes for projected data.</summary>
    private static CoordinateSystem? SystemOf(JsonElement root)
    {
        if (root.Optional("crs") is not { ValueKind: JsonValueKind.Object } crs)
            return null;
        return crs.GetProperty("properties").Optional("name") is { } urn
            ? CoordinateSystem.TryParse(urn.ToString())
            : null;
    }

    private static Dictionary<string, string> AttributesOf(JsonElement feature)
    {
        Dictionary<string, string> attributes = [];
        if (feature.Optional("properties") is not { ValueKind: JsonValueKind.Object } properties)
            return attributes;
        foreach (JsonProperty property in properties.EnumerateObject())
        {
            JsonElement value = property.Value;
            attributes[property.Name] =
                value.ValueKind == JsonValueKind.Number ? Cell.TextOf(value.GetDouble()) : value.ToString();
        }
        return attributes;
    }

    private static Shape? GeometryOf(JsonElement feature)
    {
        JsonElement geometry = feature.TryGetProperty("geometry", out JsonElement member) ? member : feature;
        try
        {
            return geometry.Deserialize<Shape>(Shapes);
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            // The caller counts it among the features that it skips.
            return null;
        }
    }

    /// <summary>One point of the feature with this number, counted from 1.</summary>
    private sealed record Located(int Number, Coordinate At, Feature Feature);
}
