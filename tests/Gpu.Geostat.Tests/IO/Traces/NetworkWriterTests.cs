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

    [Test]
    public void TheCommandWritesEveryTraceInTheGivenSystem()
    {
        Needs.Program("ogrinfo");
        Run("geostat fractures simulate --length 3 --count 7 --window 0,0,9,9 --crs EPSG:3067 --out n.geojson");
        Assert.That(Run("ogrinfo -so -al n.geojson").Output, Does.Contain("Feature Count: 7").And.Contain("TM35FIN"));
    }
}
