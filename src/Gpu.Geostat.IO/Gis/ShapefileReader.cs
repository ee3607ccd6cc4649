using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Gpu.Geostat.IO.Files;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace Gpu.Geostat.IO.Gis;

/// <summary>A shapefile, whose parts may have their extensions in either letter case.</summary>
internal static class ShapefileReader
{
    public static FeatureSet Read(Stream shapes, string path)
    {
        string attributesPath = SideFiles.WithExtension(path, ".dbf")
            ?? throw new InvalidInputException(
                $"{path} is a shapefile, and needs its .dbf file beside it. Copy that too."
            );
        using Stream attributes = InputFile.Open(attributesPath);
        if (SideFiles.WithExtension(path, ".shx") is { } index)
            FileGuard.Reads(index);

        RequireSoundRecords(shapes, path);
        var options = new ShapefileReaderOptions
        {
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
            Encoding = EncodingBeside(path) ?? EncodingOfNames(attributes),
        };
        CoordinateSystem? system = CoordinateSystem.Beside(path);
        try
        {
            return new FeatureSet([.. Shapefile.ReadAllFeatures(shapes, attributes, options).Select(Convert)], system);
        }
        catch (Exception error)
        {
            // On a damaged file the library throws whatever its failing line does.
            throw new InvalidInputException(
                $"{path} cannot be read as a shapefile: {ForeignError.Reason(error)} Export it again, best as a GeoPackage.",
                error
            );
        }
    }

    /// <summary>
    /// The library takes memory by the counts in the records, and stops in silence where a file is cut short.
    /// <code>
    /// the file:  | header of 100 bytes, with the file's length at byte 24 | record | record | ...
    /// a record:  | number | length | type | a point, or else a box of 4 doubles and one or two counts | ...
    /// </code>
    /// Lengths count pairs of bytes, and are big-endian.
    /// </summary>
    private static void RequireSoundRecords(Stream shapes, string path)
    {
        const int FileHeader = 100;
        const int FileLengthAt = 24;
        const int RecordHeader = 8;
        const int CountsAt = RecordHeader + 4 + 4 * sizeof(double);
        const int MultiPointType = 8;
        const int BytesPerVertex = 2 * sizeof(double);

        var bytes = new byte[CountsAt + 2 * sizeof(int)];
        void ReadAt(long position)
        {
            Array.Clear(bytes);
            shapes.Position = position;
            shapes.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }

        long LengthAt(int offset) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(offset));
        long NumberAt(int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(offset));

        ReadAt(0);
        long end = LengthAt(FileLengthAt);
        bool isSound = end >= FileHeader && end <= shapes.Length;
        for (long position = FileHeader; isSound && position < end; position += RecordHeader + LengthAt(4))
        {
            // The last digit of a type is its kind, whatever z or m it has. Nothing (0) and a point (1) have no counts.
            ReadAt(position);
            long kind = NumberAt(RecordHeader) % 10;
            long vertices = kind switch
            {
                0 or 1 => 0,
                MultiPointType => NumberAt(CountsAt),
                _ => Math.Max(NumberAt(CountsAt), NumberAt(CountsAt + sizeof(int))),
            };
            isSound = position + RecordHeader + LengthAt(4) <= end && BytesPerVertex * vertices <= LengthAt(4);
        }
        if (!isSound)
        {
            throw new InvalidInputException(
                $"{path} is damaged, or shorter than its header says. Copy or export it again."
            );
        }

        shapes.Position = 0;
    }

    /// <summary>
    /// Western text, if a .dbf file's names are not UTF-8 and it names no code page or just "ANSI", as GDAL's do; else
    /// null. After a header of 32 bytes, each field has 32, which start with its name.
    /// </summary>
    private static Encoding? EncodingOfNames(Stream attributes)
    {
        const int EntryLength = 32;
        const int NameLength = 11;
        const int CodePageAt = 29;
        const byte Ansi = 0x57;
        const byte EndOfFields = 0x0D;

        byte[] start = InputFile.Peek(attributes, ushort.MaxValue);
        IEnumerable<byte[]> fields = start.Chunk(EntryLength).Skip(1).TakeWhile(field => field[0] != EndOfFields);
        bool areUtf8 = fields.All(field => Utf8.IsValid([.. field.Take(NameLength)]));
        return !areUtf8 && start[CodePageAt] is (0 or Ansi) ? Encoding.Latin1 : null;
    }

    private static Feature Convert(NetTopologySuite.Features.Feature feature) =>
        new(
            feature.Geometry,
            feature.Attributes.GetNames().ToDictionary(key => key, object? (key) => feature.Attributes[key])
        );

    /// <summary>
    /// The encoding that a .cpg file names; null leaves it to the .dbf file. Only names of columns depend on it.
    /// </summary>
    private static Encoding? EncodingBeside(string path)
    {
        if (SideFiles.WithExtension(path, ".cpg") is not { } file)
            return null;
        string name = SideFiles.ReadText(file).Trim();
        try
        {
            bool isNumber = int.TryParse(name.Split(' ')[^1], CultureInfo.InvariantCulture, out int codePage);
            return isNumber ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
