using System.Text.Json;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Traces;

/// <summary>A GeoJSON collection that is written a trace at a time.</summary>
internal sealed class GeoJsonLines : ILineWriter
{
    private readonly PendingFile _file;

    private readonly Utf8JsonWriter _json;
    private readonly string[] _attributeNames;

    public GeoJsonLines(string path, string[] attributeNames, CoordinateSystem? system, RunRecord? record)
    {
        _attributeNames = attributeNames;
        _file = SideFiles.OpenResult(path, record);
        _json = new Utf8JsonWriter(_file.Stream);
        _json.WriteStartObject();
        _json.WriteString("type", "FeatureCollection");

        // Without the member, the coordinates would be degrees.
        if (system?.Urn is { } name)
            WriteSystem(name);
        else
            _json.WriteNull("crs");
        _json.WriteStartArray("features");
    }

    public void Write(ReadOnlySpan<Segment> pieces, int realization, ReadOnlySpan<double> attributes)
    {
        _json.WriteStartObject();
        _json.WriteString("type", "Feature");
        _json.WriteStartObject("properties");
        _json.WriteNumber("realization", realization);
        for (int attribute = 0; attribute < attributes.Length; attribute++)
            _json.WriteNumber(_attributeNames[attribute], attributes[attribute]);
        _json.WriteEndObject();
        WriteLine(pieces);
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
