namespace Gpu.Geostat.IO.Files;

/// <summary>The files that belong to another by their names, and say how its content is to be understood.</summary>
internal static class SideFiles
{
    public const string RunRecordSuffix = ".run.json";

    /// <summary>GDAL's own metadata, which overrule the raster's, and a mask.</summary>
    public const string MetadataSuffix = ".aux.xml";
    public const string MaskSuffix = ".msk";

    public const string ProjectionExtension = ".prj";

    private const string OverviewSuffix = ".ovr";

    /// <summary>The longest that is read whole. A histogram for each of many bands makes metadata long.</summary>
    private const int MostBytes = 1 << 24;

    /// <summary>What GIS programs keep beside a raster, and SQLite beside a database.</summary>
    private static readonly string[] RasterSuffixes =
    [
        MetadataSuffix,
        MaskSuffix,
        OverviewSuffix,
        MaskSuffix + OverviewSuffix,
        OverviewSuffix + MetadataSuffix,
    ];
    private static readonly string[] DatabaseSuffixes = ["-wal", "-shm", "-journal"];

    /// <summary>Other kinds of data that take their coordinate system from a .prj file.</summary>
    private static readonly string[] ProjectionUsers = [".shp", ".flt", ".bil", ".bip", ".bsq", ".sdat", ".csvt"];

    /// <summary>The extensions of a TIFF's world file, which places one that does not place itself.</summary>
    public static string[] WorldExtensions { get; } = [".tfw", ".tifw", ".tiffw", ".wld"];

    /// <summary>The file with another extension, in either letter case; null if there is none.</summary>
    public static string? WithExtension(string path, string extension) =>
        WithSuffix(Path.ChangeExtension(path, null), extension);

    /// <summary>The file whose name goes on with a suffix, in either letter case; null if there is none.</summary>
    public static string? WithSuffix(string path, string suffix) =>
        Array.Find([path + suffix, path + suffix.ToUpperInvariant()], File.Exists);

    public static string ReadText(string path)
    {
        using Stream stream = InputFile.Open(path);
        if (stream.Length > MostBytes)
        {
            throw InvalidInputException.Because(
                $"{path} is larger than the limit for a side file, {MostBytes >> 20} MB. Move it away."
            );
        }

        using StreamReader text = InputFile.OpenText(stream);
        return text.ReadToEnd();
    }

    /// <summary>
    /// Opens a result with its record. What described the file that it replaces would now mislead, and goes with it.
    /// </summary>
    public static PendingFile OpenResult(
        string path,
        RunRecord? record,
        long expectedBytes = 0,
        string? metadata = null
    ) =>
        new PendingFile(path, expectedBytes).Prepared(file =>
        {
            file.SetSideFile(path + RunRecordSuffix, record?.ToText());
            foreach (
                string stale in StaleBeside(path).Where(stale => metadata is null || stale != path + MetadataSuffix)
            )
            {
                file.SetSideFile(stale, text: null);
            }
            if (metadata is not null)
                file.SetSideFile(path + MetadataSuffix, metadata);

            // Through a link, it is the target that is replaced.
            if (new FileInfo(path).LinkTarget is not null)
            {
                string target = FileIdentity.RealPath(path);
                foreach (string stale in StaleBeside(target).Append(target + RunRecordSuffix))
                    file.SetSideFile(stale, text: null);
            }
        });

    /// <summary>
    /// Gives a result this system, or none. A .prj file is named after the stem alone, so it may be another
    /// file's.
    /// </summary>
    public static void SetProjection(PendingFile file, CoordinateSystem? system)
    {
        string? wkt = system?.ProjectionText;
        if (WithExtension(file.Path, ProjectionExtension) is not { } existing)
        {
            file.SetSideFile(Path.ChangeExtension(file.Path, ProjectionExtension), wkt);
            return;
        }

        string? owner = ProjectionUsers.Select(kind => WithExtension(file.Path, kind)).FirstOrDefault(File.Exists);
        string present = new FileInfo(existing).Length <= MostBytes ? File.ReadAllText(existing) : "";
        if (wkt is not null && CoordinateSystem.OfText(present)?.AgreesWith(system!) == true)
            return;

        bool isOfEarlierResult = File.Exists(file.Path) || File.Exists(file.Path + RunRecordSuffix);
        if (owner is not null || !isOfEarlierResult)
        {
            string whose = owner is null ? "is there already" : $"belongs to '{owner}'";
            throw new InvalidInputException(
                $"'{existing}' {whose}, and would give '{file.Path}' another coordinate system. Choose another name."
            );
        }

        file.SetSideFile(existing, wkt);
    }

    private static IEnumerable<string> StaleBeside(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension == ".gpkg")
            return DatabaseSuffixes.Select(suffix => path + suffix);
        if (extension is not (".tif" or ".tiff" or ".asc"))
            return [];

        // A world file counts only beside the image that it came with. A .wld file may be any image's.
        IEnumerable<string?> stale = RasterSuffixes.Select(suffix => WithSuffix(path, suffix));
        bool hasNamesake = WithExtension(path, extension == ".tif" ? ".tiff" : ".tif") is not null;
        if (extension != ".asc" && File.Exists(path) && !hasNamesake)
            stale = stale.Concat(WorldExtensions.Except([".wld"]).Select(world => WithExtension(path, world)));
        return stale.OfType<string>();
    }
}
