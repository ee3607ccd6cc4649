using System.Globalization;
using System.Text.RegularExpressions;
using Gpu.Geostat.IO.Systems;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// A coordinate system that is carried from input to output. Coordinates are never taken into another.
/// </summary>
public sealed partial class CoordinateSystem
{
    /// <summary>The EPSG code of longitude and latitude on WGS 84.</summary>
    internal const int Wgs84 = 4326;

    /// <summary>What a record holds of a system that only a GeoTIFF's keys describe.</summary>
    private const string Unworded = "user-defined";

    /// <summary>The longest texts of real systems have some 3,000 characters.</summary>
    private const int LongestText = 1 << 16;

    /// <summary>
    /// The file's own words: well-known text, or else a text that we pass on without understanding it, such as another
    /// authority's code.
    /// </summary>
    private readonly string? _text;
    private readonly GeoKeys? _keys;

    // These may need the table of EPSG systems, which most runs never open.
    private readonly Lazy<int?> _epsg;
    private readonly Lazy<WktNode?> _wkt;

    private CoordinateSystem(int? epsg, string? text = null, GeoKeys? keys = null)
    {
        _text = text;
        _keys = keys;
        _wkt = new(() => text is null ? EpsgTable.Of(epsg)?.Wkt : WktNode.TryParse(text));
        _epsg = new(() => epsg ?? Identify());
    }

    /// <summary>The EPSG code, if the file states it, or names and defines a system that has one.</summary>
    public int? Epsg => _epsg.Value;

    /// <summary>Whether the coordinates are longitude and latitude.</summary>
    public bool IsGeographic
    {
        get
        {
            if (_keys is { IsGeographic: true })
                return true;
            return Definition?.IsGeographic ?? (_text is not null && GeographicWords().IsMatch(_text));
        }
    }

    /// <summary>The unit of projected coordinates, if it is known to be <c>m</c>, <c>km</c> or <c>ft</c>.</summary>
    public string? LengthUnit =>
        (IsGeographic ? null : Definition?.Unit) switch
        {
            1 => "m",
            1000 => "km",

            // The international foot and those of surveys differ by some millionths.
            > 0.3047 and < 0.3049 => "ft",
            _ => null,
        };

    /// <summary>For a geographic system: false if it says that its angles have another unit, such as grads.</summary>
    internal bool IsInDegrees =>
        Definition?.Unit is not { } radians || radians == 1 || Math.Abs(double.RadiansToDegrees(radians) - 1) < 1e-6;

    /// <summary>
    /// What GeoJSON is in by its standard, and other degrees by custom. It yields to any system that an input states.
    /// </summary>
    internal static CoordinateSystem AssumedWgs84 { get; } = new(Wgs84);

    /// <summary>The well-known text; null if there is none, and none can be worded.</summary>
    internal string? Wkt => _wkt.Value is null ? null : _text ?? _wkt.Value.Text;

    /// <summary>What a .prj file would hold: that, or the lines of such a file of ArcInfo.</summary>
    internal string? ProjectionText =>
        Wkt ?? (_text?.StartsWith("Projection", StringComparison.OrdinalIgnoreCase) == true ? _text : null);

    /// <summary>The system's name in a GeoJSON file, where GDAL reads well-known text too.</summary>
    internal string? Urn => Epsg is { } code ? Invariant($"urn:ogc:def:crs:EPSG::{code}") : _text;

    /// <summary>The system's name in messages.</summary>
    internal string Title
    {
        get
        {
            const int LongestTitle = 80;
            string? name = _wkt.Value?.Name;
            if (Epsg is not null)
                return name is null ? ToString() : $"{this} ({name})";
            if (Definition is { } definition)
                return $"the user-defined system '{definition.Horizontal.Name}' {Summary(definition)}".TrimEnd();
            return _text is null ? "a user-defined system" : $"'{string.Concat(_text.Take(LongestTitle))}'";
        }
    }

    private SystemDefinition? Definition => SystemDefinition.Of(_wkt.Value);

    /// <summary>Reads <c>EPSG:28992</c>, a bare code, the URN of a GeoJSON file, or well-known text.</summary>
    public static CoordinateSystem Parse(string text)
    {
        CoordinateSystem? system = OfText(text);
        if (GeoKeys.CanHold(system?.Epsg) || system?.Definition is not null)
            return system!;
        throw new InvalidInputException(
            $"'{text}' is not a coordinate system. Give an EPSG code up to 32766, such as EPSG:28992, or "
                + $"well-known text."
        );
    }

    /// <summary><c>EPSG:n</c>, or the system's well-known text.</summary>
    public override string ToString() => Epsg is not null ? Invariant($"EPSG:{Epsg}") : _text ?? Unworded;

    internal static CoordinateSystem OfCode(int epsg) => new(epsg);

    /// <summary>Whatever a file gives as its system; null if that says nothing.</summary>
    internal static CoordinateSystem? OfText(string? text)
    {
        text = text?.Trim();
        if (text is null or "" or Unworded or { Length: > LongestText })
            return null;
        if (text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase))
            return new CoordinateSystem(Wgs84);
        if (Code().Match(text) is { Success: true } match)
            return new CoordinateSystem(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return NoSystem().IsMatch(text) ? null : new CoordinateSystem(epsg: null, text);
    }

    internal static CoordinateSystem? OfKeys(GeoKeys keys)
    {
        if (!keys.HasSystem)
            return null;
        string? wkt = GeoKeysText.Of(keys);
        return new CoordinateSystem(wkt is null ? keys.Epsg : null, wkt, keys);
    }

    /// <summary>The system in the <c>.prj</c> file beside a data file, if there is one.</summary>
    internal static CoordinateSystem? Beside(string path) =>
        SideFiles.WithExtension(path, SideFiles.ProjectionExtension) is { } file
            ? OfText(SideFiles.ReadText(file))
            : null;

    /// <summary>The keys of a GeoTIFF that ties a pixel's corner; null if they cannot hold the system.</summary>
    internal GeoKeys? ToKeys()
    {
        if (_keys is not null)
            return _keys.TiedAtCorner();

        // A compound system has a code for each of its parts.
        WktNode? vertical = _wkt.Value?.Child("VERT_CS", "VERTCRS");
        int? horizontal = vertical is null ? Epsg : Definition?.Identify();
        if (horizontal is { } code && GeoKeys.CanHold(code))
            return GeoKeys.OfCode(code, IsGeographic, GeoKeys.CanHold(vertical?.Epsg) ? vertical!.Epsg : null);
        return Wkt is { } wkt ? GeoKeys.OfWkt(wkt) : null;
    }

    /// <summary>Whether the same x and y are the same place in both; null if that cannot be told.</summary>
    internal bool? AgreesWith(CoordinateSystem other)
    {
        bool areSameKeys = other._keys is { } theirKeys && _keys?.SayTheSameAs(theirKeys) == true;

        bool areSameWords = ToString() != Unworded && ToString() == other.ToString();
        if (areSameKeys || areSameWords)
            return true;
        if (IsGeographic != other.IsGeographic)
            return false;

        if (Epsg is not null && other.Epsg is not null)
        {
            SystemDefinition? entry = SystemDefinition.Of(EpsgTable.Of(Epsg)?.Wkt);
            SystemDefinition? otherEntry = SystemDefinition.Of(EpsgTable.Of(other.Epsg)?.Wkt);
            return entry is not null && otherEntry is not null && entry.IsSameEntryAs(otherEntry);
        }
        return other.Definition is { } theirs ? Definition?.AgreesWith(theirs) : null;
    }

    /// <summary>User-defined systems are often all named "unknown", so their parameters tell them apart.</summary>
    private static string Summary(SystemDefinition definition)
    {
        IEnumerable<string> numbers = definition.ParameterNodes.Select(parameter =>
            Invariant($"{parameter.Number:G9}")
        );
        return definition.Method.Length == 0 ? "" : $"({definition.Method}: {string.Join(", ", numbers)})";
    }

    /// <summary>
    /// A bare code, or one at the end of <c>EPSG:</c>, of a URN with or without a version, or of a URL.
    /// </summary>
    [GeneratedRegex(@"^(?:[^\[,]*EPSG(?::[0-9.]*:|:|/0/))?([0-9]{1,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    /// <summary>How ArcInfo, PROJ, and OGC's names for the North American datums say "degrees".</summary>
    [GeneratedRegex(@"^(Projection\s+GEOGRAPHIC|GEOG)|\+proj=(longlat|latlong)|CRS(83|27)$", RegexOptions.IgnoreCase)]
    private static partial Regex GeographicWords();

    /// <summary>What GDAL, and in braces ArcGIS, write where a layer has no system.</summary>
    [GeneratedRegex("""^(undefined$|\w+\["(GCS_)?Undefined[ _]|\{[-0-9A-F]+\}$)""", RegexOptions.IgnoreCase)]
    private static partial Regex NoSystem();

    private int? Identify()
    {
        bool isCompound = _wkt.Value?.Keyword is "COMPD_CS" or "COMPOUNDCRS";
        return (isCompound ? _wkt.Value?.Epsg : null) ?? Definition?.Identify();
    }
}
