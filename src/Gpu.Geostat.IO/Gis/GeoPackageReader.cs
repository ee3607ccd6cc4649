using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Microsoft.Data.Sqlite;

namespace Gpu.Geostat.IO.Gis;

/// <summary>One layer of a GeoPackage.</summary>
internal sealed class GeoPackageReader(Database database, string path)
{
    public static FeatureSet Read(string path, ShapeKind kind, string? layerName, NoteList notes)
    {
        try
        {
            using var database = Database.ToRead(path);
            var reader = new GeoPackageReader(database, path);
            Layer[] layers = reader.ListLayers();
            Layer layer = layerName is null ? reader.Choose(layers, kind) : reader.Find(layers, layerName);
            if (layerName is null && layers.Length > 1)
            {
                notes.Inform(
                    NoteKind.TableLayout,
                    $"Read the layer '{layer.Name}' of {path}, the only one with {NameOf(kind)}."
                );
            }

            return new FeatureSet([.. reader.FeaturesOf(layer)], reader.SystemOf(layer))
            {
                HasGeometry = layer.GeometryColumn is not null,
            };
        }
        catch (SqliteException error)
        {
            throw new InvalidInputException(
                $"{path} cannot be read as a GeoPackage: {error.Message} Export the layer again.",
                error
            );
        }
    }

    private static string NameOf(ShapeKind kind) =>
        kind == ShapeKind.Areas ? "an outline" : kind.ToString().ToLowerInvariant();

    private static string NamesOf(IEnumerable<Layer> layers) =>
        string.Join(", ", layers.Select(layer => layer.Name).DefaultIfEmpty("none"));

    private static string? TextOf(object? value) =>
        value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    /// <summary>QGIS keeps its styles in a table that is listed as if it held data.</summary>
    private Layer[] ListLayers()
    {
        bool hasFeatures = database.Query("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").Any();
        Dictionary<string, object?>[] geometries = hasFeatures
            ? [.. database.Query("SELECT * FROM gpkg_geometry_columns")]
            : [];
        Layer LayerOf(string name)
        {
            bool IsOfLayer(Dictionary<string, object?> row) =>
                name.Equals(TextOf(row.GetValueOrDefault("table_name")), StringComparison.OrdinalIgnoreCase);
            Dictionary<string, object?> geometry = Array.Find(geometries, IsOfLayer) ?? [];
            return new Layer(
                name,
                TextOf(geometry.GetValueOrDefault("column_name")),
                TextOf(geometry.GetValueOrDefault("geometry_type_name"))?.ToUpperInvariant() ?? "",
                geometry.GetValueOrDefault("srs_id") as long? ?? 0
            );
        }

        const string Contents =
            "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') AND table_name "
            + "<> 'layer_styles'";
        return [.. database.Query(Contents).Select(row => TextOf(row["table_name"])).OfType<string>().Select(LayerOf)];
    }

    private Layer Find(Layer[] layers, string name) =>
        Array.Find(layers, layer => layer.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidInputException($"{path} has no layer '{name}'. Its layers are: {NamesOf(layers)}.");

    private Layer Choose(Layer[] layers, ShapeKind kind)
    {
        // By the dimensions of their geometry, the best first. A plain table may have coordinates among its columns.
        int?[] suitable = kind switch
        {
            ShapeKind.Points => [0, null],
            ShapeKind.Lines => [1],
            _ => [2, 1],
        };
        ILookup<int?, Layer> byDimension = layers.ToLookup(DimensionOf);
        Layer[] candidates = suitable
            .Select(dimension => byDimension[dimension].ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
        if (candidates is [var only])
            return only;
        if (candidates.Length == 0)
        {
            throw new InvalidInputException(
                $"{path} has no layer with {NameOf(kind)}. Its layers of features are: {NamesOf(layers)}."
            );
        }

        throw new InvalidInputException(
            $"{path} has several layers with {NameOf(kind)}.",
            Remedies.ChooseLayer(NamesOf(candidates))
        );
    }

    /// <summary>
    /// 0 for points, 1 for lines and 2 for polygons; null for a plain table, and -1 for a layer of nothing.
    /// </summary>
    private int? DimensionOf(Layer layer)
    {
        bool Is(string part) => layer.GeometryType.Contains(part, StringComparison.Ordinal);
        if (layer.GeometryColumn is null)
            return null;
        if (Is("POINT"))
            return 0;
        if (Is("POLYGON") || Is("SURFACE"))
            return 2;
        if (Is("STRING") || Is("CURVE"))
            return 1;

        // A layer of any geometry is judged by its first.
        IEnumerable<int> dimensions = FeaturesOf(layer)
            .SelectMany(feature => Feature.PartsOf(feature.Geometry))
            .Select(part => (int)part.Dimension);
        return dimensions.FirstOrDefault(-1);
    }

    private IEnumerable<Feature> FeaturesOf(Layer layer)
    {
        // The primary key numbers the features, and is no attribute of theirs.
        string? key = database
            .Query("SELECT name FROM pragma_table_info($0) WHERE pk = 1", layer.Name)
            .Select(row => TextOf(row["name"]))
            .FirstOrDefault();
        foreach (Dictionary<string, object?> row in database.Query($"SELECT * FROM {Database.Quote(layer.Name)}"))
        {
            row.Remove(layer.GeometryColumn ?? "", out object? geometry);
            if (key is "fid" or "FID" or "OBJECTID")
                row.Remove(key);
            yield return new Feature(geometry is byte[] blob ? GeoPackageBlob.Read(blob, path) : null, row);
        }
    }

    /// <summary>The systems -1 and 0 are the standard's undefined ones.</summary>
    private CoordinateSystem? SystemOf(Layer layer)
    {
        const string Statement = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = $0";
        if (layer.System <= 0 || database.Query(Statement, layer.System).FirstOrDefault() is not { } row)
            return null;

        bool isEpsg = "EPSG".Equals(TextOf(row.GetValueOrDefault("organization")), StringComparison.OrdinalIgnoreCase);
        if (isEpsg && row.GetValueOrDefault("organization_coordsys_id") is long code and > 0 and <= int.MaxValue)
            return CoordinateSystem.OfCode((int)code);

        // An extension has a column for version 2 of the text.
        return CoordinateSystem.OfText(TextOf(row.GetValueOrDefault("definition")))
            ?? CoordinateSystem.OfText(TextOf(row.GetValueOrDefault("definition_12_063")));
    }

    private sealed record Layer(string Name, string? GeometryColumn, string GeometryType, long System);
}
