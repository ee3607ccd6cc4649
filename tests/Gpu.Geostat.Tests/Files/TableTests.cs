using System.Text;
using CsCheck;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.Files;

public class TableTests
{
    private const string Clean = "x,y,zinc\n10,20,1.5\n30,40,-2.25\n50,65,1200\n";

    [TestCase("x;y;zinc\r\n10;20;1,5\r\n30;40;-2,25\r\n50;65;1200\r\n")]
    [TestCase("x;y;zinc\n10;20;1,5\n30;40;−2,25\n50;65;1.200\n")]
    [TestCase("x\ty\tzinc\r10\t20\t1.5\r30\t40\t-2.25\r50\t65\t1200")]
    [TestCase("  X    Y   ZINC\n 10   20   1.5\n 30  40  -2.25\n 50 65 1.2D3\n")]
    [TestCase("\"x\",\"y\",\"zinc\",\"remark\"\n10,20,\"1.5\",\"a, \"\"b\"\"\nc\"\n30,40,-2.25,6\" pipe\n50,65,\"1,200\",\n")]
    [TestCase("Survey of 2020\n# by the river, 3 sites\n\n Easting , Northing , Zinc (ppm)\n10,20,1.5\n\n,,\n30,40,-2.25\n50,65,1200\n")]
    [TestCase("sep=;\neste;norte;zinc\nm;m;ppm\n10;20;1.5\n30;40;-2.25\n50;65;1200\nTotal;;1199.25\n")]
    [TestCase("A GSLIB file\n3\nx\ny\nzinc\n10 20 1.5\n30 40 -2.25\n50 65 1200\n")]
    [TestCase("x,y,zinc\n10,20,1.5\n1,1,NA\n2,2,\n3,NaN,4\n30,40,-2.25\n50,65,1200\n")]
    [TestCase("""{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:28992"}},"features":[{"type":"Feature","properties":{"zinc":1.5,"lead":NaN},"geometry":{"type":"Point","coordinates":[10,20]}},{"type":"Feature","properties":{"zinc":-2.25},"geometry":{"type":"Point","coordinates":[30,40]}},{"type":"Feature","properties":{"zinc":1200},"geometry":{"type":"Point","coordinates":[50,65]}}]}""")]
    public void EveryDialectReadsAsTheCleanFile(string text) => CheckClean(Read(text).Samples("zinc"));

    [Test]
    public void EveryEncodingReadsAsTheCleanFile([Values(65001, 1200, 1201, 1252)] int codePage, [Values] bool mark)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var encoding = Encoding.GetEncoding(codePage);
        CheckClean(Table.Read(new MemoryStream([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("zinc", "Höhe"))]), "t", new()).Samples("höhe"));
    }

    [Test]
    public void ColumnsOfAFileWithNoHeaderGoByNumber() => CheckClean(Read(Clean[9..]).Samples("3"));

    [Test]
    public void RandomTablesSurviveAnyDialect() => Expect.Always(Gen.Select(Gen.Double[-1e7, 1e7].Array[3].Array[2, 30], Gen.Char[",;\t "], Gen.Bool, Expect.OneOf("\n", "\r\n", "\r")), each =>
    {
        var (rows, delimiter, comma, end) = each;
        char mark = comma && delimiter != ',' ? ',' : '.';
        string text = string.Join(end, rows.Select(row => string.Join(delimiter, row.Select(v => Invariant($"{v:E16}").Replace('.', mark)))).Prepend(string.Join(delimiter, "a", "b", "c")));
        Assert.That(Read(text).Numbers("a", "b", "c"), Is.EqualTo(Enumerable.Range(0, 3).Select(c => rows.Select(row => row[c]))));
    });

    [Test]
    public void GarbageIsReadOrRefusedButNeverCrashes() => Expect.Always(Gen.Char["xy12.,;\"\t \n\n#-e{"].Array[0, 80].Array[10], texts =>
        Array.ForEach(texts, text => Expect.FiniteOrRefused(() => Read(new(text)).Numbers("1")[0])));

    [TestCase("x,y,zinc\n1,2,3\n4,5,<0.5\n", "row 3, column 'zinc': '<0.5'")]
    [TestCase("x,y,lead\n1,2,3\n", "Its columns are: x, y, lead")]
    [TestCase("x;y;zinc\n1;2;1,234\n3;4;2,500\n", "--decimal")]
    [TestCase("lon,lat,zinc\n5.7,50.9,3\n5.8,51,4\n", "longitude and latitude")]
    [TestCase("x,y,zinc\n1,2,3\n1,2,3\n4,5,6,7\n1,2,3\n1,2,3\n", "row 4")]
    [TestCase("a,b,zinc\n1,2,3\n", "--coordinates")]
    [TestCase("", "is empty")]
    public void FaultsNameTheirPlaceAndRemedy(string text, string phrase) => Expect.Refused(() => Read(text).Samples("zinc"), phrase);

    [Test]
    public void WhatWasAssumedIsNoted()
    {
        var table = Read("x,y,z\n1,200,-999\n4,5,-999\n6,7,\n8,9,1\n");
        Assert.That(table.Samples("z").Points.Dimension, Is.EqualTo(2));
        Assert.That(table.Notes, Has.Some.Contain("not a coordinate").And.Some.Contain("dropped 1 of 4").And.Some.Contain("--nodata -999"));
        Assert.That(Read("x,y,z,v\n1,2,3,-999\n4,5,6,7\n", new() { NoData = ["-999"] }).Samples("v") is var s ? (s.Count, s.Points.Dimension) : default, Is.EqualTo((1, 3)));
    }

    [Test]
    public void LimitsAreEnforced()
    {
        Expect.Refused(() => Read(new('1', 5_000_000)), "longer than the limit");
        Expect.Refused(() => Read(string.Join(',', Enumerable.Repeat(1, 17000))), "16,384 columns");
        Expect.Refused(() => CovarianceModel.Parse(string.Join('+', Enumerable.Repeat("nugget", 65))), "64 structures");
    }

    private static Table Read(string text, TableOptions? options = null) => Table.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t", options ?? new());

    private static void CheckClean(SampleSet samples) =>
        Assert.That(samples.Points.Axis(0).Concat(samples.Points.Axis(1)).Concat(samples.Values), Is.EqualTo(new[] { 10, 30, 50, 20, 40, 65, 1.5, -2.25, 1200 }));
}
