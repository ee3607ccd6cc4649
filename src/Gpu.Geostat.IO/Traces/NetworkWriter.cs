using System.Text.Json;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>Writes realizations of a network one after another: as GeoJSON lines, or as a table with a row per straight piece.</summary>
public sealed class NetworkWriter : IDisposable
{
    private readonly TableWriter? _table;
    private readonly PendingFile? _file, _record;
    private readonly Utf8JsonWriter? _json;

    /// <summary>The extension picks the format; with no path, a table goes to standard output.</summary>
    public NetworkWriter(string? path, IReadOnlyList<string> attributeNames, CoordinateSystem? system = null, RunRecord? record = null)
    {
        string extension = Path.GetExtension(path ?? ".csv").ToLowerInvariant();
        if (extension is not (".geojson" or ".json" or ".csv" or ".tsv" or ".txt" or ".gslib"))
            throw new InvalidInputException($"Networks cannot be written as '{extension}'. Name the file .geojson, .csv, .tsv or .gslib.");
        if (extension is not (".geojson" or ".json"))
        {
            _table = new TableWriter(path, record).Header(["realization", "x0", "y0", "x1", "y1", "azimuth", "length", .. attributeNames]);
            return;
        }

        (_file, _record) = (new(path!), record?.WriteBeside(path!));
        _json = new(_file.Stream);
        _json.WriteStartObject();
        _json.WriteString("type", "FeatureCollection");
        if (system is not null && (system.Epsg is not null || system.Wkt is not null))
        {
            _json.WriteStartObject("crs");
            _json.WriteString("type", "name");
            _json.WriteStartObject("properties");
            _json.WriteString("name", system.Epsg is { } code ? Invariant($"urn:ogc:def:crs:EPSG::{code}") : system.Wkt);
            _json.WriteEndObject();
            _json.WriteEndObject();
        }

        _json.WriteStartArray("features");
    }

    /// <summary>Adds one realization.</summary>
    public void Write(FractureNetwork network, int realization)
    {
        for (int trace = 0; trace < network.Count; trace++)
        {
            if (_json is not null)
                WriteFeature(_json, network, trace, realization);
            foreach (var piece in _table is null ? [] : network.PiecesOf(trace))
            {
                _table!.Add(realization, piece.X0, piece.Y0, piece.X1, piece.Y1, piece.Azimuth, piece.Length);
                for (int a = 0; a < network.Attributes.Count; a++)
                    _table.Add(network.Attributes[a][trace]);
            }
        }
    }

    /// <summary>Finishes the file and gives it its name.</summary>
    public void Commit()
    {
        _json?.WriteEndArray();
        _json?.WriteEndObject();
        _json?.Dispose();
        _table?.Commit();
        _file?.Commit();
        _record?.Commit();
    }

    /// <summary>Deletes a file that was not committed.</summary>
    public void Dispose()
    {
        _table?.Dispose();
        _file?.Dispose();
        _record?.Dispose();
    }

    private static void WriteFeature(Utf8JsonWriter json, FractureNetwork network, int trace, int realization)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        json.WriteNumber("realization", realization);
        json.WriteNumber("azimuth", network.Azimuths[trace]);
        json.WriteNumber("length", network.Lengths[trace]);
        foreach (var (name, values) in network.AttributeNames.Zip(network.Attributes))
            json.WriteNumber(name, values[trace]);
        json.WriteEndObject();
        json.WritePropertyName("geometry");
        Segment[] pieces = [.. network.PiecesOf(trace)];
        string vertices = string.Join(',', pieces.Select(p => (p.X1, p.Y1)).Prepend((pieces[0].X0, pieces[0].Y0)).Select(p => Invariant($"[{p.Item1},{p.Item2}]")));
        json.WriteRawValue($$"""{"type":"LineString","coordinates":[{{vertices}}]}""", skipInputValidation: true);
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16)
            json.Flush();
    }
}
