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
                + "utmeasting pointx xm xpt midx"
        );

    public static string[] Y { get; } =
        Words(
            "y northing north norte nord hochwert ycoord ycoordinate coordy yloc ylocation utmy yutm utmn "
                + "utmnorthing pointy ym ypt midy"
        );

    public static string[] Z { get; } = Words("z zcoord zcoordinate coordz zloc zlocation pointz zm zpt");

    public static string[] Longitude { get; } = Words("lon long lng longitude longitud londd longdd");

    public static string[] Latitude { get; } = Words("lat latitude latitud latdd");

    /// <summary>Names of a vertical coordinate that grows upward.</summary>
    public static string[] Heights { get; } =
    [.. Z, .. Words("midz elevation elev rl altitude alt height cota elevacion altura höhe hoehe")];

    /// <summary>
    /// Those of one that grows downward. An interval's start stands for it, where nothing better does.
    /// </summary>
    public static string[] Depths { get; } =
        Words("tvdss tvd depth profundidad profundidade profondeur tiefe teufe md mbgl from desde top");

    public static string[] Verticals { get; } = [.. Heights, .. Depths];

    /// <summary>Words that say which x, in what unit or in what system, and do not make it something else.</summary>
    private static string[] Qualifiers { get; } =
        Words(
            "m km ft feet meter meters metre metres coord coords coordinate coordinates coordenada loc location pos "
                + "position utm wgs nad etrs ed gda mga amg sirgas rd bng osgb gk lambert lv epsg zone z n s sp "
                + "stateplane "
                + "local grid map proj projected gps collar mid center centre centroid sample point well mine"
        );

    /// <summary>Words that say which height or depth, and from what level.</summary>
    private static string[] VerticalQualifiers { get; } =
    [
        .. Depths,
        .. Words(
            "to bottom base start end upper lower mean cm true vertical measured above below sea level asl msl "
                + "amsl bgl bgs ss"
        ),
    ];

    private static string[] Holes { get; } =
        Words("hole holeid holename bhid dhid drillhole borehole boreholeid well wellid wellname sondaje");

    public static bool IsCoordinate(string name) => IsHorizontal(name) || Z.Contains(Key(name));

    public static bool IsHorizontal(string name)
    {
        string key = Key(name);
        return X.Contains(key) || Y.Contains(key) || IsDegrees(name);
    }

    public static bool IsDegrees(string name) => Longitude.Contains(Key(name)) || Latitude.Contains(Key(name));

    public static bool IsHole(string name) => Holes.Contains(Key(name));

    /// <summary>Whether a name is one of some words with only qualifiers around it, as <c>Y_UTM_m</c> is.</summary>
    public static bool IsQualified(string name, string[] words) => IsQualified(name, words, further: []);

    /// <summary>
    /// Whether a name is this word for a height or a depth. <c>depth_mid_m</c> is, but <c>perm_md</c> is not.
    /// </summary>
    public static bool IsVertical(string name, string word) =>
        Key(name) == word || IsQualified(name, [word], VerticalQualifiers);

    /// <summary>Whether any part of a name is one of some words, as in <c>dec_lat_va</c>.</summary>
    public static bool Mentions(string name, params string[] words) => PartsOf(name).Intersect(words).Any();

    /// <summary>A name's words and numbers in lower case: <c>decimalLat83</c> is decimal, lat and 83.</summary>
    public static string[] PartsOf(string name)
    {
        var spaced = new StringBuilder();
        char previous = ' ';
        foreach (char letter in Composed(name))
        {
            bool startsPart =
                (char.IsUpper(letter) && char.IsLower(previous)) || char.IsDigit(letter) != char.IsDigit(previous);
            if (startsPart)
                spaced.Append(' ');
            spaced.Append(char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' ');
            previous = letter;
        }
        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The <see cref="Loose"/> name without a unit in brackets.</summary>
    public static string Key(string name)
    {
        int unitAt = name.IndexOfAny(['(', '[']);
        return Loose(unitAt > 0 ? name[..unitAt] : name);
    }

    /// <summary>The name in lower case, with only its letters and digits, and accents in one form.</summary>
    public static string Loose(string name) =>
        string.Concat(Composed(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static string[] Words(string list) => list.Split(' ');

    private static bool IsQualified(string name, string[] words, string[] further)
    {
        string[] parts = PartsOf(name);
        int found = Array.FindIndex(parts, part => words.Contains(part));
        bool IsQualifier(string part) =>
            Qualifiers.Contains(part) || further.Contains(part) || char.IsAsciiDigit(part[0]);
        return found >= 0 && parts.Where((_, index) => index != found).All(IsQualifier);
    }

    /// <summary>
    /// The name with accents in one form. What is no character at all cannot be composed, and is left out.
    /// </summary>
    private static string Composed(string name)
    {
        if (Ascii.IsValid(name))
            return name;
        string valid = string.Concat(name.Where(letter => !char.IsSurrogate(letter) && letter < '\uFFFE'));
        return Accents.Joined(valid).Normalize(NormalizationForm.FormC);
    }
}
