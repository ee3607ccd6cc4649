using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Tests.Cli.Inputs;

/// <summary>Vector files that GDAL writes, and the GeoPackages that it reads from us.</summary>
public class GisInputTests : CommandTest
{
    private const string Outer = "1000 2000,1010 2000,1010 2010,1000 2010,1000 2000";
    private const string Inner = "1002 2002,1004 2002,1004 2004,1002 2004,1002 2002";

    [SetUp]
    public void NeedGdal() => Needs.Program("ogr2ogr");

    [Test]
    public void PointsKeepTheirHeightsAndAttributes(
        [Values("p.gpkg", "p.shp", "p.geojson")] string name,
        [Values("POINT Z", "POINT ZM")] string type
    )
    {
        string measure = type == "POINT ZM" ? " 99" : "";
        Convert(
            name,
            $"{type} (1000 2000 5{measure});1.5",
            $"{type} (1010 2020 6{measure});",
            $"{type} (1030 2040 7{measure});1.234"
        );
        var table = Table.Read(In(name));
        SampleSet samples = table.Samples("v");
        Assert.That(
            Data.Many(3, samples.Points.Axis),
            Is.EqualTo(new double[][] { [1000, 1030], [2000, 2040], [5, 7] })
        );
        Assert.That(samples.Values, Is.EqualTo(new[] { 1.5, 1.234 }));
        Assert.That(table.CoordinateSystem?.Epsg, Is.EqualTo(3067));
    }

    [Test]
    public void AShapefilesNamesMayHaveAccents(
        [Values("", "-lco ENCODING=UTF-8", "-lco ENCODING=CP1252")] string encoding
    )
    {
        Write("s.csv", "x,y,Höhe\n1000,2000,1.5\n");
        Run($"ogr2ogr {encoding} -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y s.shp s.csv");
        Assert.That(Table.Read(In("s.shp")).Samples("höhe").Values, Is.EqualTo(new[] { 1.5 }));
    }

    [Test]
    public void AShapefileMayBeInUpperCase()
    {
        Convert("p.shp", "MULTIPOINT (1000 2000,1010 2020);1.5");
        Run("for part in shp shx dbf prj; do mv p.$part P.${part^^}; done");
        var table = Table.Read(In("P.SHP"));
        Assert.That((table.Samples("v").Count, table.CoordinateSystem?.Epsg), Is.EqualTo((2, 3067)));
    }

    [TestCase($"POLYGON (({Outer}),({Inner}))")]
    [TestCase($"MULTILINESTRING (({Inner}),({Outer}))")]
    [TestCase($"MULTILINESTRING (({Outer}),({Inner}),({Outer}))")]
    [TestCase($"MULTILINESTRING ((1000 2000,1010 2000,1010 2010),(1000 2000,1000 2010,1010 2010),({Inner}))")]
    public void AnOutlineMayBePolygonsOrLinesThatClose(string shape)
    {
        foreach (string name in new[] { "a.gpkg", "a.shp" })
        {
            Convert(name, $"{shape};1");
            Assert.That(AreaFile.Read(In(name)).Window.Area, Is.EqualTo(100 - 4).Within(1e-9));
        }
    }

    [TestCase("LINESTRING (1000 2000,1010 2000,1010 2010)", "does not close")]
    [TestCase("LINESTRING (1000 2000,1010 2010,1010 2000,1000 2010,1000 2000)", "crosses itself")]
    [TestCase("CURVEPOLYGON (CIRCULARSTRING (1000 2000,1010 2000,1000 2000))", "CONVERT_TO_LINEAR")]
    public void AnOutlineThatCannotBeUsedIsRefused(string shape, string phrase)
    {
        Convert("a.gpkg", $"{shape};1");
        Expect.Refused(() => AreaFile.Read(In("a.gpkg")), phrase);
    }

    [Test]
    public void LayersAreChosenByTheirGeometryOrByName()
    {
        AddLayer("samples", "POINT (1000 2000);1", "POINT (1010 2010);2", "POINT (1005 2000);6");
        AddLayer("faults", "LINESTRING (1001 2001,1004 2005);1");
        AddLayer("outcrop", $"POLYGON (({Outer}));1");
        Assert.That(Run("geostat describe --data study.gpkg --value v")["mean"], Is.EqualTo(3));
        Assert.That(
            Run("geostat fractures describe --data study.gpkg --area study.gpkg")["p21"],
            Is.EqualTo(5.0 / 100).Within(1e-12)
        );

        AddLayer("wells", "POINT (1010 2010);0");
        const string Predict = "geostat predict --value v --model nugget";
        Refused("geostat describe --data study.gpkg --value v", "--layer", "samples, wells");
        Refused(
            "geostat describe --data study.gpkg --value v --layer bores",
            "no layer 'bores'",
            "samples, faults, outcrop, wells"
        );
        Refused($"{Predict} --data study.gpkg --layer samples --points study.gpkg", "--layer OPTION=NAME");
        Assert.That(
            Run($"{Predict} --data study.gpkg --layer Samples --points study.gpkg --layer points=wells")
                .Rows.Column("mean"),
            Is.EqualTo(new[] { 2 })
        );

        Write("s.csv", "x,y,v\n1010,2010,7\n1000,2000,1\n1005,2000,3\n");
        Assert.That(
            Run($"{Predict} --data s.csv --points study.gpkg --layer wells").Rows.Column("mean"),
            Is.EqualTo(new[] { 7 })
        );
        Assert.That(Directory.GetFiles(Folder, "study.gpkg-*"), Is.Empty);
    }

    [Test]
    public void AnAreaInAnotherSystemThanItsTracesIsRefused()
    {
        Convert("t.gpkg", "LINESTRING (1001 2001,1004 2005);1");
        Convert("a.shp", $"POLYGON (({Outer}));1");
        Run(
            "ogr2ogr -a_srs EPSG:28992 other.shp a.shp; ogr2ogr -t_srs EPSG:4326 -lco RFC7946=YES degrees.geojson a.shp"
        );
        Refused("geostat fractures describe --data t.gpkg --area other.shp", "EPSG:3067", "EPSG:28992");
        Refused("geostat fractures describe --data t.gpkg --area degrees.geojson", "longitude and latitude");
    }

    [Test]
    public void APlainTableOfAGeoPackageMayHoldSamples()
    {
        Write("s.csv", "x,y,v\n1010,2010,7\n1000,2000,1\n");
        Run("ogr2ogr -oo AUTODETECT_TYPE=YES 'a #1?.gpkg' s.csv");
        Assert.That(Table.Read(In("a #1?.gpkg")).Samples("v").Values, Is.EqualTo(new[] { 7, 1 }));
    }

    [Test]
    public void AGeoPackageOfNetworksIsValidAndHoldsWhatTheTableDoes([Values("", "--crs EPSG:3067")] string label)
    {
        string simulate =
            $"geostat fractures simulate --length 3 --count 30 --window 0,0,20,20 --realizations 2 {label}";
        CsvRow[] right = Run(simulate).Rows;
        Run($"{simulate} --out n.gpkg");
        Python("osgeo_utils.samples.validate_gpkg as validator", "validator.check('n.gpkg')");

        const string Query =
            "SELECT realization, azimuth, ST_Length(geom) AS length, ST_X(ST_StartPoint(geom)) AS x0 FROM traces";
        CsvRow[] found = Run($"ogr2ogr -f CSV -lco STRING_QUOTING=IF_NEEDED /vsistdout/ n.gpkg -sql '{Query}'").Rows;
        foreach (string column in new[] { "realization", "azimuth", "length", "x0" })
            Assert.That(found.Column(column), Is.EqualTo(right.Column(column)).Within(1e-9), column);
        Assert.That(
            TraceFile.Read(In("n.gpkg")).Realizations.Select(traces => traces.Count),
            Is.EqualTo(new[] { 30, 30 })
        );
    }

    [Test]
    public void OurOwnGeoJsonOfNoSystemIsNotTakenForDegrees()
    {
        Run("geostat fractures simulate --length 3 --count 30 --window 0,0,20,20 --out n.geojson");
        Assert.That(Run("geostat fractures describe --data n.geojson").Errors, Does.Not.Contain("longitude"));
    }

    /// <summary>Writes features, each as its well-known text and a value after a semicolon.</summary>
    private void Convert(string name, params string[] features) => Translate(name, features);

    private void AddLayer(string layer, params string[] features) =>
        Translate($"{(File.Exists(In("study.gpkg")) ? "-update" : "")} -nln {layer} study.gpkg", features);

    private void Translate(string destination, string[] features)
    {
        Write(
            "features.csv",
            "WKT;v\n"
                + string.Join(
                    '\n',
                    features.Select(feature => $"\"{feature.Replace(";", "\";", StringComparison.Ordinal)}")
                )
                + "\n"
        );
        Write("features.csvt", "WKT,Real\n");
        Run($"ogr2ogr -a_srs EPSG:3067 -select v {destination} features.csv");
    }
}
