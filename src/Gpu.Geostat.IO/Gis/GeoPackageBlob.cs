using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Gpu.Geostat.IO.Gis;

/// <summary>
/// A geometry of a GeoPackage:
/// <code>
/// | "GP" | version | flags | system, 4 bytes | an envelope of 0, 4, 6 or 8 doubles | well-known binary |
/// well-known binary: | byte order | type, 4 bytes | coordinates, or a count and that many geometries |
/// </code>
/// NetTopologySuite decodes it. It knows no curves, and recurses into collections, so we first walk through the types.
/// </summary>
internal static class GeoPackageBlob
{
    private const int MostLevels = 16;

    // The types of well-known binary. Those from 4 to 7 are collections, and the later ones curves and surfaces.
    private const int PointType = 1;
    private const int LineType = 2;
    private const int PolygonType = 3;
    private const int LastCollectionType = 7;
    private const int LastCurveType = 17;

    /// <summary>The doubles of the envelope, by bits 1 to 3 of the flags.</summary>
    private static readonly int[] EnvelopeDoubles = [0, 4, 6, 6, 8];

    /// <summary>Null if the geometry is broken.</summary>
    public static Shape? Read(byte[] blob, string path)
    {
        try
        {
            int position = 8 + sizeof(double) * EnvelopeDoubles[(blob[3] >> 1) & 7];
            Walk(blob, ref position, level: 1, path);
            return new GeoPackageGeoReader { HandleOrdinates = Ordinates.XYZ }.Read(blob);
        }
        catch (Exception error) when (error is not (InvalidInputException or OutOfMemoryException))
        {
            // The caller counts it among the features that it skips.
            return null;
        }
    }

    private static void Walk(byte[] blob, ref int position, int level, string path)
    {
        bool isLittleEndian = blob[position++] == 1;

        // The thousands of a type add z (1), m (2) or both (3).
        int code = ReadCount(blob, ref position, isLittleEndian);
        int type = code % 1000;
        int pointBytes = sizeof(double) * (2 + int.PopCount(code / 1000));
        if (type is > LastCollectionType and <= LastCurveType)
        {
            throw new InvalidInputException(
                $"{path} has curved geometries, which cannot be read. Convert it with ogr2ogr -nlt CONVERT_TO_LINEAR."
            );
        }

        if (type is < PointType or > LastCurveType || level > MostLevels)
            throw new InvalidDataException("The geometry is of no known type, or nests too deeply.");

        int parts = type is PointType or LineType ? 1 : ReadCount(blob, ref position, isLittleEndian);
        for (int part = 0; part < parts; part++)
        {
            if (type > PolygonType)
            {
                Walk(blob, ref position, level + 1, path);
                continue;
            }

            int points = type == PointType ? 1 : ReadCount(blob, ref position, isLittleEndian);
            position = checked(position + points * pointBytes);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(position, blob.Length);
        }
    }

    private static int ReadCount(byte[] blob, ref int position, bool isLittleEndian)
    {
        ReadOnlySpan<byte> bytes = blob.AsSpan(position, sizeof(uint));
        position += bytes.Length;
        return checked(
            (int)(
                isLittleEndian
                    ? BinaryPrimitives.ReadUInt32LittleEndian(bytes)
                    : BinaryPrimitives.ReadUInt32BigEndian(bytes)
            )
        );
    }
}
