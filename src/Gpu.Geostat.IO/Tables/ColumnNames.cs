using System.Text;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Column names as people write them.</summary>
internal static class ColumnNames
{
    /// <summary>The usual names of each axis, the most telling first, as <see cref="Key"/> leaves them.</summary>
    public static string[][] Axes { get; } =
    [
        ["x", "easting", "east", "este", "est", "leste", "rechtswert", "xcoord", "xcoordinate", "coordx", "xloc", "xlocation", "utmx", "xutm", "utme", "utmeasting", "pointx", "xm"],
        ["y", "northing", "north", "norte", "nord", "hochwert", "ycoord", "ycoordinate", "coordy", "yloc", "ylocation", "utmy", "yutm", "utmn", "utmnorthing", "pointy", "ym"],
        ["z", "zcoord", "zcoordinate", "coordz", "zloc", "zlocation", "pointz", "zm"],
    ];

    public static string[][] Degrees { get; } = [["lon", "long", "lng", "longitude", "longitud"], ["lat", "latitude", "latitud"]];

    public static bool IsCoordinate(string name) => Key(name) is var key && Axes.Concat(Degrees).Any(names => names.Contains(key));

    /// <summary>The name in lower case, without a unit in brackets, and with only its letters and digits.</summary>
    public static string Key(string name) => Loose(name.IndexOfAny(['(', '[']) is > 0 and var unit ? name[..unit] : name);

    public static string Loose(string name) => string.Concat(name.Normalize(NormalizationForm.FormC).Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
