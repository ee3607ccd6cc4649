using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.IO.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Linemerge;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// An area from GeoJSON, a shapefile or a GeoPackage: the union of its polygons, or what its lines enclose.
/// </summary>
public sealed class AreaFile
{
    private const string Remedy =
        "Give the outline as valid polygons or closed lines, in GeoJSON, a shapefile or a GeoPackage.";

    private readonly NoteList _notes = new();

    private AreaFile(Stream stream, string name, TableOptions options)
    {
        if (!GisFile.Recognizes(stream))
            throw new InvalidInputException($"{name} has no polygon. {Remedy}");
        FeatureSet file = GisFile.Read(stream, name, ShapeKind.Areas, options.Layer, _notes);
        bool Has<T>()
            where T : Shape => file.Features.Any(feature => feature.Parts<T>().Any());
        if (!Has<Polygon>() && !Has<LineString>())
            throw new InvalidInputException($"{name} has no polygon. {Remedy}");

        Shape area = Has<Polygon>() ? UnionOfPolygons(file, name) : InsideOfLines(file, name);
        IEnumerable<LinearRing> rings = Feature
            .PartsOf(area)
            .OfType<Polygon>()
            .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell));
        Window = new Window(rings.Select(Feature.VerticesOf));
        CoordinateSystem = file.System;
        if (!options.Planar)
            FeatureDegrees.RequirePlanar(Feature.VerticesOf(area), file.System, file.ImpliesDegrees, name, _notes);
    }

    /// <summary>The area.</summary>
    public Window Window { get; }

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>What was assumed or skipped.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>
    /// Reads a file. Of the options, the layer and whether degrees are taken as plane coordinates count.
    /// </summary>
    public static AreaFile Read(string path, TableOptions? options = null)
    {
        using Stream stream = InputFile.Open(path);
        return new AreaFile(stream, InputFile.NameOf(path), options ?? new TableOptions());
    }

    private static void RequireValid(Polygon[] polygons, string name)
    {
        if (!polygons.All(polygon => polygon.IsValid))
            throw new InvalidInputException($"{name} has an outline that crosses itself. {Remedy}");
    }

    private Shape UnionOfPolygons(FeatureSet file, string name)
    {
        Polygon[] polygons = Array.ConvertAll(FeatureTable.PartsOf<Polygon>(file, name, "polygons", _notes), part =>
            part.Shape
        );
        RequireValid(polygons, name);
        return new MultiPolygon(polygons).Union();
    }

    /// <summary>
    /// Lines that meet end to end make one ring. A ring that lies within the area so far is a hole in it.
    /// </summary>
    private Shape InsideOfLines(FeatureSet file, string name)
    {
        LineString[] lines = Array.ConvertAll(FeatureTable.PartsOf<LineString>(file, name, "lines", _notes), part =>
            part.Shape
        );
        var merger = new LineMerger();
        merger.Add(lines.Where(line => !line.IsClosed));
        LineString[] rings =
        [
            .. lines.Where(line => line.IsClosed),
            .. merger.GetMergedLineStrings().OfType<LineString>(),
        ];
        if (Array.Find(rings, ring => !ring.IsClosed || ring.NumPoints <= 3) is { } open)
        {
            Coordinate end = open.Coordinates[^1];
            throw InvalidInputException.Because(
                $"{name} has no polygon, and its line that ends at ({end.X}, {end.Y}) does not close. {Remedy}"
            );
        }

        Polygon[] polygons = Array.ConvertAll(rings, ring => new Polygon(new LinearRing(ring.Coordinates)));
        RequireValid(polygons, name);
        Shape area = Polygon.Empty;
        foreach (Polygon polygon in polygons.OrderByDescending(polygon => polygon.Area))
        {
            // A ring that is stored twice, or along the edge, is no hole.
            bool isHole = area.Covers(polygon) && !area.Boundary.Intersects(polygon.Boundary);
            area = isHole ? area.Difference(polygon) : area.Union(polygon);
        }
        return area;
    }
}
