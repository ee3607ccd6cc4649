using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Systems;

namespace Gpu.Geostat.Tests.IO.Rasters;

public class GeoTiffReaderTests : CommandTest
{
    private const string Small = "ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 10\n1 2 3\n4 5 6\n";

    [Test]
    public void EveryFormThatGdalWritesIsReadAsGdalReadsIt()
    {
        string[] names = RunWithGdal("IO/Rasters/gdal_matrix.py");
        Assert.That(names, Has.Length.GreaterThan(700));
        Assert.That(names.Select(FaultOf).OfType<string>(), Is.Empty);

        string[] reversed = Directory.GetFiles(Folder, "reversed-*.tif");
        Assert.That(reversed, Has.Length.EqualTo(4));
        foreach (string path in reversed)
            Expect.Refused(() => Raster.Read(path), "big-endian with Predictor 3");
    }

    [TestCase("-co COMPRESS=LERC", "LERC")]
    [TestCase("-co COMPRESS=LZMA", "LZMA")]
    [TestCase("-ot CFloat32", "complex numbers")]
    [TestCase("-ot UInt32 -co NBITS=24", "24 bits")]
    [TestCase("-ot Byte -b 1 -b 1 -b 1 -b 1 -co PHOTOMETRIC=CMYK", "PhotometricInterpretation")]
    [TestCase("-gcp 0 0 1000 2000 -gcp 3 0 1030 2005 -gcp 0 2 1002 1980", "control points")]
    [TestCase("-ot Byte -b 1 -b 1 -b 1 -mo 'NODATA_VALUES=1 1 1'", "NODATA_VALUES")]
    public void AFormThatCannotBeReadIsRefusedByName(string conversion, string phrase)
    {
        Needs.Program("gdal_translate");
        Write("in.asc", Small);
        Run($"gdal_translate -q {conversion} in.asc in.tif");
        Expect.Refused(() => Raster.Read(In("in.tif")), phrase, "gdal");
    }

    [TestCase(TiffTag.ORIENTATION, 4, "Orientation")]
    [TestCase(TiffTag.IMAGEDEPTH, 5, "ImageDepth")]
    [TestCase(TiffTag.DATATYPE, 3, "DataType")]
    [TestCase(TiffTag.COMPRESSION, 6, "old-style JPEG")]
    public void ATagThatWouldChangeTheValuesIsRefusedByName(TiffTag tag, int value, string phrase)
    {
        WriteTiff(tags => tags.AddShorts((ushort)tag, (ushort)value));
        Expect.Refused(() => Raster.Read(In("made.tif")), phrase);
    }

    [Test]
    public void BytesMayHaveTheirLowestBitFirst()
    {
        // The strip is the file's own header: I, I, 42 and 0.
        WriteTiff(tags =>
        {
            tags.AddShorts((ushort)TiffTag.FILLORDER, 2);
            tags.AddLong((ushort)TiffTag.STRIPBYTECOUNTS, 4);
        });
        Assert.That(Raster.Read(In("made.tif")).Values, Is.EqualTo(new[] { 0b01010100, 0, 0b10010010, 0b10010010 }));
    }

    /// <summary>GDAL always ties the first pixel, but the format allows any.</summary>
    [Test]
    public void ATiePointMayBeAnyPixel()
    {
        // Column 1 starts at x = 1000, and row 2 at y = 2000. So the image's south-western corner is (990, 2000).
        WriteTiff(tags => tags.AddDoubles(GeoTags.TiePoint, 1, 2, 0, 1000, 2000, 0));
        Assert.That(Raster.Read(In("made.tif")).Grid.Origin, Is.EqualTo(new[] { 995, 2005 }));
    }

    [Test]
    public void ATiePointMayGiveTheHeightOfAnyStoredNumber()
    {
        // A stored 6 is a height of 100, and each unit is 0.5. So the 0 of a sparse image is 97.
        WriteTiff(tags =>
        {
            tags.AddShorts(GeoTags.KeyDirectory, GeoKeys.OfCode(32631, isGeographic: false, vertical: 5773).Directory);
            tags.AddDoubles(GeoTags.PixelScale, 10, 10, 0.5);
            tags.AddDoubles(GeoTags.TiePoint, 0, 0, 6, 1000, 2000, 100);
        });
        Assert.That(Raster.Read(In("made.tif")).Values, Is.EqualTo(new[] { 97, 97, 97, 97 }));
    }

    [Test]
    public void ANegativeScaleOnWhichProgramsDisagreeIsRefused()
    {
        WriteTiff(tags => tags.AddDoubles(GeoTags.PixelScale, 10, -10, 0));
        Expect.Refused(() => Raster.Read(In("made.tif")), "negative ModelPixelScale");
    }

    [Test]
    public void ARotatedRasterIsRefused()
    {
        WriteTiff(_ => { });
        Assert.That(Raster.Read(In("made.tif")).Values, Is.EqualTo(new[] { 0, 0, 0, 0 }));
        Write("made.tif.aux.xml", "<PAMDataset><GeoTransform>0, 10, 1, 0, 1, -10</GeoTransform></PAMDataset>");
        Expect.Refused(() => Raster.Read(In("made.tif")), "rotated");
    }

    [Test]
    public void AnAlphaBandOfFloatsMasksAsGdalwarpMeantIt()
    {
        Needs.Program("gdalwarp");
        Write("in.asc", Small);
        Run("gdalwarp -q -ot Float32 -dstalpha -te 990 2000 1030 2020 -tr 10 10 in.asc in.tif");
        Assert.That(Raster.Read(In("in.tif")).Values, Is.EqualTo(new[] { double.NaN, 4, 5, 6, double.NaN, 1, 2, 3 }));
    }

    /// <summary>Null if the raster is read as its file of right values says.</summary>
    private string? FaultOf(string name)
    {
        double[] right = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(In($"{name}.right"))).ToArray();
        try
        {
            var raster = Raster.Read(In(name));
            double[] ours = [.. raster.Grid.Shape, .. raster.Grid.Origin, .. raster.Grid.Cell, .. raster.Values];
            int agreeing = ours.AsSpan().CommonPrefixLength(right);
            return agreeing == right.Length
                ? null
                : Invariant($"{name}: number {agreeing} is {ours[agreeing]}, not {right[agreeing]}");
        }
        catch (InvalidInputException refusal)
        {
            return refusal.Message;
        }
    }

    /// <summary>A sparse image of 2 × 2 bytes. Of two tags with one id, the first counts.</summary>
    private void WriteTiff(Action<TiffDirectory> addFirst)
    {
        var tags = new TiffDirectory(isBig: false);
        addFirst(tags);
        tags.AddLong((ushort)TiffTag.IMAGEWIDTH, 2);
        tags.AddLong((ushort)TiffTag.IMAGELENGTH, 2);
        tags.AddShorts((ushort)TiffTag.BITSPERSAMPLE, 8);
        tags.AddLong((ushort)TiffTag.STRIPOFFSETS, 0);
        tags.AddLong((ushort)TiffTag.STRIPBYTECOUNTS, 0);
        tags.AddDoubles(GeoTags.PixelScale, 10, 10, 0);
        tags.AddDoubles(GeoTags.TiePoint, 0, 0, 0, 1000, 2000, 0);
        File.WriteAllBytes(In("made.tif"), tags.ToBytes());
    }
}
