using System.Runtime.InteropServices;
using System.Text;
using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>The first band of a north-up GeoTIFF, in strips or tiles.</summary>
internal static class GeoTiffReader
{
    private const string Convert = "Convert it with gdalwarp -co COMPRESS=DEFLATE.";

    static GeoTiffReader() => Tiff.SetErrorHandler(new Silent());

    public static Raster Read(Stream stream, string path)
    {
        using var tiff = Tiff.ClientOpen(path, "r", stream, new TiffStream()) ?? throw new InvalidInputException($"{path} is not a readable TIFF file. {Convert}");
        T[] Tag<T>(int tag)
            where T : struct => tiff.GetField((TiffTag)tag) is [.., var data] ? MemoryMarshal.Cast<byte, T>(data.GetBytes()).ToArray() : [];
        string Text(int tag) => Encoding.ASCII.GetString(Tag<byte>(tag)).TrimEnd('\0');

        // Raster position to map: x = m[0] · column + m[3], y = m[5] · row + m[7].
        double[] m = (Tag<double>(33550), Tag<double>(33922)) is ([var dx, var dy, ..], [var i, var j, _, var x, var y, _]) ? [dx, 0, 0, x - i * dx, 0, -dy, 0, y + j * dy] : Tag<double>(34264);
        if (m is not [> 0, 0, _, _, 0, < 0, _, _, ..])
            throw new InvalidInputException($"{path} {(m.Length == 0 ? "is not georeferenced" : "is rotated or not north up")}. {Convert}");
        var keys = new GeoKeys(Tag<ushort>(34735), Tag<double>(34736), Text(34737));
        int width = Field(tiff, TiffTag.IMAGEWIDTH), height = Field(tiff, TiffTag.IMAGELENGTH);
        double half = keys[GeoKeys.RasterType] == 2 ? 0 : 0.5;
        var grid = new Grid([width, height], [m[0], -m[5]], [m[3] + half * m[0], m[7] + (height - 1 + half) * m[5]]);

        double[] values = Raster.Allocate(width, height, path);
        ReadBand(tiff, width, height, Cell.Parse(Text(42113)).Value, values, path);
        int? code = keys[keys.IsGeographic ? GeoKeys.Geographic : GeoKeys.Projected];
        return new(grid, values, keys[GeoKeys.ModelType] is null ? null : new(code is > 0 and < GeoKeys.UserDefined ? code : null, null, keys));
    }

    private static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private static void ReadBand(Tiff tiff, int width, int height, double noData, double[] values, string path)
    {
        bool tiled = tiff.IsTiled();
        int blockWidth = tiled ? Field(tiff, TiffTag.TILEWIDTH) : width, blockHeight = tiled ? Field(tiff, TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), (uint)height);
        int bits = Field(tiff, TiffTag.BITSPERSAMPLE), stride = bits / 8 * (Field(tiff, TiffTag.PLANARCONFIG) == 1 ? Field(tiff, TiffTag.SAMPLESPERPIXEL) : 1);
        var block = new byte[tiled ? tiff.TileSize() : tiff.StripSize()];
        Func<int, double> sample = ((SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT), bits) switch
        {
            (SampleFormat.IEEEFP, 32) => at => BitConverter.ToSingle(block, at) is var value && value == (float)noData ? double.NaN : BitConverter.ToSingle(block, at),
            (SampleFormat.IEEEFP, 64) => at => BitConverter.ToDouble(block, at),
            (SampleFormat.INT, 8) => at => (sbyte)block[at],
            (SampleFormat.INT, 16) => at => BitConverter.ToInt16(block, at),
            (SampleFormat.INT, 32) => at => BitConverter.ToInt32(block, at),
            (SampleFormat.UINT, 8) => at => block[at],
            (SampleFormat.UINT, 16) => at => BitConverter.ToUInt16(block, at),
            (SampleFormat.UINT, 32) => at => BitConverter.ToUInt32(block, at),
            _ => throw new InvalidInputException(Invariant($"{path} has {bits}-bit samples of a kind that cannot be read. Convert it with gdal_translate -ot Float32.")),
        };
        for (int top = 0, index = 0; top < height; top += blockHeight)
        {
            for (int left = 0; left < width; left += blockWidth, index++)
            {
                if ((tiled ? tiff.ReadEncodedTile(index, block, 0, -1) : tiff.ReadEncodedStrip(index, block, 0, -1)) < 0)
                    throw new InvalidInputException($"{path} is damaged, or compressed in a way that cannot be read. {Convert}");
                for (int y = 0; y < Math.Min(blockHeight, height - top); y++)
                {
                    for (int x = 0; x < Math.Min(blockWidth, width - left); x++)
                        values[(top + y) * width + left + x] = sample((y * blockWidth + x) * stride) is var value && value != noData && double.IsFinite(value) ? value : double.NaN;
                }
            }
        }
    }

    /// <summary>LibTiff prints a warning for every GeoTIFF tag; real faults show in its return values.</summary>
    private sealed class Silent : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
