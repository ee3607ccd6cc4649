using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Gpu.Geostat.IO.Traces;

/// <summary>A GeoPackage, in version 1.2 of the standard, with one layer of lines.</summary>
internal sealed class GeoPackageLines : ILineWriter
{
    private const string Layer = "traces";

    /// <summary>The description by which we know a layer as our own.</summary>
    private const string OurMark = "Fracture networks from geostat";

    /// <summary>
    /// The standard's number for plane coordinates of no system, and ours for a system without a code.
    /// </summary>
    private const int UndefinedSystem = -1;
    private const int UserDefinedSystem = 100000;

    /// <summary>The tables that the standard requires. The application id spells GPKG.</summary>
    private const string Schema = """
        PRAGMA application_id = 0x47504B47;
        PRAGMA user_version = 10200;
        CREATE TABLE gpkg_spatial_ref_sys (
            srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (
            table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
            description TEXT DEFAULT '',
            last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
        CREATE TABLE gpkg_geometry_columns (
            table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
            z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
        """;

    private readonly PendingFile _file;
    private readonly GeoPackageGeoWriter _encoder = new() { HandleOrdinates = Ordinates.XY };
    private readonly Envelope _extent = new();
    private readonly int _system;
    private Database? _database;
    private SqliteCommand? _insert;

    public GeoPackageLines(string path, string[] attributeNames, CoordinateSystem? system, RunRecord? record)
    {
        _system = system?.Epsg ?? (system?.Wkt is null ? UndefinedSystem : UserDefinedSystem);
        _file = SideFiles.OpenResult(path, record);
        try
        {
            RequireNoOtherLayers(path);
            _file.Close();
            Translate(() => Create(attributeNames, system));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Write(ReadOnlySpan<Segment> pieces, int realization, ReadOnlySpan<double> attributes)
    {
        List<Coordinate> vertices = [new(pieces[0].X0, pieces[0].Y0)];
        foreach (Segment piece in pieces)
            vertices.Add(new Coordinate(piece.X1, piece.Y1));
        var line = new LineString([.. vertices]) { SRID = _system };
        _extent.ExpandToInclude(line.EnvelopeInternal);

        SqliteParameterCollection values = _insert!.Parameters;
        values[0].Value = _encoder.Write(line);
        values[1].Value = realization;
        for (int attribute = 0; attribute < attributes.Length; attribute++)
            values[2 + attribute].Value = attributes[attribute];
        Translate(() => _insert.ExecuteNonQuery());
    }

    public void Commit()
    {
        const string SetExtent = "UPDATE gpkg_contents SET min_x = $0, min_y = $1, max_x = $2, max_y = $3";
        if (!_extent.IsNull)
            Translate(() => _database!.Execute(SetExtent, _extent.MinX, _extent.MinY, _extent.MaxX, _extent.MaxY));
        Translate(() => _database!.Execute("COMMIT"));
        Close();
        _file.Commit();
    }

    public void Dispose()
    {
        Close();
        _file.Dispose();
    }

    /// <summary>A GIS would add a layer to the file, so its owner does not expect to lose the others.</summary>
    private static void RequireNoOtherLayers(string path)
    {
        if (!File.Exists(path))
            return;
        using (Stream stream = InputFile.OpenUnguarded(path))
        {
            if (!GisFile.IsDatabase(stream))
                return;
        }

        string others;
        try
        {
            using var earlier = Database.ToRead(path);
            const string OtherLayers =
                "SELECT table_name FROM gpkg_contents WHERE description IS NOT $0 AND table_name <> 'layer_styles'";
            others = string.Join(", ", earlier.Query(OtherLayers, OurMark).Select(row => row["table_name"]));
        }
        catch (SqliteException)
        {
            others = "unknown";
        }
        if (others.Length > 0)
        {
            throw new InvalidInputException(
                $"Cannot write '{path}': it holds layers that geostat did not make ({others}), which would be "
                    + $"lost. Choose another name."
            );
        }
    }

    private void Create(string[] attributeNames, CoordinateSystem? system)
    {
        _database = Database.ToWrite(_file.Temporary);
        _database.Execute(Schema);

        // The standard asks for WGS 84 in every file.
        AddSystem(CoordinateSystem.Wgs84, CoordinateSystem.OfCode(CoordinateSystem.Wgs84));
        if (_system is not (UndefinedSystem or CoordinateSystem.Wgs84))
            AddSystem(_system, system!);

        _database.Execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, srs_id) VALUES ($0, "
                + "'features', $0, $1, $2)",
            Layer,
            OurMark,
            _system
        );
        _database.Execute(
            "INSERT INTO gpkg_geometry_columns VALUES ($0, 'geom', 'LINESTRING', $1, 0, 0)",
            Layer,
            _system
        );
        string columns = string.Join(", ", attributeNames.Select(name => $"{Database.Quote(name)} DOUBLE"));
        _database.Execute(
            $"CREATE TABLE {Layer} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "
                + $"realization INTEGER, {columns})"
        );

        object[] placeholders = [.. Enumerable.Repeat<object>(0, 2 + attributeNames.Length)];
        string values = string.Join(", ", placeholders.Select((_, index) => Invariant($"${index}")));
        _insert = _database.Prepare($"INSERT INTO {Layer} VALUES (NULL, {values})", placeholders);
    }

    private void AddSystem(int id, CoordinateSystem system) =>
        _database!.Execute(
            "INSERT INTO gpkg_spatial_ref_sys VALUES ($0, $1, $2, $1, $3, NULL)",
            system.Title,
            id,
            system.Epsg is null ? "NONE" : "EPSG",
            system.Wkt ?? "undefined"
        );

    private void Translate(Action step)
    {
        const int DiskIsFull = 13;
        try
        {
            step();
        }
        catch (SqliteException error)
        {
            string cause =
                error.SqliteErrorCode == DiskIsFull
                    ? WriteFailure.FullDisk
                    : $"{error.Message} Check its disk, and the limit on the size of a file (ulimit -f).";
            throw new IOException($"Cannot write '{_file.Path}': {cause}", error);
        }
    }

    private void Close()
    {
        _insert?.Dispose();
        _database?.Dispose();
    }
}
