using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Gis;
using Gpu.Geostat.IO.Tables;
using NetTopologySuite.Geometries;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// An area from GeoJSON, a shapefile or a GeoPackage, with a zone for each feature. A file of closed lines has one for
/// each piece that they enclose.
/// </summary>
public sealed class ZoneFile
{
    /// <summary>The attributes that name a zone, the likeliest first.</summary>
    private static readonly string[] NameKeys = ColumnNames.Words("zone name zonename parcel label id zoneid code");

    private readonly NoteList _notes = new();

    private ZoneFile(string path, TableOptions options, Locations? others)
    {
        string name = InputFile.NameOf(path);
        var outlines = new Outlines(path, options.Layer, _notes);
        Zone[] zones = outlines.HasPolygons ? OfPolygons(outlines, name) : OfLines(outlines);

        FeatureSet file = outlines.File;
        bool isImplied = file.ImpliesDegrees && AreLikelyDegrees(new Area(zones), others);
        if (others is { Surface: not Surface.Plane })
            options = options with { Surface = others.Surface };
        Surface surface = DegreeCheck.SurfaceOf(name, file.System, isImplied, options);
        if (isImplied && surface != Surface.Plane && others is null)
        {
            _notes.Inform(
                NoteKind.Units,
                $"The coordinates of {name} are longitude and latitude, so distances are in metres.",
                Remedies.TakeAsPlanar
            );
        }

        Area = new Area(zones) { Surface = surface };
        (double south, double north) = Area.Extent(axis: 1);
        double latitude = Math.Max(-south, north);
        if (surface != Surface.Plane && latitude > Earth.PoleLatitude)
        {
            throw InvalidInputException.Because(
                $"{name} reaches a latitude of {latitude}, which is beyond 90°, so it has another coordinate system. "
                    + $"Give it in longitude and latitude too (ogr2ogr, with -t_srs EPSG:4326)."
            );
        }
        CoordinateSystem = file.System ?? (surface == Surface.Plane ? null : CoordinateSystem.AssumedWgs84);
    }

    /// <summary>
    /// The zones, in the file's order. They are named by an attribute that tells them all apart, or else numbered from
    /// 1.
    /// </summary>
    public Area Area { get; }

    /// <summary>The coordinate system, if the file states one or is in degrees.</summary>
    public CoordinateSystem? CoordinateSystem { get; }

    /// <summary>What was assumed or skipped.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The layer, and whether the coordinates are degrees.</param>
    /// <param name="others">Samples or targets, whose coordinates a file that states no system is taken to have.</param>
    public static ZoneFile Read(string path, TableOptions? options = null, Locations? others = null) =>
        new(path, options ?? new TableOptions(), others);

    /// <summary>
    /// Parcels in metres are often saved as GeoJSON with no word of that. Where they lie among other coordinates, those
    /// come before its standard.
    /// </summary>
    private static bool AreLikelyDegrees(Area area, Locations? others)
    {
        (double X, double Y)[] vertices = [.. area.Zones.SelectMany(zone => zone.Rings).SelectMany(ring => ring)];
        var numbers = new DegreeCheck(
            [.. vertices.Select(vertex => vertex.X)],
            [.. vertices.Select(vertex => vertex.Y)]
        );
        if (others is null)
            return numbers.LookLikeDegrees;

        bool IsFarBeyondDegrees(int axis) =>
            others.Extent(axis).Low > 2 * Earth.FullTurn || others.Extent(axis).High < -2 * Earth.FullTurn;
        return numbers.LookLikeDegrees && others.Dimension > 1 && (IsFarBeyondDegrees(0) || IsFarBeyondDegrees(1));
    }

    private static Zone[] OfLines(Outlines outlines)
    {
        static Zone ZoneOf(Shape piece, int index) => new(Invariant($"{index + 1}"), Outlines.RingsOf(piece));
        return [.. Feature.PartsOf(outlines.InsideOfLines()).Select(ZoneOf)];
    }

    private static string TextOf(Feature feature, string key) =>
        Convert.ToString(feature.Attributes.GetValueOrDefault(key), CultureInfo.InvariantCulture)?.Trim() ?? "";

    private static string? KeyOfNames(Feature[] features)
    {
        bool TellsApart(string key)
        {
            string[] texts = Array.ConvertAll(features, feature => TextOf(feature, key));
            return !texts.Contains("") && texts.Distinct().Count() == texts.Length;
        }

        int RankOf(string key)
        {
            int rank = Array.IndexOf(NameKeys, ColumnNames.Loose(key));
            if (rank >= 0)
                return rank;
            return ColumnNames.Mentions(key, NameKeys) || features[0].Attributes[key] is string
                ? NameKeys.Length
                : int.MaxValue;
        }

        return features[0]
            .Attributes.Keys.Where(key => RankOf(key) < int.MaxValue)
            .OrderBy(RankOf)
            .FirstOrDefault(TellsApart);
    }

    private Zone[] OfPolygons(Outlines outlines, string name)
    {
        FeaturePart<Polygon>[][] features =
        [
            .. outlines.Polygons().GroupBy(part => part.Number).Select(parts => parts.ToArray()),
        ];

        // A feature that cannot be read would be a hole in the map and a zone less in the totals.
        int broken = Array.FindIndex(outlines.File.Features, feature => feature.Geometry is null);
        if (broken >= 0)
        {
            _notes.Warn(
                NoteKind.SkippedInput,
                $"feature {broken + 1} of {name} has no polygon that can be read, as when a ring does not close, and is no zone."
            );
        }

        string? key = KeyOfNames(Array.ConvertAll(features, parts => parts[0].Feature));
        if (features.Length > 1)
        {
            _notes.Inform(
                NoteKind.TableLayout,
                $"{name} has {features.Length} zones, {(key is null ? "numbered from 1" : $"named by '{key}'")}."
            );
        }

        // The parts of a feature may overlap, and crossing rings would take that for a hole.
        Zone ZoneOf(FeaturePart<Polygon>[] parts)
        {
            Shape shape = parts is [var only]
                ? only.Shape
                : new MultiPolygon(Array.ConvertAll(parts, part => part.Shape)).Union();
            return new Zone(
                key is null ? Invariant($"{parts[0].Number}") : TextOf(parts[0].Feature, key),
                Outlines.RingsOf(shape)
            );
        }
        return Array.ConvertAll(features, ZoneOf);
    }
}
