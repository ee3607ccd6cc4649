using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Gis;

/// <summary>Tells GeoJSON, a shapefile and a GeoPackage apart by their content.</summary>
internal static class GisFile
{
    public static bool Recognizes(Stream stream) =>
        IsShapefile(stream) || IsDatabase(stream) || JsonFile.Recognizes(stream);

    public static bool IsDatabase(Stream stream) =>
        InputFile.Peek(stream, 16).AsSpan().SequenceEqual("SQLite format 3\0"u8);

    /// <summary>Reads a file that is recognized. The kind and the name choose among a GeoPackage's layers.</summary>
    public static FeatureSet Read(Stream stream, string path, ShapeKind kind, string? layer, NoteList notes)
    {
        bool isDatabase = IsDatabase(stream);
        if (!isDatabase)
            WarnOfUnusedLayer(layer, path, notes);

        if (!isDatabase && !IsShapefile(stream))
            return GeoJsonFile.Read(stream, path);

        if (stream is not FileStream)
        {
            throw new InvalidInputException(
                $"A shapefile or a GeoPackage cannot be read from {path}, which is a pipe. Give the file's name."
            );
        }

        return isDatabase ? GeoPackageReader.Read(path, kind, layer, notes) : ShapefileReader.Read(stream, path);
    }

    public static void WarnOfUnusedLayer(string? layer, string path, NoteList notes)
    {
        if (layer is not null)
            notes.Warn(NoteKind.UnusedOption, $"{path} is not a GeoPackage, so it has no layer '{layer}' to choose.");
    }

    /// <summary>A shapefile starts with 9994, most significant byte first.</summary>
    private static bool IsShapefile(Stream stream) => InputFile.Peek(stream, 4) is [0, 0, 0x27, 0x0A];
}
