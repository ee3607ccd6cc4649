using System.Runtime.InteropServices;
using System.Text;
using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>The first band of a north-up GeoTIFF, in strips or tiles.</summary>
internal sealed class GeoTiffReader
{
    private const string ConvertAdvice = "Convert it with gdalwarp -co COMPRESS=DEFLATE.";

    private readonly Tiff _tiff;
    private readonly string _path;
    private readonly int _width;
    private readonly int _height;

    static GeoTiffReader() => Tiff.SetErrorHandler(new SilentHandler());

    private GeoTiffReader(Tiff tiff, string path)
    {
        _tiff = tiff;
        _path = path;
        _width = Number(TiffTag.IMAGEWIDTH);
        _height = Number(TiffTag.IMAGELENGTH);
    }

    /// <summary>A byte order, II or MM, and then 42, or 43 for BigTIFF, in that order.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        start is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43];

    public static Raster Read(Stream stream, string path)
    {
        using Tiff tiff = Tiff.ClientOpen(path, "r", stream, new TiffStream())
            ?? throw new InvalidInputException($"{path} is not a readable TIFF file. {ConvertAdvice}");
        var reader = new GeoTiffReader(tiff, path);
        var keys = new GeoKeys(
            reader.List<ushort>(GeoTags.KeyDirectory),
            reader.List<double>(GeoTags.KeyNumbers),
            reader.Text(GeoTags.KeyText)
        );
        Grid grid = reader.ReadGrid(keys);
        CoordinateSystem? system = keys.HasSystem ? new CoordinateSystem(keys.Epsg, wkt: null, keys) : null;
        return new Raster(grid, reader.ReadBand(), system);
    }

    private int Number(TiffTag tag) => _tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    /// <summary>LibTiff gives the count of a tag that it does not know, and then its bytes.</summary>
    private T[] List<T>(ushort tag)
        where T : struct =>
        _tiff.GetField((TiffTag)tag) is [.., var data] ? MemoryMarshal.Cast<byte, T>(data.GetBytes()).ToArray() : [];

    private string Text(ushort tag) => Encoding.ASCII.GetString(List<byte>(tag)).TrimEnd('\0');

    /// <summary>
    /// The first two rows of the 4 × 4 matrix from (column, row, 0, 1) to the map; empty if the file has none.
    /// </summary>
    private double[] ReadTransformation()
    {
        double[] scale = List<double>(GeoTags.PixelScale);
        double[] tiePoint = List<double>(GeoTags.TiePoint);
        if (scale is not [var dx, var dy, ..] || tiePoint is not [var column, var row, _, var x, var y, _])
            return List<double>(GeoTags.Transformation);
        double[] toX = [dx, 0, 0, x - column * dx];
        double[] toY = [0, -dy, 0, y + row * dy];
        return [.. toX, .. toY];
    }

    private Grid ReadGrid(GeoKeys keys)
    {
        double[] matrix = ReadTransformation();
        if (matrix.Length == 0)
            throw new InvalidInputException($"{_path} is not georeferenced. {ConvertAdvice}");
        if (matrix is not [> 0 and var xPerColumn, 0, _, var west, 0, < 0 and var yPerRow, _, var north, ..])
            throw new InvalidInputException($"{_path} is rotated or not north up. {ConvertAdvice}");

        // A grid starts at the center of the last row's first pixel.
        double toCenter = keys.TiesPixelCenter ? 0 : 0.5;
        double[] origin = [west + toCenter * xPerColumn, north + (_height - 1 + toCenter) * yPerRow];
        return new Grid([_width, _height], [xPerColumn, -yPerRow], origin);
    }

    /// <summary>Row by row from the north. A strip is a tile as wide as the image.</summary>
    private double[] ReadBand()
    {
        double[] values = Raster.Allocate(_width, _height, _path);
        bool isTiled = _tiff.IsTiled();
        int blockWidth = isTiled ? Number(TiffTag.TILEWIDTH) : _width;
        int blockHeight = isTiled
            ? Number(TiffTag.TILELENGTH)
            : (int)Math.Min((uint)Number(TiffTag.ROWSPERSTRIP), (uint)_height);
        var block = new byte[isTiled ? _tiff.TileSize() : _tiff.StripSize()];
        Func<int, double> pixelAt = PixelReader(block);

        int index = 0;
        for (int top = 0; top < _height; top += blockHeight)
        {
            for (int left = 0; left < _width; left += blockWidth)
            {
                ReadBlock(index++, block);
                for (int row = 0; row < Math.Min(blockHeight, _height - top); row++)
                {
                    for (int column = 0; column < Math.Min(blockWidth, _width - left); column++)
                        values[(top + row) * _width + left + column] = pixelAt(row * blockWidth + column);
                }
            }
        }
        return values;
    }

    private void ReadBlock(int index, byte[] block)
    {
        const int WholeBlock = -1;
        int bytes = _tiff.IsTiled()
            ? _tiff.ReadEncodedTile(index, block, 0, WholeBlock)
            : _tiff.ReadEncodedStrip(index, block, 0, WholeBlock);
        if (bytes < 0)
        {
            throw new InvalidInputException(
                $"{_path} is damaged, or compressed in a way that cannot be read. {ConvertAdvice}"
            );
        }
    }

    /// <summary>The first band's value at a pixel of a block; NaN where there are no data.</summary>
    private Func<int, double> PixelReader(byte[] block)
    {
        var format = (SampleFormat)Number(TiffTag.SAMPLEFORMAT);
        int bits = Number(TiffTag.BITSPERSAMPLE);
        Func<int, double> sampleAt = SampleReader(block, format, bits);
        bool areBandsInterleaved = Number(TiffTag.PLANARCONFIG) == (int)PlanarConfig.CONTIG;
        int bytesPerPixel = bits / 8 * (areBandsInterleaved ? Number(TiffTag.SAMPLESPERPIXEL) : 1);

        // The code is text, whose number the pixels hold in their own precision.
        double noData = Cell.Parse(Text(GeoTags.GdalNoData)).Value;
        if (format == SampleFormat.IEEEFP && bits == 32)
            noData = (float)noData;
        return pixel =>
        {
            double value = sampleAt(pixel * bytesPerPixel);
            return value != noData && double.IsFinite(value) ? value : double.NaN;
        };
    }

    private Func<int, double> SampleReader(byte[] block, SampleFormat format, int bits)
    {
        switch (format, bits)
        {
            case (SampleFormat.IEEEFP, 32):
                return offset => BitConverter.ToSingle(block, offset);
            case (SampleFormat.IEEEFP, 64):
                return offset => BitConverter.ToDouble(block, offset);
            case (SampleFormat.INT, 8):
                return offset => (sbyte)block[offset];
            case (SampleFormat.INT, 16):
                return offset => BitConverter.ToInt16(block, offset);
            case (SampleFormat.INT, 32):
                return offset => BitConverter.ToInt32(block, offset);
            case (SampleFormat.UINT, 8):
                return offset => block[offset];
            case (SampleFormat.UINT, 16):
                return offset => BitConverter.ToUInt16(block, offset);
            case (SampleFormat.UINT, 32):
                return offset => BitConverter.ToUInt32(block, offset);
            default:
                throw InvalidInputException.Because(
                    $"{_path} has {bits}-bit samples of a kind that cannot be read. "
                        + $"Convert it with gdal_translate -ot Float32."
                );
        }
    }

    /// <summary>LibTiff prints a warning for every GeoTIFF tag; real faults show in its return values.</summary>
    private sealed class SilentHandler : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
