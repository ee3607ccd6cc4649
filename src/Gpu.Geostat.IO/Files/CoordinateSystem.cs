using System.Globalization;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.IO.Files;

/// <summary>A coordinate system that is carried from input to output. Coordinates are never transformed.</summary>
public sealed partial class CoordinateSystem
{
    internal CoordinateSystem(int? epsg, string? wkt = null, GeoKeys? keys = null)
    {
        Epsg = epsg;
        Wkt = wkt;
        Keys = keys;
    }

    /// <summary>The EPSG code, if it is known.</summary>
    public int? Epsg { get; }

    /// <summary>
    /// Whether the coordinates are longitude and latitude. Among EPSG codes, the usual geographic ones are recognized.
    /// </summary>
    public bool IsGeographic
    {
        get
        {
            if (Keys is not null)
                return Keys.IsGeographic;
            if (Wkt is not null)
                return Wkt.TrimStart().StartsWith("GEOG", StringComparison.OrdinalIgnoreCase);
            return Epsg is { } code && IsGeographicCode(code);
        }
    }

    /// <summary>Longitude and latitude on WGS 84.</summary>
    internal static CoordinateSystem Wgs84 { get; } = new(4326);

    /// <summary>The well-known text, if the system came from a <c>.prj</c> file.</summary>
    internal string? Wkt { get; }

    /// <summary>A GeoTIFF's own keys, which also describe systems that have no code.</summary>
    internal GeoKeys? Keys { get; }

    /// <summary>Reads <c>EPSG:28992</c>, a bare code, or the URN of a GeoJSON file.</summary>
    public static CoordinateSystem Parse(string text) =>
        TryParse(text)
        ?? throw new InvalidInputException(
            $"'{text}' is not a coordinate system. Give an EPSG code up to 32766, such as EPSG:28992."
        );

    /// <summary><c>EPSG:n</c>, or the system's well-known text.</summary>
    public override string ToString() => Epsg is not null ? Invariant($"EPSG:{Epsg}") : Wkt ?? "user-defined";

    internal static CoordinateSystem? TryParse(string text)
    {
        if (text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase))
            return Wgs84;
        int? code = CodeIn(Code().Match(text));
        return GeoKeys.CanHold(code) ? new CoordinateSystem(code) : null;
    }

    /// <summary>The system in the <c>.prj</c> file beside a data file, if there is one.</summary>
    internal static CoordinateSystem? Beside(string path)
    {
        string projection = Path.ChangeExtension(path, ".prj");
        string wkt = File.Exists(projection) ? File.ReadAllText(projection).Trim() : "";
        return wkt.Length == 0 ? null : new CoordinateSystem(CodeIn(Authority().Match(wkt)), wkt);
    }

    /// <summary>
    /// EPSG's two blocks of geographic systems, less a UTM zone among them, and WGS 84 in 3-D, NAD83(2011), JGD2011 and
    /// GDA2020.
    /// </summary>
    private static bool IsGeographicCode(int code)
    {
        bool isInBlocks = code is (>= 4120 and <= 4326) or (>= 4600 and <= 4765 and not 4647);
        return isInBlocks || code is 4979 or 6318 or 6668 or 7844;
    }

    private static int? CodeIn(Match match) =>
        match.Success ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    /// <summary>
    /// A bare code, or one at the end of <c>EPSG:</c>, of a URN with or without a version, or of a URL.
    /// </summary>
    [GeneratedRegex(@"^\s*(?:.*EPSG(?::[0-9.]*:|:|/0/))?([0-9]{1,6})\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    /// <summary>The code that ends well-known text, and so names the whole system and not a part.</summary>
    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{1,5})"?\]\s*\]$""")]
    private static partial Regex Authority();
}
