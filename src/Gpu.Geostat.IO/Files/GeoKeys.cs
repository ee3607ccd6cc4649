namespace Gpu.Geostat.IO.Files;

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

    // The keys, by their names in the specification.
    private const ushort ModelType = 1024;
    private const ushort RasterType = 1025;
    private const ushort GeographicType = 2048;
    private const ushort ProjectedType = 3072;
    private const ushort ProjectedCitation = 3073;

    // Their values.
    private const ushort ModelIsProjected = 1;
    private const ushort ModelIsGeographic = 2;
    private const ushort PixelIsArea = 1;
    private const ushort PixelIsPoint = 2;
    private const ushort UserDefined = 32767;

    /// <summary>Whether the keys state any coordinate system.</summary>
    public bool HasSystem => this[ModelType] is not null;

    public bool IsGeographic => this[ModelType] == ModelIsGeographic;

    /// <summary>Whether the tie point is a pixel's center, and not its corner.</summary>
    public bool TiesPixelCenter => this[RasterType] == PixelIsPoint;

    public int? Epsg
    {
        get
        {
            int? code = this[IsGeographic ? GeographicType : ProjectedType];
            return CanHold(code) ? code : null;
        }
    }

    private int? this[ushort key] =>
        Directory.Chunk(EntryLength).Skip(1).FirstOrDefault(entry => entry is [var id, 0, _, _] && id == key)?[3];

    public static bool CanHold(int? epsg) => epsg is > 0 and < UserDefined;

    /// <summary>Keys that put the tie point at a pixel's corner; none for no system.</summary>
    public static GeoKeys For(CoordinateSystem? system)
    {
        ushort[] atCorner = Entry(RasterType, PixelIsArea);
        if (system?.Keys is { } own)
        {
            IEnumerable<ushort[]> entries = own
                .Directory.Chunk(EntryLength)
                .Select((entry, index) => index > 0 && entry[0] == RasterType ? atCorner : entry);
            return own with { Directory = [.. entries.SelectMany(entry => entry)] };
        }
        if (system?.Epsg is { } code)
        {
            ushort[] model = Entry(ModelType, system.IsGeographic ? ModelIsGeographic : ModelIsProjected);
            ushort[] epsg = Entry(system.IsGeographic ? GeographicType : ProjectedType, (ushort)code);
            return new GeoKeys(DirectoryOf(model, atCorner, epsg), Numbers: [], Text: "");
        }
        if (system?.Wkt is null)
            return new GeoKeys(Directory: [], Numbers: [], Text: "");

        // GDAL and ArcGIS read well-known text from this citation.
        string text = $"ESRI PE String = {system.Wkt}|";
        ushort[] citation = [ProjectedCitation, GeoTags.KeyText, (ushort)text.Length, 0];
        return new GeoKeys(DirectoryOf(Entry(ModelType, UserDefined), atCorner, citation), Numbers: [], text);
    }

    private static ushort[] Entry(ushort key, ushort value) => [key, 0, 1, value];

    private static ushort[] DirectoryOf(params ushort[][] entries) =>
        [1, 1, 0, (ushort)entries.Length, .. entries.SelectMany(entry => entry)];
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
