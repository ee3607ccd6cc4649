using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.IO.Tables;
using NetTopologySuite.Geometries;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// An area from GeoJSON, a shapefile or a GeoPackage: the union of its polygons, or what its lines enclose.
/// </summary>
public sealed class AreaFile
{
    private readonly NoteList _notes = new();

    private AreaFile(string path, TableOptions options)
    {
        var outlines = new Outlines(path, options.Layer, _notes);
        Shape area = outlines.HasPolygons
            ? new MultiPolygon(Array.ConvertAll(outlines.Polygons(), part => part.Shape)).Union()
            : outlines.InsideOfLines();
        Window = new Window(Outlines.RingsOf(area));

        FeatureSet file = outlines.File;
        CoordinateSystem = file.System;
        if (!options.Planar)
        {
            FeatureDegrees.RequirePlanar(
                Feature.VerticesOf(area),
                file.System,
                file.ImpliesDegrees,
                InputFile.NameOf(path),
                _notes
            );
        }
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
    public static AreaFile Read(string path, TableOptions? options = null) => new(path, options ?? new TableOptions());
}
