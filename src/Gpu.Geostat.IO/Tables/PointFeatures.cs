using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.Numerics;
using NetTopologySuite.Geometries;

namespace Gpu.Geostat.IO.Tables;

/// <summary>The points of a GIS file as a table, with x, y and perhaps z, and then their attributes.</summary>
internal static class PointFeatures
{
    public static Table Read(Stream stream, string name, TableOptions options)
    {
        var notes = new NoteList();
        FeatureSet file = GisFile.Read(stream, name, ShapeKind.Points, options.Layer, notes);
        Table table = file.HasGeometry ? OfPoints(file, name, options, notes) : OfPlainRows(file, name, options);
        table.NoteList.Add(notes.ToArray());
        return table;
    }

    private static Table OfPlainRows(FeatureSet file, string name, TableOptions options)
    {
        FeaturePart<Point?>[] rows =
        [
            .. file.Features.Select((feature, index) => new FeaturePart<Point?>(index + 1, Shape: null, feature)),
        ];
        return FeatureTable.Of(rows, given: [], name, options);
    }

    private static Table OfPoints(FeatureSet file, string name, TableOptions options, NoteList notes)
    {
        FeaturePart<Point>[] points = FeatureTable.PartsOf<Point>(file, name, "points", notes);
        double[][] axes = Arrays.From(3, axis =>
            Array.ConvertAll(points, point => axis < 2 ? point.Shape.Coordinate[axis] : point.Shape.Z)
        );

        // Exports often add one height to all points of a map.
        double[] heights = axes[2];
        bool hasHeights =
            Array.TrueForAll(heights, double.IsFinite) && Array.Exists(heights, height => height != heights[0]);
        Column[] coordinates = Arrays.From(hasHeights ? 3 : 2, axis =>
            Column.OfCoordinates("xyz"[axis].ToString(), axes[axis])
        );
        Table table = FeatureTable.Of(points, coordinates, name, options);

        // GeoJSON is in degrees unless it says otherwise, but files in meters often say nothing.
        bool isInDegrees = file.ImpliesDegrees && new DegreeCheck(axes[0], axes[1]).FitGeoJson;
        table.CoordinateSystem = isInDegrees ? CoordinateSystem.AssumedWgs84 : file.System;
        return table;
    }
}
