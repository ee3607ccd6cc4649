using System.Text.Json;
using Gpu.Geostat.IO.Files;
using NetTopologySuite.IO.Converters;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Gis;

/// <summary>Reads GeoJSON: a collection of features, one feature, or a bare geometry.</summary>
internal static class GeoJsonFile
{
    private static readonly JsonSerializerOptions Shapes = new()
    {
        Converters = { new GeoJsonConverterFactory() },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>
    /// What every trace of our own networks has. Release 0.1.0 wrote them with no word of their system.
    /// </summary>
    private static readonly string[] OurProperties = ["realization", "azimuth", "length"];

    public static FeatureSet Read(Stream stream, string name) => JsonFile.Read(stream, name, "GeoJSON", FeaturesOf);

    private static FeatureSet FeaturesOf(JsonElement root)
    {
        bool isCollection = root.Text("type") == "FeatureCollection";
        IEnumerable<JsonElement> items = isCollection ? root.Items("features", JsonValueKind.Object) : [root];
        Feature[] features = [.. items.Select(feature => new Feature(GeometryOf(feature), AttributesOf(feature)))];

        // A member "crs" that is null says that no system can be assumed.
        bool isOurs =
            features is [var first, ..]
            && first.Attributes.Keys.Take(OurProperties.Length).SequenceEqual(OurProperties);
        return new FeatureSet(features, SystemOf(root))
        {
            ImpliesDegrees = !root.TryGetProperty("crs", out _) && !isOurs,
        };
    }

    /// <summary>The member of the 2008 specification, which GDAL still writes for projected data.</summary>
    private static CoordinateSystem? SystemOf(JsonElement root)
    {
        JsonElement? crs = root.Optional("crs");
        if (crs is not { ValueKind: JsonValueKind.Object } member)
            return CoordinateSystem.OfText(crs?.ToString());

        // Older forms give a code, or a link.
        JsonElement properties = member.Required("properties", JsonValueKind.Object);
        JsonElement? name = properties.Optional("name") ?? properties.Optional("code") ?? properties.Optional("href");
        return CoordinateSystem.OfText(name?.ToString());
    }

    private static Dictionary<string, object?> AttributesOf(JsonElement feature)
    {
        Dictionary<string, object?> attributes = [];
        if (feature.Optional("properties") is not { ValueKind: JsonValueKind.Object } properties)
            return attributes;
        foreach (JsonProperty property in properties.EnumerateObject())
        {
            JsonElement value = property.Value;
            attributes[property.Name] = value.ValueKind == JsonValueKind.Number ? value.GetDouble() : value.ToString();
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
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library throws whatever its failing line does. The caller counts the feature among those it skips.
            return null;
        }
    }
}
