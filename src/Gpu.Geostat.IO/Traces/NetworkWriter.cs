using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// Writes realizations of a network one after another: as lines in GeoJSON or a GeoPackage, or as a table with a row
/// per straight piece.
/// </summary>
public sealed class NetworkWriter : IDisposable
{
    private const string SetColumn = "set";

    /// <summary>The set of known traces, by name and by number.</summary>
    private const string KnownName = "known";
    private const double KnownNumber = -1;

    private readonly IReadOnlyList<string> _setNames;
    private readonly double[] _setNumbers;

    /// <summary>Whether the format holds text.</summary>
    private readonly bool _namesSets;

    /// <summary>Exactly one of the two is open.</summary>
    private readonly TableWriter? _table;
    private readonly ILineWriter? _features;

    private readonly NoteList _notes = new();

    /// <summary>The extension picks the format; with no path, a table goes to standard output.</summary>
    public NetworkWriter(
        string? path,
        IReadOnlyList<string> attributeNames,
        CoordinateSystem? system = null,
        RunRecord? record = null
    )
        : this(path, attributeNames, setNames: [], system, record) { }

    private NetworkWriter(
        string? path,
        IReadOnlyList<string> attributeNames,
        IReadOnlyList<string> setNames,
        CoordinateSystem? system,
        RunRecord? record
    )
    {
        record = record?.Copy().SetSystem(system);

        string extension = Path.GetExtension(path ?? ".csv").ToLowerInvariant();
        _setNames = setNames;
        _setNumbers = NumbersOf(setNames);
        _namesSets = extension is ".csv" or ".tsv" or ".txt";
        if (setNames.Count > 0)
            attributeNames = [.. attributeNames, attributeNames.Contains(SetColumn) ? $"{SetColumn}_name" : SetColumn];
        if (!_namesSets && setNames.Any(name => ClassSamples.NumberIn(name) is null))
        {
            string legend = string.Join(", ", setNames.Select((name, set) => Invariant($"{set + 1} {name}")));
            _notes.Inform(NoteKind.TableLayout, $"The numbers of the sets are: {legend}.");
            record?.Set("sets", legend);
        }

        if (extension is ".geojson" or ".json" or ".gpkg")
        {
            bool isDatabase = extension == ".gpkg";
            string[] names = FieldNames(attributeNames);
            _features = isDatabase
                ? new GeoPackageLines(path!, names, system, record)
                : new GeoJsonLines(path!, names, system, record);

            // GeoJSON can pass on any text, but a GeoPackage needs a code or well-known text.
            if (system is { Epsg: null } && (isDatabase ? system.Wkt : system.Urn) is null)
                _notes.WarnOfLostSystem(path!, system);
        }
        else if (extension is ".csv" or ".tsv" or ".txt" or ".gslib")
        {
            if (path is not null && record is not null)
                _notes.TellOfSystemInRecord(path, system);
            else if (path is not null && system is not null)
                _notes.WarnOfLostSystem(path, system);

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
                $"Networks cannot be written as '{extension}'. Name the file .gpkg, .geojson, .csv, .tsv or .gslib."
            );
        }
    }

    /// <summary>What the format cannot hold of the coordinate system, or of the sets' names.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>
    /// A writer for networks in sets, which adds the column <c>set</c> if there are any. A format that holds only
    /// numbers counts sets from 1, unless their names are numbers.
    /// </summary>
    public static NetworkWriter OfSets(
        string? path,
        IReadOnlyList<string> attributeNames,
        IReadOnlyList<string> setNames,
        CoordinateSystem? system = null,
        RunRecord? record = null
    ) => new(path, attributeNames, setNames, system, record);

    /// <summary>Adds one realization.</summary>
    public void Write(FractureNetwork network, int realization)
    {
        for (int trace = 0; trace < network.Count; trace++)
        {
            _features?.Write(network.PiecesOf(trace), realization, FieldsOf(network, trace));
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

    /// <summary>
    /// A feature's fields after its realization. In a GIS, no two names may differ by letter case alone.
    /// </summary>
    private static string[] FieldNames(IReadOnlyList<string> attributeNames)
    {
        List<string> names = ["azimuth", "length"];
        string[] reserved = ["fid", "geom", "realization"];
        foreach (string attribute in attributeNames)
        {
            string name = attribute;
            while (names.Concat(reserved).Contains(name, StringComparer.OrdinalIgnoreCase))
                name += "_attribute";
            names.Add(name);
        }
        return [.. names];
    }

    private static double[] NumbersOf(IReadOnlyList<string> setNames)
    {
        bool areNumbers = setNames.All(name => ClassSamples.NumberIn(name) is not null);
        return [.. setNames.Select((name, set) => areNumbers ? ClassSamples.NumberIn(name)!.Value : set + 1)];
    }

    private double[] FieldsOf(FractureNetwork network, int trace)
    {
        double[] fields = [network.Azimuths[trace], network.Lengths[trace], .. network.AttributesOf(trace)];
        return _setNames.Count == 0 ? fields : [.. fields, SetNumberOf(network, trace)];
    }

    private double SetNumberOf(FractureNetwork network, int trace) =>
        network.Sets[trace] == FractureNetwork.NoSet ? KnownNumber : _setNumbers[network.Sets[trace]];

    private void WriteRows(TableWriter table, FractureNetwork network, int trace, int realization)
    {
        foreach (Segment piece in network.PiecesOf(trace))
        {
            table.Add(realization, piece.X0, piece.Y0, piece.X1, piece.Y1, piece.Azimuth, piece.Length);
            for (int attribute = 0; attribute < network.Attributes.Count; attribute++)
                table.Add(network.Attributes[attribute][trace]);
            if (_setNames.Count == 0)
                continue;
            if (_namesSets)
                table.Add(_setNames.ElementAtOrDefault(network.Sets[trace]) ?? KnownName);
            else
                table.Add(SetNumberOf(network, trace));
        }
    }
}
