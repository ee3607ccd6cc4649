using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Tests.IO.Traces;

public class TraceFileTests : CommandTest
{
    /// <summary>The same three traces in each format. The last bends nowhere, but has a middle vertex.</summary>
    [SetUp]
    public void WriteTraces()
    {
        const string GeoJson = """
            {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3067"}},"features":[
            {"type":"Feature","properties":{"aperture":0.5},
             "geometry":{"type":"MultiLineString","coordinates":[[[0,0,1],[0,4,2]],[[-3,1,0],[3,1,0]]]}},
            {"type":"Feature","properties":{"aperture":2},
             "geometry":{"type":"LineString","coordinates":[[5,5,0],[6,5,0],[7,5,0]]}},
            {"type":"Feature","properties":{"aperture":2},"geometry":null}]}
            """;
        Needs.Program("ogr2ogr");
        Write("t.geojson", GeoJson);
        Write("t.txt", "0\t0\t0\t4\t\r\n-3\t1\t3\t1\r\n5\t5\t6\t5\t7\t5");
        Write("ends.csv", "X1;Y1;X2;Y2\n0;0;0;4\n-3;1;3;1\n5;5;7;5\n");
        Write("centers.csv", "x,y,azimuth,length\n0,2,0,4\n0,1,90,6\n6,5,270,2\n");
        Run("ogr2ogr t.shp t.geojson");
    }

    [Test]
    public void TracesReadTheSameFromEveryFormat(
        [Values("t.geojson", "t.shp", "t.txt", "ends.csv", "centers.csv")] string name
    )
    {
        FractureNetwork network = TraceFile.Read(In(name)).Networks().Single();
        Window box = network.Window;
        Assert.That(network.Lengths, Is.EqualTo(new[] { 4, 6, 2 }).Within(1e-12));
        Assert.That(network.Azimuths, Is.EqualTo(new[] { 0, 90, 90 }).Within(1e-12));
        Assert.That(
            new[] { box.West, box.South, box.East, box.North },
            Is.EqualTo(new[] { -3, 0, 7, 5 }).Within(1e-12)
        );
    }

    [Test]
    public void GisFilesGiveTheirAttributesAndReportWhatIsNoLine([Values("t.geojson", "t.shp")] string name)
    {
        var file = TraceFile.Read(In(name));
        Assert.That(file.Networks().Single().Attributes[0], Is.EqualTo(new[] { 0.5, 0.5, 2 }));
        Assert.That(file.Notes[0], Is.EqualTo($"Warning: skipped 1 feature(s) of {In(name)} that are not lines."));
    }

    [TestCase("a;b;c;d;dip;aperture\n0;0;0;4;60;1\n1;0;1;4;70;2\n")]
    [TestCase("Point 1 E,Point 1 N,Point 2 E,Point 2 N,dip,aperture\n0,0,0,4,0,8\n1,0,1,4,,\n")]
    [TestCase("# a b c d dip aperture\n0 0 0 4 0 8\n1 0 1 4 1 8\n")]
    [TestCase("0 0 0 4 60 1\n1 0 1 4 70 2\n")]
    public void FurtherColumnsAreNeverGuessedToBeVertices(string text)
    {
        Write("wide.txt", text);
        Expect.Refused(() => TraceFile.Read(In("wide.txt")), "Cannot tell the traces");
        Assert.That(
            LengthsIn(TraceFile.Read(In("wide.txt"), [], endPoints: ["1", "2", "3", "4"])),
            Is.EqualTo(new[] { 4, 4 })
        );
    }

    [TestCase("Traces of the north wall\n0 0 0 4 3 8\n1 0 1 4\n", new[] { 9.0, 4 })]
    [TestCase("0 0 0 4 3 8\n1 0 1 4 NaN NaN\n", new[] { 9.0, 4 })]
    [TestCase("x1,y1,x2,y2,x3,y3\n0,0,0,4,3,8\n1,0,1,4,,\n", new[] { 9.0, 4 })]
    [TestCase("0 0 0 4 3 8\n1 0 1 4 1 6\n", new[] { 9.0, 6 })]
    [TestCase("from_x,from_y,to_x,to_y,aperture\n0,0,0,4,<0.1\n1,0,1,6,2\n", new[] { 4.0, 6 })]
    public void EveryVertexAndEveryTraceIsKept(string text, double[] lengths)
    {
        Write("wide.txt", text);
        Assert.That(LengthsIn(TraceFile.Read(In("wide.txt"))), Is.EqualTo(lengths));
    }

    [Test]
    public void ARowThatIsNoTraceCostsNoAttribute()
    {
        Write("units.csv", "x0,y0,x1,y1,aperture\n-,-,-,-,-\n0,0,0,4,1.5\n1,0,1,6,2\n");
        Assert.That(TraceFile.Read(In("units.csv")).Networks().Single().Attributes[0], Is.EqualTo(new[] { 1.5, 2 }));
    }

    [Test]
    public void AnAttributeThatIsLeftOutHasItsGapsCounted()
    {
        Write("gaps.csv", "x0,y0,x1,y1,aperture\n0,0,0,4,1.5\n1,0,1,6,\n2,0,2,5,2\n");
        Assert.That(TraceFile.Read(In("gaps.csv")).Notes, Has.One.Contain("not a number in 1 of 3 rows"));
    }

    [TestCase(9, false)]
    [TestCase(9000, true)]
    public void AVertexFarFromAllOthersGetsAWarning(int last, bool warns)
    {
        Write("wide.txt", Invariant($"0 0 0 4 3 8\n1 0 1 4\n2 0 2 5\n3 0 3 4\n4 1 5 {last}\n"));
        Assert.That(TraceFile.Read(In("wide.txt")).Notes, warns ? Has.One.Contain("(5, 9000)") : Is.Empty);
    }

    [Test]
    public void LinesThatTurnBackCanBeDeclaredVertices()
    {
        Write("hooks.txt", "0 0 0 4 3 0\n1 0 1 4 4 0\n");
        Refused("geostat fractures describe --data hooks.txt", "--end-points all");
        Assert.That(Run("geostat fractures describe --data hooks.txt --end-points all")["length_mean"], Is.EqualTo(9));
    }

    [Test]
    public void AFileOfVerticesHasNoAttributes() =>
        Refused("geostat fractures describe --data t.txt --attributes aperture", "only vertices");

    [Test]
    public void DegreesAreRefused()
    {
        Run("ogr2ogr -t_srs EPSG:4326 degrees.geojson t.geojson");
        Refused("geostat fractures describe --data degrees.geojson", "longitude and latitude", "Project");
    }

    [Test]
    public void ATableOfTracesIsJudgedByBothOfItsAxes()
    {
        Write("degrees.csv", "x0,y0,x1,y1\n115.7,30.9,115.8,31\n");
        Refused("geostat fractures describe --data degrees.csv", "longitude and latitude");

        Write("plane.csv", "x0,y0,x1,y1\n50,500,50.3,500.4\n");
        Assert.That(Run("geostat fractures describe --data plane.csv")["count"], Is.EqualTo(1));
    }

    private static IReadOnlyList<double> LengthsIn(TraceFile file) => file.Networks().Single().Lengths;
}
