using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Traces;

/// <summary>The lines and polygons of GeoJSON files and shapefiles.</summary>
internal static class GisFile
{
    /// <summary>The column that numbers the lines. No attribute has brackets around its name.</summary>
    private const string LineColumn = "(line)";

    /// <summary>Null if the file is of neither kind.</summary>
    public static FeatureSet? Read(Stream stream, string path)
    {
        // A shapefile starts with 9994, most significant byte first.
        if (InputFile.Peek(stream, 4) is [0, 0, 0x27, 0x0A])
            return ReadShapefile(path);
        return JsonFile.Recognizes(stream) ? GeoJsonFile.Read(stream, InputFile.NameOf(path)) : null;
    }

    /// <summary>The union of the polygons.</summary>
    public static Window WindowOf(Feature[] features, string path)
    {
        Polygon[] polygons = [.. features.SelectMany(feature => PartsOf(feature.Geometry)).OfType<Polygon>()];
        if (polygons.Length == 0 || !polygons.All(polygon => polygon.IsValid))
        {
            string fault = polygons.Length == 0 ? "no polygon" : "a polygon that crosses itself";
            throw new InvalidInputException(
                $"{path} has {fault}. Give the outcrop as a valid polygon, in GeoJSON or a shapefile."
            );
        }

        IEnumerable<Polygon> merged = PartsOf(new MultiPolygon(polygons).Union()).OfType<Polygon>();
        IEnumerable<LinearRing> rings = merged.SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell));
        return new Window(rings.Select(VerticesOf));
    }

    /// <summary>
    /// The attributes become a table whose first column numbers the lines, so that they are read like any other.
    /// </summary>
    public static TraceSource TracesOf(FeatureSet file, string name, TableOptions options, NoteList notes)
    {
        List<Line> lines = [];
        foreach ((int index, Feature feature) in file.Features.Index())
        {
            foreach (LineString part in PartsOf(feature.Geometry).OfType<LineString>())
                lines.Add(new Line(index + 1, VerticesOf(part), feature));
        }
        if (lines.Count == 0)
            throw new InvalidInputException($"{name} has no lines. Give the traces as line features.");
        int skipped = file.Features.Length - lines.DistinctBy(line => line.FeatureNumber).Count();
        if (skipped > 0)
            notes.Warn(NoteKind.SkippedInput, $"skipped {skipped} feature(s) of {name} that are not lines.");

        Table table = TableOf(lines, name, options);
        FractureTrace TraceOf(double[] row) => new(lines[(int)row[0]].Vertices, row[1..]);
        return new TraceSource(table, attributes => table.Rows([LineColumn, .. attributes]).Select(TraceOf));
    }

    private static Table TableOf(List<Line> lines, string name, TableOptions options)
    {
        string[] keys = Feature.KeysOf(lines.Select(line => line.Feature));
        IEnumerable<Row> rows = lines.Select(
            (line, index) => Row.Of(line.FeatureNumber, [Invariant($"{index}"), .. line.Feature.Cells(keys)])
        );

        // A code for no data that is not negative could be a line's number.
        string[] noData = [.. options.NoData.Where(text => text.StartsWith('-') || !Cell.Parse(text).IsNumber)];
        return TableBuilder.Build(
            name,
            options with
            {
                NoData = noData,
            },
            Row.TypedCells,
            rows,
            header: [LineColumn, .. keys]
        );
    }

    private static FeatureSet ReadShapefile(string path)
    {
        static Feature Convert(NetTopologySuite.Features.Feature feature)
        {
            Dictionary<string, string> attributes = feature
                .Attributes.GetNames()
                .ToDictionary(key => key, key => Cell.TextOf(feature.Attributes[key]));
            return new Feature(feature.Geometry, attributes);
        }

        try
        {
            var lenient = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
            return new FeatureSet(
                [.. Shapefile.ReadAllFeatures(path, lenient).Select(Convert)],
                CoordinateSystem.Beside(path)
            );
        }
        catch (Exception error)
            when (error
                    is ShapefileException
                        or IOException
                        or ArgumentException
                        or FormatException
                        or InvalidOperationException
            )
        {
            throw new InvalidInputException(
                $"{path} cannot be read as a shapefile: {error.Message} It needs its .shx and .dbf files beside it.",
                error
            );
        }
    }

    private static (double X, double Y)[] VerticesOf(Shape line) =>
        Array.ConvertAll(line.Coordinates, vertex => (vertex.X, vertex.Y));

    /// <summary>The single shapes within a shape that are not empty.</summary>
    private static IEnumerable<Shape> PartsOf(Shape? shape) =>
        shape switch
        {
            GeometryCollection collection => collection.Geometries.SelectMany(PartsOf),
            { IsEmpty: false } => [shape],
            _ => [],
        };

    /// <summary>One line of the feature with this number, counted from 1.</summary>
    private sealed record Line(int FeatureNumber, (double X, double Y)[] Vertices, Feature Feature);
}
