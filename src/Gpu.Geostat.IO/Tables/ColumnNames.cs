using System.Text;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Column names as people write them. Each list has the most telling name first, as <see cref="Key"/> leaves them.
/// </summary>
internal static class ColumnNames
{
    public static string[] X { get; } =
        Words(
            "x easting east este est leste rechtswert xcoord xcoordinate coordx xloc xlocation utmx xutm utme "
                + "utmeasting pointx xm"
        );

    public static string[] Y { get; } =
        Words(
            "y northing north norte nord hochwert ycoord ycoordinate coordy yloc ylocation utmy yutm utmn "
                + "utmnorthing pointy ym"
        );

    public static string[] Z { get; } = Words("z zcoord zcoordinate coordz zloc zlocation pointz zm");

    public static string[] Longitude { get; } = Words("lon long lng longitude longitud");

    public static string[] Latitude { get; } = Words("lat latitude latitud");

    public static bool IsCoordinate(string name)
    {
        string key = Key(name);
        return X.Contains(key) || Y.Contains(key) || Z.Contains(key) || IsDegrees(name);
    }

    public static bool IsDegrees(string name) => Longitude.Concat(Latitude).Contains(Key(name));

    /// <summary>The <see cref="Loose"/> name without a unit in brackets.</summary>
    public static string Key(string name)
    {
        int unitAt = name.IndexOfAny(['(', '[']);
        return Loose(unitAt > 0 ? name[..unitAt] : name);
    }

    /// <summary>The name in lower case, with only its letters and digits, and accents in one form.</summary>
    public static string Loose(string name) =>
        string.Concat(name.Normalize(NormalizationForm.FormC).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static string[] Words(string list) => list.Split(' ');
}
