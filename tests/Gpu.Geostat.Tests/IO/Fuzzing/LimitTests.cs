using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Systems;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Microsoft.Data.Sqlite;

namespace Gpu.Geostat.Tests.IO.Fuzzing;

/// <summary>
/// Small files that claim a huge size, unpack to one, or nest deeply, are refused before memory is taken.
/// </summary>
public class LimitTests : CommandTest
{
    private const int Deep = 100_000;

    [TestCase("huge.asc", "ncols 20000\nnrows 20000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n", "too short")]
    [TestCase(
        "huge.asc",
        "ncols 2e9\nnrows 2e9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n",
        "from 1 to 536,870,912"
    )]
    [TestCase("huge.gslib", "map\n1 20000 20000 900\nv\n1\n2\n", "has 2 rows")]
    [TestCase(
        "huge.npy",
        "\u0093NUMPY\u0001\0B\0{'descr': '<f8', 'fortran_order': False, 'shape': (16000, 16000)}\n",
        "shorter than its header"
    )]
    public void AHeaderThatClaimsAHugeSizeIsRefused(string name, string content, string phrase)
    {
        File.WriteAllText(In(name), content, System.Text.Encoding.Latin1);
        RefusedCheaply(() => GridFile.Read(In(name)), phrase);
    }

    [TestCase(20_000, 0, "beyond the limit")]
    [TestCase(20_000, 400_000_000, "shorter than its header")]
    [TestCase(2_000_000_000, 0, "from 1 to 536,870,912")]
    public void ATiffThatClaimsAHugeSizeIsRefused(int side, int stripLength, string phrase)
    {
        WriteTiff(side, Compression.NONE, stripLength, strip: []);
        RefusedCheaply(() => Raster.Read(In("made.tif")), phrase);
    }

    [Test]
    public void ATiffThatUnpacksToGigabytesIsRefused()
    {
        byte[] strip = Zeros(megabytes: 400);
        WriteTiff(side: 20_000, Compression.ADOBE_DEFLATE, strip.Length, strip);
        RefusedCheaply(() => Raster.Read(In("made.tif")), "would unpack to 3,200 MB");
    }

    [Test]
    public void AStripIsUnpackedNoFurtherThanItsImageNeeds()
    {
        byte[] strip = Zeros(megabytes: 100);
        WriteTiff(side: 2, Compression.ADOBE_DEFLATE, strip.Length, strip);
        Cheaply(() => Assert.That(Raster.Read(In("made.tif")).Values, Is.EqualTo(new double[4])));
    }

    [Test]
    public void AWorkbookThatUnpacksOutOfProportionIsRefused()
    {
        using (ZipArchive archive = ZipFile.Open(In("bomb.xlsx"), ZipArchiveMode.Create))
        using (Stream strings = archive.CreateEntry("xl/sharedStrings.xml").Open())
            WriteZeros(strings, megabytes: 100);
        RefusedCheaply(() => Table.Read(In("bomb.xlsx")), "times its size");
    }

    [Test]
    public void ASheetWithAStrayCellInTheFarCornerIsRefused()
    {
        Python(
            "openpyxl",
            "book = openpyxl.Workbook()\nbook.active['A1'] = 1\nbook.active['XFD1048576'] = 1\nbook.save('far.xlsx')"
        );
        Expect.Refused(() => Table.Read(In("far.xlsx")), "fewer than one in 64 is filled");
    }

    [Test]
    public void AWideHeaderOverManyShortRowsIsRefused()
    {
        Write("wide.csv", $"x,y,{string.Join(',', Enumerable.Repeat("v", 16_000))}\n{Repeat("1,2\n", Deep)}");
        Expect.Refused(() => Table.Read(In("wide.csv")), "fewer than one in 64 is filled");
    }

    [Test]
    public void DeepNestingIsRefused()
    {
        Write("deep.json", Repeat("{\"a\":", Deep));
        RefusedCheaply(() => ModelFile.Read(In("deep.json")), "depth");
        RefusedCheaply(() => TraceFile.Read(In("deep.json")), "depth");
        RefusedCheaply(() => CoordinateSystem.Parse(Repeat("A[", 10_000)), "not a coordinate system");

        Write("deep.txt", Repeat("spherical(range=", Deep));
        RefusedCheaply(() => ModelFile.ReadSpec(In("deep.txt")), "65536");

        WriteTiff(side: 2, Compression.NONE, stripLength: 0, strip: []);
        Write("made.tif.aux.xml", Repeat("<SRS>", Deep) + Repeat("</SRS>", Deep));
        RefusedCheaply(() => Raster.Read(In("made.tif")), "nests more than 64 levels");
    }

    [Test]
    public void AGeoPackageMayNeitherNestDeeplyNorComputeForEver()
    {
        const string CollectionOfOne = "010700000001000000";
        CopyFrom("Cases/Files");
        void Replace(string layer)
        {
            using var database = new SqliteConnection($"Data Source={In("p.gpkg")};Pooling=false");
            database.Open();
            using SqliteCommand command = database.CreateCommand();
            command.CommandText = layer;
            command.ExecuteNonQuery();
        }

        Replace(
            $"DROP TABLE pts; CREATE VIEW pts AS SELECT x'4750000100000000{Repeat(CollectionOfOne, Deep)}' AS geom"
        );
        RefusedCheaply(() => Table.Read(In("p.gpkg")), "has no points");
        Replace(
            "DROP VIEW pts; CREATE VIEW pts AS WITH RECURSIVE n(v) AS (SELECT 1 UNION ALL SELECT v FROM n) "
                + "SELECT v FROM n WHERE v < 0"
        );
        RefusedCheaply(() => Table.Read(In("p.gpkg")), "interrupted");
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void RefusedCheaply(Func<object?> read, string phrase) =>
        Cheaply(() => Expect.Refused(read, phrase));

    private static void Cheaply(Action read)
    {
        const int Buffers = 32 << 20;
        long before = GC.GetAllocatedBytesForCurrentThread();
        read();
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(Buffers));
    }

    private static void WriteZeros(Stream stream, int megabytes)
    {
        var zeros = new byte[1_000_000];
        for (int megabyte = 0; megabyte < megabytes; megabyte++)
            stream.Write(zeros);
    }

    private static byte[] Zeros(int megabytes)
    {
        var packed = new MemoryStream();
        using (var packing = new ZLibStream(packed, CompressionLevel.Optimal))
            WriteZeros(packing, megabytes);
        return packed.ToArray();
    }

    /// <summary>A square image of bytes in one strip.</summary>
    private void WriteTiff(int side, Compression compression, int stripLength, byte[] strip)
    {
        const int StripStart = 512;
        var tags = new TiffDirectory(isBig: false);
        tags.AddLong((ushort)TiffTag.IMAGEWIDTH, side);
        tags.AddLong((ushort)TiffTag.IMAGELENGTH, side);
        tags.AddShorts((ushort)TiffTag.BITSPERSAMPLE, 8);
        tags.AddShorts((ushort)TiffTag.COMPRESSION, (ushort)compression);
        tags.AddLong((ushort)TiffTag.STRIPOFFSETS, StripStart);
        tags.AddLong((ushort)TiffTag.STRIPBYTECOUNTS, stripLength);
        tags.AddDoubles(GeoTags.PixelScale, 10, 10, 0);
        tags.AddDoubles(GeoTags.TiePoint, 0, 0, 0, 1000, 2000, 0);
        byte[] header = tags.ToBytes();
        Array.Resize(ref header, StripStart);
        File.WriteAllBytes(In("made.tif"), [.. header, .. strip]);
    }
}
