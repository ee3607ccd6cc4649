using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// Writes realizations of a network one after another: as GeoJSON lines, or as a table with a row per straight piece.
/// </summary>
public sealed class NetworkWriter : IDisposable
{
    /// <summary>Exactly one of the two is open.</summary>
    private readonly TableWriter? _table;
    private readonly GeoJsonLines? _features;

    /// <summary>The extension picks the format; with no path, a table goes to standard output.</summary>
    public NetworkWriter(
        string? path,
        IReadOnlyList<string> attributeNames,
        CoordinateSystem? system = null,
        RunRecord? record = null
    )
    {
        string extension = Path.GetExtension(path ?? ".csv").ToLowerInvariant();
        if (extension is ".geojson" or ".json")
        {
            _features = new GeoJsonLines(path!, system, record);
        }
        else if (extension is ".csv" or ".tsv" or ".txt" or ".gslib")
        {
            _table = new TableWriter(path, record).Header([
                "realization",
                "x0",
                "y0",
                "x1",
                "y1",
                "azimuth",
                "length",
                .. attributeNames,
            ]);
        }
        else
        {
            throw new InvalidInputException(
                $"Networks cannot be written as '{extension}'. Name the file .geojson, .csv, .tsv or .gslib."
            );
        }
    }

    /// <summary>Adds one realization.</summary>
    public void Write(FractureNetwork network, int realization)
    {
        for (int trace = 0; trace < network.Count; trace++)
        {
            _features?.Write(network, trace, realization);
            if (_table is not null)
                WriteRows(_table, network, trace, realization);
        }
    }

    /// <summary>Finishes the file and gives it its name.</summary>
    public void Commit()
    {
        _table?.Commit();
        _features?.Commit();
    }

    /// <summary>Deletes a file that was not committed.</summary>
    public void Dispose()
    {
        _table?.Dispose();
        _features?.Dispose();
    }

    private static void WriteRows(TableWriter table, FractureNetwork network, int trace, int realization)
    {
        foreach (Segment piece in network.PiecesOf(trace))
        {
            table.Add(realization, piece.X0, piece.Y0, piece.X1, piece.Y1, piece.Azimuth, piece.Length);
            for (int attribute = 0; attribute < network.Attributes.Count; attribute++)
                table.Add(network.Attributes[attribute][trace]);
        }
    }
}
