using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Tests.IO.Traces;

public class NetworkWriterTests : CommandTest
{
    [Test]
    public void GdalReadsEachTraceWithItsPropertiesAndItsSystem()
    {
        Needs.Program("ogr2ogr");
        var trace = new FractureTrace([(500001, 6700002), (500004, 6700006)]) { Attributes = [0.25] };
        var network = new FractureNetwork([trace], new Window(500000, 6700000, 500010, 6700010), ["aperture"]);
        using (
            var writer = new NetworkWriter(In("n.geojson"), network.AttributeNames, CoordinateSystem.Parse("EPSG:3067"))
        )
        {
            writer.Write(network, realization: 3);
            writer.Commit();
        }

        Pins pins = PinColumns(Run("ogr2ogr -f CSV -lco GEOMETRY=AS_WKT /vsistdout/ n.geojson").Output);
        pins.CheckText("WKT", "LINESTRING (500001 6700002,500004 6700006)");
        pins.Check("realization", 3);
        pins.Check("azimuth", double.RadiansToDegrees(Math.Atan2(3, 4)));
        pins.Check("length", 5);
        pins.Check("aperture", 0.25);
        Assert.That(Run("ogrinfo -so -al n.geojson").Output, Does.Contain("TM35FIN"));
    }

    /// <summary>The last trace is a known one.</summary>
    [TestCase("n.geojson", "veins", "dykes", new[] { 2, 1, -1 })]
    [TestCase("n.gpkg", "veins", "dykes", new[] { 2, 1, -1 })]
    [TestCase("n.gslib", "veins", "dykes", new[] { 2, 1, -1 })]
    [TestCase("n.gpkg", "30", "4", new[] { 30, 4, -1 })]
    public void AFormatOfNumbersCountsTheSetsUnlessTheyAreNumbers(
        string file,
        string first,
        string second,
        int[] expected
    )
    {
        Needs.Program("ogr2ogr");
        FractureTrace[] traces = [new([(1, 1), (5, 2)]) { Set = first }, new([(1, 4), (5, 7)]) { Set = second }];
        var network = new FractureNetwork(traces, Maps.Square);
        network.Add([new Segment(9, 9, 9, 20)], attributes: [], FractureNetwork.NoSet);
        using (var writer = NetworkWriter.OfSets(In(file), network.AttributeNames, network.SetNames))
        {
            writer.Write(network, realization: 0);
            writer.Commit();
        }

        IEnumerable<double> sets = file.EndsWith(".gslib", StringComparison.Ordinal)
            ? File.ReadLines(In(file)).TakeLast(3).Select(line => Csv.Number(line.Split(' ')[^1]))
            : Csv.Parse(Run($"ogr2ogr -f CSV /vsistdout/ {file}").Output).Column("set");
        Assert.That(sets, Is.EqualTo(expected));
    }

    [Test]
    public void TheCommandWritesEveryTraceInTheGivenSystem()
    {
        Needs.Program("ogrinfo");
        Run("geostat fractures simulate --length 3 --count 7 --window 0,0,9,9 --crs EPSG:3067 --out n.geojson");
        Assert.That(Run("ogrinfo -so -al n.geojson").Output, Does.Contain("Feature Count: 7").And.Contain("TM35FIN"));
    }
}
