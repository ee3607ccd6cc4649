using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using Feature = Gpu.Geostat.IO.Tables.Feature;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Traces;

/// <summary>Fracture traces from GeoJSON, a shapefile, FracPaQ text, or a table of end points or of center, azimuth and length.</summary>
public sealed class TraceFile
{
    private const string Realization = "realization";

    private readonly List<string> _notes = [];

    private TraceFile()
    {
    }

    /// <summary>The traces: one list, or one for each realization in a file that has several.</summary>
    public IReadOnlyList<IReadOnlyList<FractureTrace>> Realizations { get; private set; } = [];

    /// <summary>The attributes that the traces carry.</summary>
    public IReadOnlyList<string> AttributeNames { get; private set; } = [];

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; private set; }

    /// <summary>What was assumed or skipped.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Reads a file; <c>-</c> is standard input.</summary>
    /// <param name="path">The file.</param>
    /// <param name="attributes">Numeric attributes to carry. The default is <c>aperture</c>, if there is one.</param>
    /// <param name="options">How a table is read.</param>
    /// <param name="endPoints">A table's columns for x0, y0, x1 and y1, if they lack their usual names.</param>
    public static TraceFile Read(string path, IReadOnlyList<string>? attributes = null, TableOptions? options = null, IReadOnlyList<string>? endPoints = null)
    {
        using var stream = InputFile.Open(path);
        var (file, name) = (new TraceFile(), InputFile.NameOf(path));
        options ??= new();
        var (table, lines) = FeaturesOf(stream, path) is { } features ? file.LinesOf(features, name, options) : TraceTable.Read(stream, name, options, endPoints);
        if (table.Columns.Count == 0 && attributes is [var asked, ..])
            throw new InvalidInputException($"{name} lists only vertices, so it has no attribute '{asked}'. Give --attributes none, or a table or GeoJSON file that has it.");
        file.AttributeNames = [.. (attributes ?? [.. table.Columns.Where(column => ColumnNames.Key(column) == "aperture").Take(1)]).Select(table.NameOf)];
        string[] wanted = table.Has(Realization) ? [.. file.AttributeNames, Realization] : [.. file.AttributeNames];
        var traces = lines(wanted).ToArray();
        file.Realizations = [.. traces.GroupBy(t => wanted.Length > file.AttributeNames.Count ? t.Attributes[^1] : 0)
            .Select(group => group.Select(t => t with { Attributes = [.. t.Attributes.Take(file.AttributeNames.Count)] }).ToArray())];
        file._notes.AddRange(table.Notes);

        var ends = traces.SelectMany(t => t.Vertices).ToArray();
        bool degrees = ends.Length > 0 && CoordinateColumns.LookLikeDegrees([.. ends.Select(p => p.X)], [.. ends.Select(p => p.Y)]);
        if (!options.Planar && (file.CoordinateSystem?.IsGeographic ?? degrees))
            throw new InvalidInputException($"The coordinates of {name} are longitude and latitude, which would distort lengths and azimuths. {CoordinateColumns.ProjectAdvice}");
        return file;
    }

    /// <summary>Reads the polygons of a GeoJSON file or a shapefile as one window.</summary>
    public static Window ReadArea(string path)
    {
        using var stream = InputFile.Open(path);
        Polygon[] polygons = [.. (FeaturesOf(stream, path)?.Features ?? []).SelectMany(f => Parts(f.Geometry)).OfType<Polygon>()];
        if (polygons.Length == 0 || !polygons.All(polygon => polygon.IsValid))
            throw new InvalidInputException($"{path} has {(polygons.Length == 0 ? "no polygon" : "a polygon that crosses itself")}. Give the outcrop as a valid polygon, in GeoJSON or a shapefile.");
        return new(Parts(new MultiPolygon(polygons).Union()).OfType<Polygon>().SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell)).Select(VerticesOf));
    }

    private static (double X, double Y)[] VerticesOf(Shape line) => Array.ConvertAll(line.Coordinates, at => (at.X, at.Y));

    private static IEnumerable<Shape> Parts(Shape? shape) => shape is GeometryCollection many ? many.Geometries.SelectMany(Parts) : shape is { IsEmpty: false } ? [shape] : [];

    private static GeoJsonFile? FeaturesOf(Stream stream, string path)
    {
        if (InputFile.Peek(stream, 4) is not [0, 0, 0x27, 0x0A])
            return InputFile.LooksLikeJson(stream) ? GeoJsonFile.Read(stream, InputFile.NameOf(path)) : null;
        try
        {
            var lenient = new NetTopologySuite.IO.Esri.Shapefiles.Readers.ShapefileReaderOptions { GeometryBuilderMode = NetTopologySuite.IO.Esri.Shapefiles.Readers.GeometryBuilderMode.IgnoreInvalidShapes };
            return new(
                [.. Shapefile.ReadAllFeatures(path, lenient).Select(f => new Feature(f.Geometry, f.Attributes.GetNames().ToDictionary(key => key, key => Workbook.TextOf(f.Attributes[key]))))],
                CoordinateSystem.Beside(path));
        }
        catch (Exception error) when (error is ShapefileException or IOException or ArgumentException or FormatException or InvalidOperationException)
        {
            throw new InvalidInputException($"{path} cannot be read as a shapefile: {error.Message} It needs its .shx and .dbf files beside it.", error);
        }
    }

    /// <summary>The attributes become a table whose first column numbers the lines, so that they are read like any other.</summary>
    private (Table, Func<string[], IEnumerable<FractureTrace>>) LinesOf(GeoJsonFile file, string name, TableOptions options)
    {
        var lines = file.Features.Index().SelectMany(f => Parts(f.Item.Geometry).OfType<LineString>().Select(line => (f.Index, Vertices: VerticesOf(line), f.Item.Attributes))).ToArray();
        if (lines.Length == 0)
            throw new InvalidInputException($"{name} has no lines. Give the traces as line features.");
        if (file.Features.Length - lines.DistinctBy(line => line.Index).Count() is > 0 and var skipped)
            _notes.Add(Invariant($"Warning: skipped {skipped} feature(s) of {name} that are not lines."));
        CoordinateSystem = file.System;
        string[] keys = [.. lines.SelectMany(line => line.Attributes.Keys).Distinct()];
        var rows = lines.Select((line, i) => Row.Of(line.Index + 1, [Invariant($"{i}"), .. keys.Select(key => line.Attributes.GetValueOrDefault(key, ""))]));
        var table = TableBuilder.Build(name, options with { NoData = [.. options.NoData.Where(text => text is ['-', ..] || !Cell.Parse(text).IsNumber)] }, '\t', rows, ["(line)", .. keys]);
        return (table, wanted => TraceTable.Rows(table.Numbers(["(line)", .. wanted])).Select(row => new FractureTrace(lines[(int)row[0]].Vertices, row[1..])));
    }
}
