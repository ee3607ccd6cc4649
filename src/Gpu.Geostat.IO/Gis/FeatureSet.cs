using Gpu.Geostat.IO.Files;
using NetTopologySuite.Geometries;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Gis;

/// <summary>What features are wanted for.</summary>
internal enum ShapeKind
{
    Points,
    Lines,

    /// <summary>Polygons, or failing those, lines that close.</summary>
    Areas,
}

/// <summary>A geometry, or null if it is missing or broken, and its attributes: numbers, texts or nulls.</summary>
internal sealed record Feature(Shape? Geometry, Dictionary<string, object?> Attributes)
{
    /// <summary>The single shapes of one type within the geometry that are not empty.</summary>
    public IEnumerable<T> Parts<T>()
        where T : Shape => PartsOf(Geometry).OfType<T>();

    public static IEnumerable<Shape> PartsOf(Shape? shape) =>
        shape switch
        {
            GeometryCollection collection => collection.Geometries.SelectMany(PartsOf),
            { IsEmpty: false } => [shape],
            _ => [],
        };

    public static (double X, double Y)[] VerticesOf(Shape line) =>
        Array.ConvertAll(line.Coordinates, vertex => (vertex.X, vertex.Y));
}

/// <summary>The features of a GIS file, and its coordinate system if it states one.</summary>
internal sealed record FeatureSet(Feature[] Features, CoordinateSystem? System)
{
    /// <summary>Whether it is GeoJSON that says nothing of a system, and so by its standard is in degrees.</summary>
    public bool ImpliesDegrees { get; init; }

    /// <summary>False for a plain table in a GeoPackage.</summary>
    public bool HasGeometry { get; init; } = true;
}
