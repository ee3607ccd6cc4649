using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// Writes an empty Zarr version 2 group, with coordinates and dimension names as xarray and GDAL expect them.
/// </summary>
internal sealed class ZarrMetadata(string folder, ResultLayout layout)
{
    // NumPy's names of the little-endian types.
    private const string Float64Type = "<f8";
    private const string Int32Type = "<i4";

    private const string RealizationDimension = "realization";
    private const string PointDimension = "point";
    private const int ZarrFormat = 2;
    private const int CoordinatesPerChunk = 1 << 20;

    /// <summary>All metadata once more, which a reader over a network fetches in one request.</summary>
    private readonly JsonObject _consolidated = [];

    public void Create(Tile chunk)
    {
        WriteCoordinates();
        bool hasVariables = layout is { HoldsRealizations: true, LayersPerRealization: > 1 };
        string[] ofRealizations = hasVariables
            ? SafeNames.Of(layout.Variables!, [.. layout.Targets.AxisNames, RealizationDimension, PointDimension])
            : [ZarrStore.RealizationsArray];
        string[] arrays = layout.HoldsRealizations ? ofRealizations : [.. layout.FileNames];
        Dimension[] dimensions = DimensionsOf(chunk);
        foreach ((int layer, string name) in arrays.Index())
            Describe(name, dimensions, layout.NumPyType, ValueAttributes(layer));

        var ours = new JsonObject
        {
            ["format_version"] = ZarrStore.VersionFor(layout.IsFloat64, hasVariables),
            ["arrays"] = JsonFile.ArrayOf(arrays),
            ["run"] = layout.Record.ToJson(),
        };
        Save(".zgroup", new JsonObject { ["zarr_format"] = ZarrFormat });
        Save(ZarrStore.AttributesFile, new JsonObject { ["geostat"] = ours });
        var all = new JsonObject { ["metadata"] = _consolidated, ["zarr_consolidated_format"] = 1 };
        File.WriteAllText(Path.Combine(folder, ".zmetadata"), JsonFile.AsciiTextOf(all));
    }

    /// <summary>From the slowest to the fastest. A chunk holds one realization.</summary>
    private Dimension[] DimensionsOf(Tile chunk)
    {
        List<Dimension> dimensions = [];
        if (layout.HoldsRealizations)
            dimensions.Add(new Dimension(RealizationDimension, layout.Realizations, ChunkLength: 1));
        if (layout.Targets is not Grid grid)
            return [.. dimensions, new Dimension(PointDimension, (int)layout.Targets.Count, chunk.Nx)];

        int[] chunkShape = [chunk.Nx, chunk.Ny, chunk.Nz];
        for (int axis = grid.Dimension - 1; axis >= 0; axis--)
            dimensions.Add(new Dimension(grid.AxisNames[axis], grid.Shape[axis], chunkShape[axis]));
        return [.. dimensions];
    }

    private JsonObject ValueAttributes(int layer)
    {
        JsonObject attributes = [];
        if (layout.HoldsCodes(layer))
            Legend.AddTo(attributes, layout.Classes!);
        if (layout.Targets is not Grid)
            attributes["coordinates"] = string.Join(' ', layout.Targets.AxisNames);

        // GDAL's own attribute.
        if (layout.CoordinateSystem?.Epsg is { } code)
        {
            attributes["_CRS"] = new JsonObject
            {
                ["url"] = Invariant($"http://www.opengis.net/def/crs/EPSG/0/{code}"),
            };
        }
        else if (layout.CoordinateSystem?.Wkt is { } wkt)
        {
            attributes["_CRS"] = new JsonObject { ["wkt"] = wkt };
        }

        return attributes;
    }

    private void WriteCoordinates()
    {
        Locations targets = layout.Targets;
        foreach ((int axis, string name) in targets.AxisNames.Index())
        {
            if (targets is Grid grid)
            {
                var attributes = new JsonObject { ["axis"] = name.ToUpperInvariant() };
                WriteList(
                    name,
                    name,
                    grid.Shape[axis],
                    Float64Type,
                    node => grid.Origin[axis] + node * grid.Cell[axis],
                    attributes
                );
            }
            else
            {
                WriteList(
                    name,
                    PointDimension,
                    (int)targets.Count,
                    Float64Type,
                    point => targets.Coordinate(point, axis),
                    attributes: []
                );
            }
        }
        if (layout.FirstRealization is { } first)
        {
            WriteList(
                RealizationDimension,
                RealizationDimension,
                layout.Realizations,
                Int32Type,
                index => first + index,
                attributes: []
            );
        }
    }

    /// <summary>An array of one dimension, with all its chunks. The last value pads the last of them.</summary>
    private void WriteList<T>(
        string name,
        string dimension,
        int length,
        string type,
        Func<int, T> valueAt,
        JsonObject attributes
    )
        where T : struct
    {
        int chunkLength = Math.Min(length, CoordinatesPerChunk);
        Describe(name, [new Dimension(dimension, length, chunkLength)], type, attributes);
        for (long first = 0; first < length; first += chunkLength)
        {
            T[] values = Arrays.From(chunkLength, i => valueAt((int)Math.Min(length - 1, first + i)));
            string file = Path.Combine(folder, name, Invariant($"{first / chunkLength}"));
            File.WriteAllBytes(file, MemoryMarshal.AsBytes(values.AsSpan()));
        }
    }

    private void Describe(string name, Dimension[] dimensions, string type, JsonObject attributes)
    {
        if (!ZarrStore.IsArrayName(name))
            throw new InvalidInputException($"'{name}' cannot name an array of a Zarr store. Rename the layer.");
        Directory.CreateDirectory(Path.Combine(folder, name));
        attributes["_ARRAY_DIMENSIONS"] = JsonFile.ArrayOf(dimensions.Select(dimension => dimension.Name));
        Save($"{name}/{ZarrStore.AttributesFile}", attributes);

        // A chunk that is not yet written reads as the fill value.
        var array = new JsonObject();
        array["zarr_format"] = ZarrFormat;
        array["shape"] = JsonFile.ArrayOf(dimensions.Select(dimension => (double)dimension.Length));
        array["chunks"] = JsonFile.ArrayOf(dimensions.Select(dimension => (double)dimension.ChunkLength));
        array["dtype"] = type;
        array["order"] = "C";
        array["fill_value"] = type == Int32Type ? null : "NaN";
        array["compressor"] = null;
        array["filters"] = null;
        Save($"{name}/{ZarrStore.ArrayFile}", array);
    }

    private void Save(string key, JsonObject content)
    {
        File.WriteAllText(Path.Combine(folder, key), JsonFile.AsciiTextOf(content));
        _consolidated[key] = content;
    }

    private sealed record Dimension(string Name, int Length, int ChunkLength);
}
