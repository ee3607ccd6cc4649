using System.Globalization;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.IO.Files;

/// <summary>A coordinate system that is carried from input to output. Coordinates are never transformed.</summary>
public sealed partial class CoordinateSystem
{
    internal CoordinateSystem(int? epsg, string? wkt = null, GeoKeys? keys = null) => (Epsg, Wkt, Keys) = (epsg, wkt, keys);

    /// <summary>The EPSG code, if it is known.</summary>
    public int? Epsg { get; }

    /// <summary>Whether the coordinates are longitude and latitude. Among EPSG codes, the usual geographic ones are recognized.</summary>
    public bool IsGeographic => Keys?.IsGeographic ?? (Wkt is not null ? Wkt.TrimStart().StartsWith("GEOG", StringComparison.OrdinalIgnoreCase)
        : Epsg is >= 4120 and <= 4326 or >= 4600 and <= 4765 and not 4647 or 4979 or 6318 or 6668 or 7844);

    internal string? Wkt { get; }

    /// <summary>A GeoTIFF's own keys, which also describe systems that have no code.</summary>
    internal GeoKeys? Keys { get; }

    /// <summary>Reads <c>EPSG:28992</c>, a bare code, or the URN of a GeoJSON file.</summary>
    public static CoordinateSystem Parse(string text) =>
        TryParse(text) ?? throw new InvalidInputException($"'{text}' is not a coordinate system. Give an EPSG code up to 32766, such as EPSG:28992.");

    /// <summary><c>EPSG:n</c>, or the system's well-known text.</summary>
    public override string ToString() => Epsg is not null ? Invariant($"EPSG:{Epsg}") : Wkt ?? "user-defined";

    internal static CoordinateSystem? TryParse(string text) => text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) ? new(4326)
        : Code().Match(text) is { Success: true } match && int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) is > 0 and < 32767 and var code ? new(code) : null;

    /// <summary>The system in the <c>.prj</c> file beside a data file, if there is one.</summary>
    internal static CoordinateSystem? Beside(string path)
    {
        string projection = Path.ChangeExtension(path, ".prj");
        if (!File.Exists(projection) || File.ReadAllText(projection).Trim() is not { Length: > 0 } wkt)
            return null;
        return new(Authority().Match(wkt) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null, wkt);
    }

    [GeneratedRegex(@"^\s*(?:.*EPSG(?::[0-9.]*:|:|/0/))?([0-9]{1,6})\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{1,5})"?\]\s*\]$""")]
    private static partial Regex Authority();
}

/// <summary>The three GeoTIFF tags that hold a coordinate system. After a header of four numbers, a key is (id, tag, count, value).</summary>
internal sealed record GeoKeys(ushort[] Directory, double[] Numbers, string Text)
{
    public const ushort ModelType = 1024, RasterType = 1025, Citation = 1026, Geographic = 2048, Projected = 3072, UserDefined = 32767;

    public bool IsGeographic => this[ModelType] == 2;

    public int? this[ushort key] => Directory.Chunk(4).Skip(1).FirstOrDefault(entry => entry is [var id, 0, _, _] && id == key)?[3];

    /// <summary>Keys that put the tie point at a pixel's corner.</summary>
    public static GeoKeys For(CoordinateSystem? system)
    {
        if (system?.Keys is { } own)
            return own with { Directory = [.. own.Directory.Chunk(4).SelectMany((entry, i) => i > 0 && entry[0] == RasterType ? [RasterType, 0, 1, 1] : entry)] };
        if (system?.Epsg is { } code)
            return new([1, 1, 0, 3, ModelType, 0, 1, (ushort)(system.IsGeographic ? 2 : 1), RasterType, 0, 1, 1, system.IsGeographic ? Geographic : Projected, 0, 1, (ushort)code], [], "");

        // GDAL and ArcGIS read well-known text from this citation.
        string text = $"ESRI PE String = {system?.Wkt}|";
        return system?.Wkt is null ? new([], [], "") : new([1, 1, 0, 3, ModelType, 0, 1, UserDefined, RasterType, 0, 1, 1, Projected + 1, 34737, (ushort)text.Length, 0], [], text);
    }
}
