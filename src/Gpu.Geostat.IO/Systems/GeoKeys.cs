namespace Gpu.Geostat.IO.Systems;

/// <summary>The keys of GeoTIFF, by their names in its specification.</summary>
internal enum GeoKey : ushort
{
    ModelType = 1024,
    RasterType = 1025,
    Citation = 1026,
    GeographicType = 2048,
    GeodeticDatum = 2050,
    AngularUnits = 2054,
    SemiMajorAxis = 2057,
    SemiMinorAxis = 2058,
    InverseFlattening = 2059,
    PrimeMeridianLongitude = 2061,
    ToWgs84 = 2062,
    ProjectedType = 3072,
    ProjectedCitation = 3073,
    Projection = 3074,
    Method = 3075,
    LinearUnits = 3076,
    LinearUnitSize = 3077,
    StandardParallel1 = 3078,
    StandardParallel2 = 3079,
    NaturalOriginLongitude = 3080,
    NaturalOriginLatitude = 3081,
    FalseEasting = 3082,
    FalseNorthing = 3083,
    FalseOriginLongitude = 3084,
    FalseOriginLatitude = 3085,
    FalseOriginEasting = 3086,
    FalseOriginNorthing = 3087,
    CenterLongitude = 3088,
    CenterLatitude = 3089,
    CenterEasting = 3090,
    CenterNorthing = 3091,
    ScaleAtNaturalOrigin = 3092,
    ScaleAtCenter = 3093,
    Azimuth = 3094,
    PoleLongitude = 3095,
    RectifiedGridAngle = 3096,
    VerticalType = 4096,
}

/// <summary>
/// The three GeoTIFF tags that hold a coordinate system. The directory is a list of entries of four numbers:
/// <code>
/// version | revision | minor revision | number of keys     the header
/// key     | 0        | 1              | value              a value of its own
/// key     | tag      | count          | offset             a value among the Numbers or in the Text
/// </code>
/// </summary>
internal sealed record GeoKeys(ushort[] Directory, double[] Numbers, string Text)
{
    private const int EntryLength = 4;

    private const ushort ModelIsProjected = 1;
    private const ushort ModelIsGeographic = 2;
    private const ushort PixelIsArea = 1;
    private const ushort PixelIsPoint = 2;
    private const ushort UserDefined = 32767;

    /// <summary>GDAL and ArcGIS read well-known text from a citation that starts so.</summary>
    private const string WktMark = "ESRI PE String = ";

    public static GeoKeys None { get; } = new(Directory: [], Numbers: [], Text: "");

    /// <summary>Whether the keys state any coordinate system.</summary>
    public bool HasSystem =>
        (this[GeoKey.ModelType] ?? this[GeoKey.ProjectedType] ?? this[GeoKey.GeographicType]) is not null;

    /// <summary>Some programs leave out the type of the model.</summary>
    public bool IsGeographic =>
        this[GeoKey.ModelType] is { } model
            ? model == ModelIsGeographic
            : this[GeoKey.ProjectedType] is null && this[GeoKey.GeographicType] is not null;

    /// <summary>Whether the tie point is a pixel's center, and not its corner.</summary>
    public bool TiesPixelCenter => this[GeoKey.RasterType] == PixelIsPoint;

    /// <summary>The code that the keys state. Another key may overrule its unit.</summary>
    public int? Epsg => CodeOf(IsGeographic ? GeoKey.GeographicType : GeoKey.ProjectedType);

    /// <summary>The well-known text in a citation, if there is one.</summary>
    public string? CitedWkt =>
        TextOf(GeoKey.ProjectedCitation) is { } citation && citation.StartsWith(WktMark, StringComparison.Ordinal)
            ? citation[WktMark.Length..]
            : null;

    private IEnumerable<ushort[]> Entries =>
        Directory.Chunk(EntryLength).Skip(1).Where(entry => entry.Length == EntryLength);

    public int? this[GeoKey key] => EntryOf(key, location: 0)?[3];

    public static bool CanHold(int? epsg) => epsg is > 0 and < UserDefined;

    /// <summary>The keys of a system that has a code, with the tie point at a pixel's corner.</summary>
    public static GeoKeys OfCode(int horizontal, bool isGeographic, int? vertical)
    {
        List<ushort[]> entries =
        [
            Entry(GeoKey.ModelType, isGeographic ? ModelIsGeographic : ModelIsProjected),
            Entry(GeoKey.RasterType, PixelIsArea),
            Entry(isGeographic ? GeoKey.GeographicType : GeoKey.ProjectedType, horizontal),
        ];
        if (vertical is not { } heights)
            return new GeoKeys(DirectoryOf(entries, minorRevision: 0), Numbers: [], Text: "");

        // GDAL heeds a vertical system only from version 1.1 of the format on.
        entries.Add(Entry(GeoKey.VerticalType, heights));
        return new GeoKeys(DirectoryOf(entries, minorRevision: 1), Numbers: [], Text: "");
    }

    /// <summary>The keys of a system that has only its text; null if that is too long for a key.</summary>
    public static GeoKeys? OfWkt(string wkt)
    {
        // A count is one of bytes, and a bar would end the text.
        string plain = string.Concat(wkt.Select(letter => char.IsAscii(letter) && letter != '|' ? letter : '_'));
        string text = $"{WktMark}{plain}|";
        if (text.Length > ushort.MaxValue)
            return null;
        ushort[] citation = [(ushort)GeoKey.ProjectedCitation, GeoTags.KeyText, (ushort)text.Length, 0];
        ushort[][] entries = [Entry(GeoKey.ModelType, UserDefined), Entry(GeoKey.RasterType, PixelIsArea), citation];
        return new GeoKeys(DirectoryOf(entries, minorRevision: 0), Numbers: [], text);
    }

    /// <summary>These keys with the tie point at a pixel's corner.</summary>
    public GeoKeys TiedAtCorner()
    {
        ushort[] AtCorner(ushort[] entry) =>
            entry[0] == (ushort)GeoKey.RasterType ? Entry(GeoKey.RasterType, PixelIsArea) : entry;
        return this with { Directory = [.. Directory.Take(EntryLength), .. Entries.SelectMany(AtCorner)] };
    }

    /// <summary>Whether two files have the same keys, whichever point of a pixel they tie.</summary>
    public bool SayTheSameAs(GeoKeys other) =>
        Text == other.Text
        && Numbers.SequenceEqual(other.Numbers)
        && TiedAtCorner().Directory.SequenceEqual(other.TiedAtCorner().Directory);

    /// <summary>Null where the key is absent, or says that the user defines the thing.</summary>
    public int? CodeOf(GeoKey key) => CanHold(this[key]) ? this[key] : null;

    public double[] NumbersOf(GeoKey key) =>
        EntryOf(key, GeoTags.KeyNumbers) is [_, _, var count, var offset] ? [.. Numbers.Skip(offset).Take(count)] : [];

    /// <summary>The number of the first of some keys that is there.</summary>
    public double? NumberOf(params GeoKey[] keys) => keys.SelectMany(NumbersOf).Cast<double?>().FirstOrDefault();

    public string? TextOf(GeoKey key) =>
        EntryOf(key, GeoTags.KeyText) is [_, _, var count, var offset]
            ? string.Concat(Text.Skip(offset).Take(count)).TrimEnd('|')
            : null;

    private static ushort[] Entry(GeoKey key, int value) => [(ushort)key, 0, 1, (ushort)value];

    private static ushort[] DirectoryOf(IReadOnlyList<ushort[]> entries, ushort minorRevision) =>
        [1, 1, minorRevision, (ushort)entries.Count, .. entries.SelectMany(entry => entry)];

    private ushort[]? EntryOf(GeoKey key, ushort location) =>
        Entries.FirstOrDefault(entry => entry[0] == (ushort)key && entry[1] == location);
}

/// <summary>The TIFF tags of GeoTIFF and of GDAL.</summary>
internal static class GeoTags
{
    public const ushort PixelScale = 33550;
    public const ushort TiePoint = 33922;
    public const ushort Transformation = 34264;
    public const ushort KeyDirectory = 34735;
    public const ushort KeyNumbers = 34736;
    public const ushort KeyText = 34737;
    public const ushort GdalMetadata = 42112;
    public const ushort GdalNoData = 42113;
}
