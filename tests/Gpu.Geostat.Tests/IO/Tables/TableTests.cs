using System.Text;
using CsCheck;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Tables;

public class TableTests
{
    private const string Header = "x,y,zinc\n";
    private const string CleanRows = "10,20,1.5\n30,40,-2.25\n50,65,1200\n";

    private const string AsGeoJson = """
        {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:28992"}},"features":[
        {"type":"Feature","properties":{"zinc":1.5,"lead":NaN},"geometry":{"type":"Point","coordinates":[10,20]}},
        {"type":"Feature","properties":{"zinc":-2.25},"geometry":{"type":"Point","coordinates":[30,40]}},
        {"type":"Feature","properties":{"zinc":1200},"geometry":{"type":"Point","coordinates":[50,65]}}]}
        """;

    private const string WithQuotes = """"
        "x","y","zinc","remark"
        10,20,"1.5","a, ""b""
        c"
        30,40,-2.25,6" pipe
        50,65,"1,200",
        """";

    [TestCase("x;y;zinc\r\n10;20;1,5\r\n30;40;-2,25\r\n50;65;1200\r\n")]
    [TestCase("x;y;zinc\n10;20;1,5\n30;40;−2,25\n50;65;1.200\n")]
    [TestCase("x\ty\tzinc\r10\t20\t1.5\r30\t40\t-2.25\r50\t65\t1200")]
    [TestCase("  X    Y   ZINC\n 10   20   1.5\n 30  40  -2.25\n 50 65 1.2D3\n")]
    [TestCase(
        "Survey of 2020\n# by the river, 3 sites\n\n Easting , Northing , Zinc "
            + "(ppm)\n10,20,1.5\n\n,,\n30,40,-2.25\n50,65,1200\n"
    )]
    [TestCase("sep=;\neste;norte;zinc\nm;m;ppm\n10;20;1.5\n30;40;-2.25\n50;65;1200\nTotal;;1199.25\n")]
    [TestCase("A GSLIB file\n3\nx\ny\nzinc\n10 20 1.5\n30 40 -2.25\n50 65 1200\n")]
    [TestCase("x,y,zinc\n10,20,1.5\n1,1,NA\n2,2,\n3,NaN,4\n30,40,-2.25\n50,65,1200\n")]
    [TestCase("zinc,northing,easting\n1.5,20,10\n-2.25,40,30\n1200,65,50\n")]
    [TestCase(
        "wells\n3\nX m   east\nY m   north\nZinc ppm   by ICP\n10 20 1.5\n1 1 -1e21\n2 2 -9966699\n30 40 -2.25\n50 65 1200\n"
    )]
    [TestCase("id,x,y,zinc\n1,10,20,1.5\n#2,30,40,-2.25\n# 3,1,1,1\n4,50,65,1200\n")]
    [TestCase("id;x;y;zinc\n#1;10;20;1,5\n#2;30;40;-2,25\n#3;50;65;1200\n")]
    [TestCase("id,x,y,zinc\n#A1,10,20,1.5\n#A2,30,40,-2.25\n#B1,50,65,1200\n")]
    [TestCase("id x y zinc\n#A1 10 20 1.5\nA2 30 40 -2.25\n#3 50 65 1200\n")]
    [TestCase("x,y,zinc\n#5,5,bad\n10,20,1.5\n#7,7,7\n30,40,-2.25\n50,65,1200\n")]
    [TestCase("zinc,x,y\n#5,5,5\n1.5,10,20\n#7.5,7,7\n-2.25,30,40\n1200,50,65\n")]
    [TestCase("x,y,zinc,,Notes\n10,20,1.5,,by boat\n30,40,-2.25,,\n50,65,1200,,\n,,,,see map 3\n")]
    [TestCase("x,y,zinc,,x,y,zinc\n10,20,1.5,,1,1,1\n30,40,-2.25,,2,2,2\n50,65,1200,,3,3,3\n,,,,4,4,4\n")]
    [TestCase("Lab,7,,,,\nMean,3.2,,x,y,zinc\nTotal,9,,10,20,1.5\n,,,30,40,-2.25\n,,,50,65,1200\n")]
    [TestCase(",x,y,zinc\n,10,20,1.5\n,30,40,-2.25\n,50,65,1200\n")]
    [TestCase("x,y,zinc\n10,20,1.5\n1,1,-1.7976931348623157e308\n30,40,-2.25\n50,65,1200\n")]
    [TestCase("x,y,zinc\n10,20,1.5\n30,40,-2.25\n50,65,1200\n\nNote:,values are in ppm\nChecked,by,the lab\n")]
    [TestCase("id,,x,y,,zinc\n,,,,,ppm\nA,,10,20,,1.5\nB,,30,40,,-2.25\nC,,50,65,,1200\nMean,,30,41.7,,399.75\n")]
    [TestCase(WithQuotes)]
    [TestCase(AsGeoJson)]
    public void EveryDialectReadsAsTheCleanFile(string text) => CheckClean(Read(text).Samples("zinc"));

    /// <summary>UTF-8, UTF-16 in both byte orders, and Windows-1252.</summary>
    [Test]
    public void EveryEncodingReadsAsTheCleanFile([Values(65001, 1200, 1201, 1252)] int codePage, [Values] bool hasMark)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var encoding = Encoding.GetEncoding(codePage);
        byte[] mark = hasMark ? encoding.GetPreamble() : [];
        using var stream = new MemoryStream([.. mark, .. encoding.GetBytes("x,y,Höhe\n" + CleanRows)]);
        CheckClean(Table.Read(stream, "t", new TableOptions()).Samples("höhe"));
    }

    /// <summary>
    /// Read as a decimal and multiplied by 1,000, a number such as 1.001 falls just short of its value.
    /// </summary>
    [Test]
    public void EveryNumberWithAThousandsMarkIsExact()
    {
        int[] numbers = [.. Enumerable.Range(1000, 9000)];
        IEnumerable<string> rows = numbers.Select(number => Invariant($"0,5;{number / 1000}.{number % 1000:D3}\n"));
        Table table = Read("a;b\n1,25;2,5\n" + string.Concat(rows));
        Assert.That(table.Numbers("b")[0].Skip(1), Is.EqualTo(numbers));
    }

    [Test]
    public void AShortDecimalHasTheBitsThatTheGeneralParserGives()
    {
        var random = new Random(3);
        string[] texts = Data.Many(100_000, _ =>
        {
            string digits = random.GetString("0123456789", random.Next(1, 18));
            return (random.Next(2) == 0 ? "-" : "")
                + digits.Insert(random.Next(digits.Length + 1), random.Next(5) == 0 ? "" : ".");
        });
        bool Differs(string text) =>
            BitConverter.DoubleToInt64Bits(Cell.Parse(text).Value) != BitConverter.DoubleToInt64Bits(Csv.Number(text));
        Assert.That(texts.Where(Differs), Is.Empty);
    }

    [Test]
    public void ColumnsOfAFileWithNoHeaderGoByNumber() => CheckClean(Read(CleanRows).Samples("3"));

    [Test]
    public void RandomTablesSurviveAnyDialect()
    {
        Gen<double[][]> tables = Gen.Double[-1e7, 1e7].Array[3].Array[2, 30];
        Expect.Always(Gen.Select(tables, Gen.Char[",;\t "], Gen.Bool, Expect.OneOf("\n", "\r\n", "\r")), each =>
        {
            (double[][] rows, char delimiter, bool prefersComma, string lineEnd) = each;
            char mark = prefersComma && delimiter != ',' ? ',' : '.';
            string Line(double[] row) =>
                string.Join(delimiter, row.Select(value => Invariant($"{value:E16}").Replace('.', mark)));

            string text = string.Join(lineEnd, [string.Join(delimiter, "a", "b", "c"), .. rows.Select(Line)]);
            Assert.That(
                Read(text).Numbers("a", "b", "c"),
                Is.EqualTo(Data.Many(3, column => rows.Select(row => row[column])))
            );
        });
    }

    [Test]
    public void GarbageIsReadOrRefusedButNeverCrashes()
    {
        static void Check(char[] garbage) => Expect.FiniteOrRefused(() => Read(new string(garbage)).Numbers("1")[0]);
        Expect.Always(Gen.Char["xy12.,;\"\t \n\n#-e{"].Array[0, 80].Array[10], texts => Array.ForEach(texts, Check));
    }

    [TestCase($"{Header}1,2,3\n4,5,<LOD\n", "row 3, column 'zinc': '<LOD'")]
    [TestCase($"{Header}1,2,3\n4,<5,6\n", "row 3, column 'y': '<5'")]
    [TestCase($"{Header}1,2,<3\n4,5,>6\n", "column 'zinc': All 2 values are non-detects")]
    [TestCase("x,y,lead\n1,2,3\n", "Its columns are: x, y, lead")]
    [TestCase("lon,lat,zinc\n5.7,50.9,3\n5.8,91,4\n", "A latitude is 91, which is beyond 90°")]
    [TestCase($"{Header}1,2,3\n1,2,3\n4,5,6,7\n1,2,3\n1,2,3\n", "row 4")]
    [TestCase($"{Header}1,2,3\n#DIV/0!,5,6\n", "row 3, column 'x': '#DIV/0!'")]
    [TestCase($"{Header}1,2,3\n\ndepth,sand,clay\n4,5,6\n", "row 4, column 'x': 'depth'")]
    [TestCase("", "is empty")]
    public void AFaultNamesItsPlace(string text, string phrase) =>
        Expect.Refused(() => Read(text).Samples("zinc"), phrase);

    [TestCase("x;y;zinc\n1;2;1,234\n3;4;2,500\n", RemedyKind.GiveDecimalMark)]
    [TestCase("a,b,zinc\n1,2,3\n", RemedyKind.NameCoordinates)]
    public void WhatTheFileLeavesOpenIsRefusedWithItsRemedy(string text, RemedyKind remedy)
    {
        InvalidInputException refusal = Assert.Throws<InvalidInputException>(() => Read(text).Samples("zinc"))!;
        Assert.That(refusal.Remedy?.Kind, Is.EqualTo(remedy));
        Assert.That(refusal.Message, Is.EqualTo($"{refusal.Cause} {refusal.Remedy!.Text}"));
    }

    [Test]
    public void WhatWasAssumedIsNoted()
    {
        Table table = Read("x,y,z\n1,200,-999\n4,5,-999\n6,7,\n8,9,1\n");
        Assert.That(table.Samples("z").Points.Dimension, Is.EqualTo(2));
        Assert.That(table.Notes, Has.Some.Contain("not a coordinate").And.Some.Contain("dropped 1 of 4"));

        Note suspicion = table.TypedNotes.Single(note => note.Remedy?.Kind == RemedyKind.DeclareNoData);
        Assert.That(suspicion.Severity, Is.EqualTo(NoteSeverity.Warning));
        Assert.That(suspicion.Remedy!.Subject, Is.EqualTo("-999"));
    }

    [Test]
    public void ADeclaredCodeDropsItsRowAndZIsACoordinateBesideAnotherValue()
    {
        SampleSet samples = Read("x,y,z,v\n1,2,3,-999\n4,5,6,7\n", new TableOptions { NoData = ["-999"] }).Samples("v");
        Assert.That(samples.Values, Is.EqualTo(new[] { 7 }));
        Assert.That(samples.Points.Axis(2), Is.EqualTo(new[] { 6 }));
    }

    [Test]
    public void TheSecondOfTwoTablesHasItsOwnCoordinatesAndLosesNoRowToTheFirst()
    {
        Table table = Read("x,y,lead,,x,y,zinc\n1,1,1,,10,20,1.5\n2,2,2,,30,40,-2.25\n3,3,3,,50,65,1200\n4,4,4,,,,\n");
        CheckClean(table.Samples("zinc"));
        Assert.That(table.Notes, Has.None.Contain("dropped"));
    }

    [TestCase("depth,por,,,,\n1,8,,,,\n2,9,,x,y,zinc\n3,7,,10,20,1.5\n4,6,,30,40,-2.25\n,,,50,65,1200\n")]
    [TestCase(",,,x,y,zinc\n,,,10,20,1.5\ndepth,por,,30,40,-2.25\n1,8,,50,65,1200\n2,9,,,,\n3,7,,,,\n4,6,,,,\n")]
    [TestCase(",,,,depth,por\nx,y,zinc,,1,8\nm,m,ppm,,2,9\n10,20,1.5,,3,7\n30,40,-2.25,,4,6\n50,65,1200,,,\n")]
    [TestCase("x,y,zinc,,,\n10,20,1.5,,depth,por\n30,40,-2.25,,1,8\n50,65,1200,,2,9\nTotal,,1199.25,,3,7\n,,,,4,6\n")]
    public void TablesSideBySideMayStartOnAnyRows(string text)
    {
        Table table = Read(text);
        CheckClean(table.Samples("zinc"));
        Assert.That(table.Samples("por", ["depth"]).Values, Is.EqualTo(new[] { 8, 9, 7, 6 }));
        Assert.That(table.Notes, Has.None.StartWith("Warning"));

        table.Numbers("por", "zinc");
        Assert.That(table.Notes, Has.One.Contain("different tables"));
    }

    [TestCase("au\n<0.5\n1\n2\n3\n", "<0.5")]
    [TestCase("au\n#DIV/0!\n1\n2\n3\n", "#DIV/0!")]
    [TestCase("au,cu\n<0.5,>100\n1,4\n2,5\n3,6\n", "<0.5")]
    [TestCase("au,cu\n1,4\n2,5\n3,6\n<0.5,>100\n", "<0.5")]
    public void ARowOfLimitsOrErrorsIsNeitherTheHeaderNorANote(string text, string cell) =>
        Assert.That(
            () => Read(text).Numbers("au"),
            Throws.TypeOf<InvalidInputException>().With.Message.Contain($"column 'au': '{cell}'")
        );

    [Test]
    public void IdsThatLookLikeCommentsAreCountedInAWarning()
    {
        Table table = Read("id,x,y,zinc\nA1,10,20,1.5\n#2,30,40,-2.25\n#3,50,65,1200\n");
        CheckClean(table.Samples("zinc"));
        Assert.That(table.Notes, Has.One.Contain("2 row(s) of t start with an id such as '#2'"));
    }

    [Test]
    public void ALabelledRowOfDetectionLimitsIsPassedOver() =>
        CheckClean(Read("id,x,y,zinc\nlimit,,,<0.5\na,10,20,1.5\nb,30,40,-2.25\nc,50,65,1200\n").Samples("zinc"));

    [Test]
    public void AFirstRowThatDoesNotFitATableWithNoHeaderIsNotLostInSilence() =>
        Assert.That(Read("1 2 3 4\n10 20 1.5\n30 40 -2.25\n50 65 1200\n").Notes, Has.One.StartWith("Warning: row 1"));

    [Test]
    public void LimitsAreEnforced()
    {
        Expect.Refused(() => Read(new string('1', 5_000_000)), "longer than the limit");
        Expect.Refused(() => Read(string.Join(',', Enumerable.Repeat(1, 17000))), "16,384 columns");
    }

    private static Table Read(string text, TableOptions? options = null) =>
        Table.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t", options ?? new TableOptions());

    private static void CheckClean(SampleSet samples)
    {
        Assert.That(samples.Points.Axis(0), Is.EqualTo(new[] { 10, 30, 50 }));
        Assert.That(samples.Points.Axis(1), Is.EqualTo(new[] { 20, 40, 65 }));
        Assert.That(samples.Values, Is.EqualTo(new[] { 1.5, -2.25, 1200 }));
    }
}
