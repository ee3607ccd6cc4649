using System.Text.Json;
using Gpu.Geostat.IO.Files;
using NetTopologySuite.IO.Converters;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Tables;

/// <summary>A geometry, or null if it is missing or broken, and its attributes as cell texts.</summary>
internal sealed record Feature(Shape? Geometry, Dictionary<string, string> Attributes);

/// <summary>The features of a GeoJSON file.</summary>
internal sealed record GeoJsonFile(Feature[] Features, CoordinateSystem? System)
{
    private static readonly JsonSerializerOptions Shapes = new() { Converters = { new GeoJsonConverterFactory() }, AllowTrailingCommas = true, ReadCommentHandling = JsonCommentHandling.Skip };

    public static GeoJsonFile Read(Stream stream, string name) => InputFile.ReadJson(stream, name, "GeoJSON", root =>
    {
        IEnumerable<JsonElement> features = root.GetProperty("type").GetString() == "FeatureCollection" ? root.GetProperty("features").EnumerateArray() : [root];
        var system = root.TryGetProperty("crs", out var crs) && crs.ValueKind == JsonValueKind.Object && crs.GetProperty("properties").TryGetProperty("name", out var urn) ? CoordinateSystem.TryParse(urn.ToString()) : null;
        return new GeoJsonFile([.. features.Select(FeatureOf)], system);
    });

    /// <summary>The points as a table with x, y and perhaps z, and then their attributes.</summary>
    public Table ToTable(string name, TableOptions options)
    {
        var points = Features.Index().SelectMany(f => f.Item.Geometry is NetTopologySuite.Geometries.IPuntal ? f.Item.Geometry.Coordinates.Select(at => (f.Index, At: at, f.Item.Attributes)) : []).ToArray();
        if (points.Length == 0)
            throw new InvalidInputException($"{name} has no points. Give point features as samples.");
        string[] axes = points.All(p => !double.IsNaN(p.At.Z)) && points.Any(p => p.At.Z != points[0].At.Z) ? ["x", "y", "z"] : ["x", "y"];
        string[] keys = [.. points.SelectMany(p => p.Attributes.Keys).Distinct()];
        var rows = points.Select(p => Row.Of(p.Index + 1, [.. axes.Select((_, axis) => Workbook.Unambiguous(p.At[axis])), .. keys.Select(key => p.Attributes.GetValueOrDefault(key, ""))]));
        var table = TableBuilder.Build(name, options, '\t', rows, [.. axes, .. keys.Select(key => axes.Contains(key.ToLowerInvariant()) ? key + "_property" : key)]);

        // GeoJSON is in degrees unless it says otherwise, but files in meters often say nothing.
        table.CoordinateSystem = System ?? (points.All(p => Math.Abs(p.At.X) <= 180 && Math.Abs(p.At.Y) <= 90) ? new(4326) : null);
        if (Features.Count(f => f.Geometry is not NetTopologySuite.Geometries.IPuntal) is > 0 and var skipped)
            table.Note(Invariant($"Warning: skipped {skipped} feature(s) of {name} that are not points."));
        return table;
    }

    private static Feature FeatureOf(JsonElement feature)
    {
        Dictionary<string, string> attributes = [];
        if (feature.TryGetProperty("properties", out var properties) && properties.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in properties.EnumerateObject())
                attributes[property.Name] = property.Value.ValueKind == JsonValueKind.Number ? Workbook.Unambiguous(property.Value.GetDouble()) : property.Value.ToString();
        }
        try
        {
            return new((feature.TryGetProperty("geometry", out var geometry) ? geometry : feature).Deserialize<Shape>(Shapes), attributes);
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            return new(null, attributes);
        }
    }
}
