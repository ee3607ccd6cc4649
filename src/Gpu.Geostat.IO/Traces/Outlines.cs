using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.IO.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.Valid;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Traces;

/// <summary>The polygons of a GIS file, or if it has none, what its lines enclose.</summary>
internal sealed class Outlines
{
    private const string Remedy =
        "Give the outline as valid polygons or closed lines, in GeoJSON, a shapefile or a GeoPackage.";

    private readonly string _name;
    private readonly NoteList _notes;

    public Outlines(string path, string? layer, NoteList notes)
    {
        using Stream stream = InputFile.Open(path);
        _name = InputFile.NameOf(path);
        _notes = notes;
        if (!GisFile.Recognizes(stream))
            throw new InvalidInputException($"{_name} has no polygon. {Remedy}");
        File = GisFile.Read(stream, _name, ShapeKind.Areas, layer, notes);
        if (!Has<Polygon>() && !Has<LineString>())
            throw new InvalidInputException($"{_name} has no polygon. {Remedy}");
    }

    public FeatureSet File { get; }

    public bool HasPolygons => Has<Polygon>();

    public static IEnumerable<(double X, double Y)[]> RingsOf(Shape area) =>
        Feature
            .PartsOf(area)
            .OfType<Polygon>()
            .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))
            .Select(Feature.VerticesOf);

    /// <summary>All of which are valid.</summary>
    public FeaturePart<Polygon>[] Polygons()
    {
        FeaturePart<Polygon>[] parts = FeatureTable.PartsOf<Polygon>(File, _name, "polygons", _notes);
        foreach (FeaturePart<Polygon> part in parts)
            RequireValid(part.Shape, Invariant($"feature {part.Number}"));
        return parts;
    }

    /// <summary>
    /// Lines that meet end to end make one ring. A ring that lies within the area so far is a hole in it.
    /// </summary>
    public Shape InsideOfLines()
    {
        LineString[] lines = Array.ConvertAll(FeatureTable.PartsOf<LineString>(File, _name, "lines", _notes), part =>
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
                $"{_name} has no polygon, and its line that ends at ({end.X}, {end.Y}) does not close. {Remedy}"
            );
        }

        Polygon[] polygons = Array.ConvertAll(rings, ring => new Polygon(new LinearRing(ring.Coordinates)));
        Shape area = Polygon.Empty;
        foreach (Polygon polygon in polygons.OrderByDescending(polygon => polygon.Area))
        {
            RequireValid(polygon, "a line");

            // A ring that is stored twice, or along the edge, is no hole.
            bool isHole = area.Covers(polygon) && !area.Boundary.Intersects(polygon.Boundary);
            area = isHole ? area.Difference(polygon) : area.Union(polygon);
        }
        return area;
    }

    private bool Has<T>()
        where T : Shape => File.Features.Any(feature => feature.Parts<T>().Any());

    private void RequireValid(Polygon polygon, string which)
    {
        if (new IsValidOp(polygon).ValidationError is not { } error)
            return;
        bool crosses =
            error.ErrorType
            is TopologyValidationErrors.SelfIntersection
                or TopologyValidationErrors.RingSelfIntersection;
        string fault = crosses ? "an outline that crosses itself" : error.Message.ToLowerInvariant();
        throw InvalidInputException.Because(
            $"{_name} has an invalid polygon in {which}: {fault}, at ({error.Coordinate.X}, {error.Coordinate.Y}). "
                + $"{Remedy} ogr2ogr -makevalid repairs most."
        );
    }
}
