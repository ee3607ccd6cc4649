using System.Text;
using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Systems;
using Gpu.Geostat.IO.Tiffs;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// A GeoTIFF with its side files, as GDAL understands them: an <c>.aux.xml</c> file overrules the tags, and those
/// overrule a world file. A cell has no data if its code, a mask or an alpha band says so.
/// </summary>
internal sealed class GeoTiffReader
{
    private readonly TiffImage _image;
    private readonly TiffPixels _pixels;
    private readonly GeoKeys _keys;
    private readonly GdalMetadata _sideFile;
    private readonly BandMeaning[] _bands;
    private readonly Placement _placement;

    private GeoTiffReader(Stream stream, string path)
    {
        _image = TiffImage.First(stream, path);
        _pixels = new TiffPixels(_image);
        Layers.RequireSize(path, _pixels.Width, _pixels.Height);
        _pixels.RequireSoundSize(stream.Length);

        // Keys point into their text by bytes.
        ushort[] directory = [.. _image.Numbers(GeoTags.KeyDirectory).Select(number => (ushort)number)];
        _keys = new GeoKeys(
            directory,
            _image.Numbers(GeoTags.KeyNumbers),
            _image.Text(GeoTags.KeyText, Encoding.ASCII)
        );
        _sideFile = GdalMetadata.Beside(path);
        _bands = ReadMeanings();
        _placement = _sideFile.Placement ?? PlacementInTags() ?? Placement.OfWorldFile(path) ?? throw NotPlaced();
    }

    private string Path => _image.Path;

    /// <summary>The layers can be read while the stream is open.</summary>
    public static Layers Open(Stream stream, string path)
    {
        var reader = new GeoTiffReader(stream, path);
        Grid grid = reader._placement.GridOf((int)reader._pixels.Width, (int)reader._pixels.Height, path);
        string Unnamed(int band) => reader._bands.Length == 1 ? Layers.PlainName : Invariant($"band_{band + 1}");
        string[] names = Arrays.From(reader._bands.Length, band => reader._bands[band].Name ?? Unnamed(band));
        return new Layers(grid, names, reader.ReadBand) { System = reader.ReadSystem() };
    }

    /// <summary>A plain TIFF that a world file places may come with a .prj file too.</summary>
    private CoordinateSystem? ReadSystem()
    {
        CoordinateSystem? own = _sideFile.System ?? CoordinateSystem.OfKeys(_keys);
        bool isPlain = _sideFile.Placement is null && PlacementInTags() is null;
        return own ?? (isPlain ? CoordinateSystem.Beside(Path) : null);
    }

    private BandMeaning[] ReadMeanings()
    {
        var inTag = GdalMetadata.OfTag(_image.Text(GeoTags.GdalMetadata, Encoding.UTF8), Path);
        BandMeaning ofAll = VerticalScaling() with
        {
            NoData = GdalMetadata.NoDataIn(_image.Text(GeoTags.GdalNoData, Encoding.ASCII), Path),
        };

        // The extra samples are the last bands.
        double[] extras = _image.Numbers(TiffTag.EXTRASAMPLES);
        int firstExtra = _pixels.Bands - extras.Length;
        bool IsAlpha(int band) =>
            extras.ElementAtOrDefault(band - firstExtra)
                is (double)ExtraSample.ASSOCALPHA
                    or (double)ExtraSample.UNASSALPHA;
        BandMeaning MeaningOf(int band)
        {
            // A scale is the one thing in which the tags overrule the side file.
            BandMeaning inFile = inTag.Band(band).Over(ofAll with { IsAlpha = IsAlpha(band) });
            var ownScale = new BandMeaning { Scale = inFile.Scale, Offset = inFile.Offset };
            return ownScale.Over(_sideFile.Band(band)).Over(inFile);
        }

        return Arrays.From(_pixels.Bands, MeaningOf);
    }

    /// <summary>
    /// Under a vertical system, the third scale and the tie point's height map stored numbers to heights.
    /// </summary>
    private BandMeaning VerticalScaling()
    {
        if (_keys[GeoKey.VerticalType] is null || _pixels.Bands > 1)
            return new BandMeaning();
        double[] scale = _image.Numbers(GeoTags.PixelScale);
        double[] tiePoint = _image.Numbers(GeoTags.TiePoint);
        if (scale is not [_, _, not 0 and var perUnit] || tiePoint is not [_, _, var stored, _, _, var height, ..])
            return new BandMeaning();

        return new BandMeaning { Scale = perUnit, Offset = height - stored * perUnit };
    }

    private Placement? PlacementInTags()
    {
        Placement? placement = null;
        double[] scale = _image.Numbers(GeoTags.PixelScale);
        double[] tiePoint = _image.Numbers(GeoTags.TiePoint);
        if (scale is [not 0 and var dx, not 0 and var dy, ..] && tiePoint is [var column, var row, _, var x, var y, ..])
        {
            if (dy < 0)
            {
                throw new InvalidInputException(
                    $"{Path} has a negative ModelPixelScale for y. By the specification south is then up, but "
                        + $"GDAL takes north as up. "
                        + "Convert it with gdal_translate, with GTIFF_HONOUR_NEGATIVE_SCALEY set to YES or NO."
                );
            }

            placement = new Placement(x - column * dx, dx, XPerRow: 0, y + row * dy, YPerColumn: 0, -dy);
        }
        else if (_image.Numbers(GeoTags.Transformation) is { Length: 16 } matrix)
        {
            // The matrix takes (column, row, 0, 1) to (x, y, z, 1).
            placement = new Placement(matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]);
        }
        return _keys.TiesPixelCenter ? placement?.FromPixelCenter() : placement;
    }

    private InvalidInputException NotPlaced()
    {
        if (_image.Numbers(GeoTags.TiePoint).Length > 0)
            return _image.Unsupported("control points (ModelTiepoint) in place of a grid", "gdalwarp");
        return new InvalidInputException(
            $"{Path} is not georeferenced, and has no world file. Place it with gdal_translate -a_ullr."
        );
    }

    /// <summary>
    /// Under the floating-point predictor, some versions of libtiff write big-endian files with each value's bytes
    /// reversed. No tag shows it, but the exponents are then random, or those of almost nothing.
    /// </summary>
    private void RequireRightByteOrder(double[] values)
    {
        const double WidestScale = 1e25;
        const double MostBeyond = 0.1;
        if (!_image.IsBigEndian || _image.Whole(TiffTag.PREDICTOR) != (long)Predictor.FLOATINGPOINT)
            return;
        int beyond = values.Count(value => value != 0 && Math.Abs(value) is > WidestScale or < 1 / WidestScale);
        int masked = values.Count(double.IsNaN);
        if (beyond > MostBeyond * (values.Length - masked))
        {
            throw new InvalidInputException(
                $"{Path} is big-endian with Predictor 3, and its values are absurd: some versions of GDAL write "
                    + $"that form wrongly. Export it again, with -co ENDIANNESS=LITTLE."
            );
        }
    }

    private double[] ReadBand(int band)
    {
        // The code is text, whose number the pixels hold in their own precision.
        SampleType type = _pixels.Type;
        BandMeaning meaning = _bands[band];
        if (meaning.NoData is { } code)
            meaning = meaning with { NoData = type.Rounded(code) };

        // What a sparse file leaves out is no data, or 0 if it has no code for that.
        var values = new double[_pixels.Width * _pixels.Height];
        _pixels.Read(band, filling: meaning.NoData ?? 0, (firstCell, stored) =>
            meaning.Apply(stored, values.AsSpan(firstCell, stored.Length), type.IsFloat)
        );

        RequireRightByteOrder(values);

        int alpha = Array.FindLastIndex(_bands, each => each.IsAlpha);
        if (alpha > 0 && alpha != band)
            Masks.Apply(_pixels, alpha, values);
        Masks.ApplyInner(_image, band, values, _pixels.Width);
        Masks.ApplyBeside(Path, band, values, _pixels.Width);

        _placement.Orient(values, (int)_pixels.Width);
        return values;
    }
}
