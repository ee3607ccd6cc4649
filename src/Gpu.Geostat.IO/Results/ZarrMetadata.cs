using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>Writes an empty Zarr version 2 group, with coordinates and dimension names as xarray and GDAL expect them.</summary>
internal sealed class ZarrMetadata(string folder)
{
    private const int CoordinatesPerChunk = 1 << 20;

    private readonly JsonObject _consolidated = [];

    public void Create(ResultLayout layout, Tile chunk)
    {
        var targets = layout.Targets;
        string[] axes = [.. "xyz"[..targets.Dimension].Select(axis => axis.ToString())], dimensions = targets is Grid ? [.. axes.Reverse()] : ["point"];
        foreach (var (axis, name) in axes.Index())
        {
            JsonObject attributes = targets is Grid ? new() { ["axis"] = name.ToUpperInvariant() } : [];
            if (targets is Grid grid)
                Coordinate(name, name, grid.Shape[axis], "<f8", i => grid.Origin[axis] + i * grid.Cell[axis], attributes);
            else
                Coordinate(name, "point", (int)targets.Count, "<f8", i => targets.Coordinate(i, axis), attributes);
        }

        int[] shape = layout.Shape, chunks = new[] { chunk.Nz, chunk.Ny, chunk.Nx }[^shape.Length..];
        string[] arrays = layout.FirstRealization is null ? [.. layout.Layers] : [ZarrStore.RealizationsArray];
        if (layout.FirstRealization is { } first)
        {
            Coordinate("realization", "realization", layout.Layers.Count, "<i4", i => first + i, []);
            (shape, chunks, dimensions) = ([layout.Layers.Count, .. shape], [1, .. chunks], ["realization", .. dimensions]);
        }
        foreach (string name in arrays)
        {
            JsonObject attributes = targets is Grid ? [] : new() { ["coordinates"] = string.Join(' ', axes) };
            if (layout.CoordinateSystem is { } system && (system.Epsg is not null || system.Wkt is not null))
                attributes["_CRS"] = system.Epsg is null ? new JsonObject { ["wkt"] = system.Wkt } : new() { ["url"] = Invariant($"http://www.opengis.net/def/crs/EPSG/0/{system.Epsg}") };
            Describe(name, dimensions, shape, chunks, "<f4", attributes);
        }

        Save(".zgroup", new() { ["zarr_format"] = 2 });
        Save(".zattrs", new() { ["geostat"] = new JsonObject { ["format_version"] = ZarrStore.FormatVersion, ["arrays"] = Texts(arrays), ["run"] = layout.Record.ToJson() } });
        File.WriteAllText(Path.Combine(folder, ".zmetadata"), new JsonObject { ["metadata"] = _consolidated, ["zarr_consolidated_format"] = 1 }.ToJsonString(RunRecord.Json));
    }

    private static JsonArray Texts(string[] texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private void Coordinate<T>(string name, string dimension, int length, string type, Func<int, T> value, JsonObject attributes)
        where T : struct
    {
        int size = Math.Min(length, CoordinatesPerChunk);
        Describe(name, [dimension], [length], [size], type, attributes);
        for (int chunk = 0; (long)chunk * size < length; chunk++)
            File.WriteAllBytes(Path.Combine(folder, name, Invariant($"{chunk}")), MemoryMarshal.AsBytes<T>([.. Enumerable.Range(0, size).Select(i => value((int)Math.Min(length - 1, (long)chunk * size + i)))]));
    }

    private void Describe(string name, string[] dimensions, int[] shape, int[] chunks, string type, JsonObject attributes)
    {
        if (name.AsSpan().ContainsAny('/', '\\') || name is [] or ['.', ..])
            throw new InvalidInputException($"'{name}' cannot name an array of a Zarr store. Rename the layer.");
        Directory.CreateDirectory(Path.Combine(folder, name));
        attributes["_ARRAY_DIMENSIONS"] = Texts(dimensions);
        Save($"{name}/.zattrs", attributes);
        Save($"{name}/.zarray", new()
        {
            ["zarr_format"] = 2,
            ["shape"] = RunRecord.ArrayOf(shape.Select(n => (double)n)),
            ["chunks"] = RunRecord.ArrayOf(chunks.Select(n => (double)n)),
            ["dtype"] = type,
            ["order"] = "C",
            ["fill_value"] = type == "<i4" ? null : "NaN",
            ["compressor"] = null,
            ["filters"] = null,
        });
    }

    private void Save(string key, JsonObject content)
    {
        File.WriteAllText(Path.Combine(folder, key), content.ToJsonString(RunRecord.Json));
        _consolidated[key] = content;
    }
}
