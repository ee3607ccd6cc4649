using System.Text.Json;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Traces;

/// <summary>A GeoJSON collection that is written a trace at a time.</summary>
internal sealed class GeoJsonLines : IDisposable
{
    private readonly PendingFile _file;
    
    private readonly Utf8JsonWriter _json;

    public GeoJsonLines(string path, CoordinateSystem? system, RunRecord? record)
    {
        _file = SideFiles.OpenResult(path, record);
        _json = new Utf8JsonWriter(_file.Stream);
        _json.WriteStartObject();
        _json.WriteString("type", "FeatureCollection");
        string? systemName = system?.Epsg is { } code ? Invariant($"urn:ogc:def:crs:EPSG::{code}") : system?.Wkt;
        if (systemName is not null)
            WriteSystem(systemName);
        _json.WriteStartArray("features");
    }

    public void Write(FractureNetwork network, int trace, int realization)
    {
        _json.WriteStartObject();
        _json.WriteString("type", "Feature");
        _json.WriteStartObject("properties");
        _json.WriteNumber("realization", realization);
        _json.WriteNumber("azimuth", network.Azimuths[trace]);
        _json.WriteNumber("length", network.Lengths[trace]);
        foreach ((string name, IReadOnlyList<double> values) in network.AttributeNames.Zip(network.Attributes))
            _json.WriteNumber(name, values[trace]);
        _json.WriteEndObject();
        WriteLine(network.PiecesOf(trace));
        _json.WriteEndObject();

        // The writer would otherwise keep the whole file in memory.
        if (_json.BytesPending > InputFile.BufferSize)
            _json.Flush();
    }

    public void Commit()
    {
        _json.WriteEndArray();
        _json.WriteEndObject();
        _json.Dispose();
        _file.Commit();
        
    }

    /// <summary>
    /// The writer is not disposed, since that would write to a file that is about to be deleted, and might fail as the
    /// run did.
    /// </summary>
    public void Dispose() => _file.Dispose();

    /// <summary>The member of the 2008 specification, which GDAL reads.</summary>
    private void WriteSystem(string name)
    {
        _json.WriteStartObject("crs");
        _json.WriteString("type", "name");
        _json.WriteStartObject("properties");
        _json.WriteString("name", name);
        _json.WriteEndObject();
        _json.WriteEndObject();
    }

    private void WriteLine(ReadOnlySpan<Segment> pieces)
    {
        _json.WriteStartObject("geometry");
        _json.WriteString("type", "LineString");
        _json.WriteStartArray("coordinates");
        WritePosition(pieces[0].X0, pieces[0].Y0);
        foreach (Segment piece in pieces)
            WritePosition(piece.X1, piece.Y1);
        _json.WriteEndArray();
        _json.WriteEndObject();
    }

    private void WritePosition(double x, double y)
    {
        _json.WriteStartArray();
        _json.WriteNumberValue(x);
        _json.WriteNumberValue(y);
        _json.WriteEndArray();
    }
}
