using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Systems;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Tests.IO.Systems;

public class CoordinateSystemTests : CommandTest
{
    private const string Script = "IO/Systems/gdal_systems.py";

    private const string LocalGrid = """LOCAL_CS["Mine grid",UNIT["metre",1]]""";

    [Test]
    public void AnEpsgSystemIsKnownInEveryDialect()
    {
        List<string> faults = [];
        string[] lines = RunWithGdal(Script, "dialects");
        foreach (string[] cells in lines.Select(line => line.Split('\t')))
        {
            var coded = CoordinateSystem.OfText(cells[0])!;
            bool isGeographic = cells[1] == "1";
            foreach (
                CoordinateSystem worded in cells[2..]
                    .Select(CoordinateSystem.OfText)
                    .OfType<CoordinateSystem>()
                    .Append(coded)
            )
            {
                if (worded.IsGeographic != isGeographic || worded.AgreesWith(coded) != true)
                    faults.Add($"{cells[0]}: {worded.Title} {worded.Wkt}");
            }
        }
        Assert.That(lines, Has.Length.GreaterThan(5000));

        Assert.That(faults, Is.Empty);
    }

    [Test]
    public void AUserDefinedSystemReachesEveryOutputThatCanHoldIt()
    {
        string[] stems = RunWithGdal(Script, "write");
        foreach (string stem in stems)
        {
            CoordinateSystem system = Raster.Read(In($"{stem}.tif")).CoordinateSystem!;
            WriteMap($"{stem}-1.asc", system);
            WriteMap($"{stem}-1.zarr", system);
            foreach (string extension in new[] { "gpkg", "geojson" })
            {
                using var networks = new NetworkWriter(In($"{stem}-1.{extension}"), [], system);
                networks.Commit();
            }

            // And from text back into a GeoTIFF.
            WriteMap($"{stem}-2.tif", Raster.Read(In($"{stem}-1.asc")).CoordinateSystem);
            Assert.That(Raster.Read(In($"{stem}-2.tif")).CoordinateSystem!.AgreesWith(system), Is.True, stem);
        }
        Assert.That(RunWithGdal(Script, "compare"), Is.EqualTo(new[] { "" }));
    }

    [Test]
    public void AUserDefinedSystemAgreesWithItsOwnTextAndNoOther()
    {
        string[] stems = RunWithGdal(Script, "write");
        foreach (string stem in stems)
        {
            CoordinateSystem system = Raster.Read(In($"{stem}.tif")).CoordinateSystem!;
            IEnumerable<string> agreeing = stems.Where(other =>
                system.AgreesWith(CoordinateSystem.Parse(Read($"{other}.wkt"))) != false
            );
            Assert.That(agreeing, Is.EqualTo(new[] { stem }));
        }
    }

    [TestCase(32631, 23031, false)]
    [TestCase(32631, 32632, false)]
    [TestCase(32631, 25831, false)]
    [TestCase(3857, 3395, false)]
    [TestCase(5513, 5514, false)]
    [TestCase(2263, 32118, false)]
    [TestCase(4326, 32631, false)]
    [TestCase(3067, 25835, true)]
    [TestCase(31467, 5677, true)]
    [TestCase(7415, 28992, true)]
    [TestCase(4326, 4979, true)]
    public void TwoCodesAgreeIfTheyPutEveryPointInOnePlace(int first, int second, bool agree) =>
        Assert.That(CoordinateSystem.OfCode(first).AgreesWith(CoordinateSystem.OfCode(second)), Is.EqualTo(agree));

    [Test]
    public void ATextThatKeepsItsNameAndCodeButNotItsMeridianIsAnotherSystem()
    {
        var utm = CoordinateSystem.OfCode(32631);
        var edited = CoordinateSystem.Parse(
            utm.Wkt!.Replace("\"central_meridian\",3", "\"central_meridian\",4", StringComparison.Ordinal)
        );
        Assert.That((edited.Epsg, edited.AgreesWith(utm)), Is.EqualTo(((int?)null, false)));
    }

    [Test]
    public void AKeyThatOverrulesACodesUnitMakesAnotherSystem()
    {
        const ushort Foot = 9002;
        GeoKeys coded = GeoKeys.OfCode(32631, isGeographic: false, vertical: null);
        var inFeet = CoordinateSystem.OfKeys(
            coded with
            {
                Directory = [.. coded.Directory, (ushort)GeoKey.LinearUnits, 0, 1, Foot],
            }
        )!;
        Assert.That(inFeet.AgreesWith(CoordinateSystem.OfCode(32631)), Is.False);
        Assert.That(inFeet.Wkt, Does.Contain("\"false_easting\",1640419.94"));
    }

    [TestCase(16031, 32631)]
    [TestCase(16119, 32719)]
    public void AZoneOnWgs84IsThatSystemOfEpsg(int zone, int epsg)
    {
        const int UserDefined = 32767;
        GeoKeys uncoded = GeoKeys.OfCode(UserDefined, isGeographic: false, vertical: null);
        ushort[] datum = [(ushort)GeoKey.GeographicType, 0, 1, 4326];
        ushort[] projection = [(ushort)GeoKey.Projection, 0, 1, (ushort)zone];
        var system = CoordinateSystem.OfKeys(
            uncoded with
            {
                Directory = [.. uncoded.Directory, .. datum, .. projection],
            }
        )!;
        Assert.That(system.AgreesWith(CoordinateSystem.OfCode(epsg)), Is.True);
    }

    [Test]
    public void AUserDefinedSystemIsNamedByItsParameters()
    {
        const string Text = """
            PROJCS["unknown",GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",6378137,298.25]]],
            PROJECTION["Polyconic"],PARAMETER["central_meridian",-7.5],PARAMETER["false_easting",1000],UNIT["metre",1]]
            """;
        Assert.That(CoordinateSystem.Parse(Text).Title, Does.EndWith("'unknown' (Polyconic: -7.5, 1000)"));
    }

    [Test]
    public void SystemsThatCannotBeComparedGetAWarning()
    {
        var systems = new InputSystems();
        systems.Add("a.shp", CoordinateSystem.Parse(LocalGrid));
        systems.Add("b.tif", CoordinateSystem.OfCode(32631));
        Assert.That(systems.TypedNotes.Single().ToString(), Does.Contain("Mine grid").And.Contain("EPSG:32631"));
    }

    [Test]
    public void AnOutputThatCannotHoldASystemWarns([Values("f.tif", "f.asc", "f.zarr")] string name)
    {
        var layout = new ResultLayout(new Grid(3, 2), ["value"])
        {
            CoordinateSystem = CoordinateSystem.OfText("IGNF:LAMB93"),
        };
        using var file = ResultFile.Create(In(name), layout);
        Assert.That(
            file.TypedNotes.Single().ToString(),
            Does.StartWith("Warning").And.Contain("IGNF:LAMB93").And.Contain("lost")
        );
    }

    [Test]
    public void ACompoundSystemKeepsBothOfItsPartsInAGeoTiff()
    {
        Needs.Program("gdalsrsinfo");
        WriteMap("f.tif", CoordinateSystem.Parse("EPSG:7415"));
        Assert.That(Run("gdalsrsinfo -o wkt1 f.tif").Output, Does.Contain("RD New").And.Contain("NAP height"));
    }

    /// <summary>Release 0.1.0 recorded a .prj file's text, and only "user-defined" for a GeoTIFF's own keys.</summary>
    [TestCase("a.asc", "a.prj")]
    [TestCase("user.tif", null)]
    public void AStoreResumesWhoseSystemWasWordedOtherwise(string raster, string? projection)
    {
        CopyFrom("Cases/Files");
        string command = $"geostat simulate --model nugget --like {raster} --realizations 2 --out f.zarr";
        Run($"{command} --shard 0/2");
        var attributes = System.Text.Json.Nodes.JsonNode.Parse(Read("f.zarr/.zattrs"))!;
        attributes["geostat"]!["run"]!["parameters"]!["crs"] = projection is null ? "user-defined" : Read(projection);
        Write("f.zarr/.zattrs", attributes.ToJsonString());

        Run(command);
        Assert.That(Run("geostat status f.zarr").Output, Does.Contain("state,complete"));
    }

    private void WriteMap(string name, CoordinateSystem? system)
    {
        var layout = new ResultLayout(new Grid(3, 2), ["value"]) { CoordinateSystem = system };
        using var file = ResultFile.Create(In(name), layout);
        file.Write(file.Begin(layout.Targets.Whole), layer: 0, new float[6]);
        file.Commit();
        Assert.That(file.TypedNotes, Is.Empty);
    }
}
