using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tiffs;

/// <summary>Takes a run of one band's samples, which starts at this cell of the image, counted row by row.</summary>
internal delegate void SampleRun(int firstCell, ReadOnlySpan<double> samples);

/// <summary>
/// The stored numbers of an image. They lie in blocks, row by row; a strip is a tile as wide as the image. Bands
/// alternate within a block, or each has blocks of its own.
/// </summary>
internal sealed class TiffPixels
{
    private const string ToLooserFile = "If it is sound, store it less tightly, with gdal_translate -co COMPRESS=NONE.";

    private readonly TiffImage _image;
    private readonly long _blockWidth;
    private readonly long _blockHeight;
    private readonly int _bandsPerBlock;

    /// <summary>Where each block starts in the file, and how long it is there.</summary>
    private readonly double[] _offsets;
    private readonly double[] _lengths;

    /// <summary>Checks the layout, and all sizes against the file's, without reading a pixel.</summary>
    public TiffPixels(TiffImage image)
    {
        _image = image;
        RequirePlainMeaning();
        Type = SampleType.Of(image);
        Width = image.Whole(TiffTag.IMAGEWIDTH);
        Height = image.Whole(TiffTag.IMAGELENGTH);
        long bands = image.Whole(TiffTag.SAMPLESPERPIXEL, absent: 1);

        bool isTiled = image.Has(TiffTag.TILEWIDTH);
        _blockWidth = isTiled ? image.Whole(TiffTag.TILEWIDTH) : Width;
        _blockHeight = isTiled
            ? image.Whole(TiffTag.TILELENGTH)
            : Math.Min(image.Whole(TiffTag.ROWSPERSTRIP, Height), Height);
        if (Width == 0 || Height == 0 || _blockWidth == 0 || _blockHeight == 0 || bands is 0 or > ushort.MaxValue)
            throw image.Damaged("its image or its blocks have no size");
        Bands = (int)bands;
        bool hasPlanes = image.Whole(TiffTag.PLANARCONFIG, (long)PlanarConfig.CONTIG) == (long)PlanarConfig.SEPARATE;
        _bandsPerBlock = hasPlanes ? 1 : Bands;

        // Some writers of tiles give their places under the tags of strips.
        bool hasTileTags = image.Has(TiffTag.TILEOFFSETS);
        _offsets = image.Numbers(hasTileTags ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS);
        _lengths = image.Numbers(hasTileTags ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS);
    }

    public long Width { get; }

    public long Height { get; }

    public int Bands { get; }

    public SampleType Type { get; }

    private double BlocksPerBand =>
        Math.Ceiling((double)Width / _blockWidth) * Math.Ceiling((double)Height / _blockHeight);

    /// <summary>A row ends at a whole byte.</summary>
    private double RowBytes => Math.Ceiling((double)_blockWidth * _bandsPerBlock * Type.Bits / 8);

    /// <summary>Refuses an image that its file cannot hold, or that would take memory out of all proportion.</summary>
    public void RequireSoundSize(long lengthOfFiles)
    {
        double blocks = BlocksPerBand * Bands / _bandsPerBlock;
        if (_offsets.Length < blocks || _lengths.Length < blocks)
            throw _image.Damaged(Invariant($"it claims {Width} x {Height} cells, but lists too few blocks for them"));
        for (int block = 0; block < blocks; block++)
            _image.RequireWithinFile(_offsets[block], _lengths[block]);

        double blockBytes = RowBytes * _blockHeight;
        double valueBytes = (double)sizeof(double) * Width * Height;
        Expansion.Require(Math.Max(valueBytes, blockBytes * BlocksPerBand), lengthOfFiles, _image.Path, ToLooserFile);
        if (blockBytes > Array.MaxLength)
            throw _image.Unsupported("a block of more than 2 GB", "gdal_translate -co TILED=YES");
    }

    /// <summary>
    /// Reads a band. The cells of a block that a sparse file leaves out get the <paramref name="filling"/>.
    /// </summary>
    public void Read(int band, double filling, SampleRun take)
    {
        using var codec = new BlockCodec(_image);
        var decoder = new RowDecoder(_image, Type, _bandsPerBlock, codec.Predicts);
        if (_image.Whole(TiffTag.PHOTOMETRIC) == (long)Photometric.YCBCR && !codec.IsJpeg)
            throw _image.Unsupported("YCbCr colors (PhotometricInterpretation) without JPEG");

        int rowBytes = (int)RowBytes;
        var block = new byte[rowBytes * _blockHeight];
        var samples = new double[Math.Min(_blockWidth, Width)];
        int index = (int)BlocksPerBand * (band / _bandsPerBlock);
        for (long top = 0; top < Height; top += _blockHeight)
        {
            int rows = (int)Math.Min(_blockHeight, Height - top);
            for (long left = 0; left < Width; left += _blockWidth)
            {
                bool isStored = Unpack(codec, index++, block, bytesNeeded: rows * rowBytes);
                Span<double> run = samples.AsSpan(0, (int)Math.Min(_blockWidth, Width - left));
                for (int row = 0; row < rows; row++)
                {
                    if (isStored)
                        ReadRow(block.AsSpan(row * rowBytes, rowBytes), decoder, band % _bandsPerBlock, run);
                    else
                        run.Fill(filling);
                    take((int)((top + row) * Width + left), run);
                }
            }
        }
    }

    /// <summary>The tags that would reorder or reinterpret the numbers must have their plain values.</summary>
    private void RequirePlainMeaning()
    {
        (TiffTag Tag, string Name)[] plainWhenOne =
        [
            (TiffTag.ORIENTATION, "Orientation"),
            (TiffTag.IMAGEDEPTH, "ImageDepth"),
            (TiffTag.TILEDEPTH, "TileDepth"),
        ];
        foreach ((TiffTag tag, string name) in plainWhenOne)
        {
            long value = _image.Whole(tag, absent: 1);
            if (value != 1)
                throw _image.Unsupported(Invariant($"the tag {name} = {value}"));
        }

        // Gray, RGB, palette and mask images store their values as they are, and YCbCr does under JPEG.
        long colors = _image.Whole(TiffTag.PHOTOMETRIC);
        if (colors > (long)Photometric.MASK && colors != (long)Photometric.YCBCR)
            throw _image.Unsupported(Invariant($"the colors of PhotometricInterpretation {colors}"));
        if (_image.Has(TiffTag.DATATYPE) && !_image.Has(TiffTag.SAMPLEFORMAT))
            throw _image.Unsupported("the obsolete tag DataType");
        if (_image.Whole(TiffTag.PLANARCONFIG, absent: 1) is not (1 or 2))
            throw _image.Damaged("its PlanarConfiguration is neither 1 nor 2");
    }

    /// <summary>False for a block that the file leaves out.</summary>
    private bool Unpack(BlockCodec codec, int index, byte[] block, int bytesNeeded)
    {
        if (_lengths[index] == 0)
            return false;

        // No scheme makes data half as long again. More would only be read over and over by blocks that overlap.
        const int RoomForTables = 1 << 12;
        double longest = codec.IsPlain ? block.Length : 2.0 * block.Length + RoomForTables;
        byte[] packed = _image.BytesAt(_offsets[index], Math.Min(_lengths[index], longest));
        if (codec.Unpack(index, packed, block) < bytesNeeded)
            throw _image.Damaged(Invariant($"its block {index} ends early"));
        return true;
    }

    private void ReadRow(Span<byte> row, RowDecoder decoder, int bandInBlock, Span<double> run)
    {
        decoder.Decode(row);
        SampleType type = Type;
        for (int column = 0; column < run.Length; column++)
            run[column] = type.Read(row, column * _bandsPerBlock + bandInBlock);
    }
}
