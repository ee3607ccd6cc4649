using BitMiracle.LibTiff.Classic;

namespace Gpu.Geostat.IO.Tiffs;

/// <summary>
/// JPEG and fax compression, through LibTiff. It opens the file anew, after its sizes have been checked.
/// </summary>
internal sealed class PictureCodec : IDisposable
{
    private readonly Tiff _tiff;

    static PictureCodec() => Tiff.SetErrorHandler(new SilentHandler());

    public PictureCodec(TiffImage image)
    {
        image.RequireSoundTags();
        image.Stream.Position = 0;
        Tiff? tiff = Guarded(() => Tiff.ClientOpen(image.Path, "r", image.Stream, new BorrowedStream()));
        if (tiff is null || (image.Index > 0 && !Guarded(() => tiff.SetDirectory((short)image.Index))))
            throw new InvalidDataException("LibTiff cannot open the image.");
        _tiff = tiff;

        // As in GDAL, the bands of a color photograph are then red, green and blue.
        if (image.Whole(TiffTag.PHOTOMETRIC) == (long)Photometric.YCBCR)
            _tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
    }

    /// <summary>Returns how many bytes the block gave, or less than 0.</summary>
    public int Unpack(int index, byte[] block) =>
        Guarded(() =>
            _tiff.IsTiled()
                ? _tiff.ReadEncodedTile(index, block, 0, block.Length)
                : _tiff.ReadEncodedStrip(index, block, 0, block.Length)
        );

    public void Dispose() => _tiff.Dispose();

    /// <summary>On damaged data LibTiff throws whatever its failing line does, of any type.</summary>
    private static T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private sealed class BorrowedStream : TiffStream
    {
        public override void Close(object clientData) { }
    }

    /// <summary>LibTiff prints a warning for every GeoTIFF tag; real faults show in its return values.</summary>
    private sealed class SilentHandler : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
