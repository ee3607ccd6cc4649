namespace Gpu.Geostat.Tests.Cases;

/// <summary>Files as users bring them, each with a known answer. Those in <c>Files</c> are generated.</summary>
public class FileCaseTests : CommandTest
{
    private const string Model = "--model 'exponential(range=30)'";

    [SetUp]
    public void CopyFiles() => CopyFrom("Cases/Files");

    [Test]
    public void FurtherColumnsOfATableOfTracesAreNoVertex()
    {
        Assert.That(Run("geostat fractures describe --data ends.csv")["length_mean"], Is.EqualTo(25).Within(1e-9));
        Refused("geostat fractures describe --data tr3d.csv", "--end-points");
        Outcome settled = Run("geostat fractures describe --data tr3d.csv --end-points 1,2,4,5");
        Assert.That(settled["length_mean"], Is.EqualTo(double.Hypot(20, 9)).Within(1e-9));
    }

    [TestCase("", 12)]
    [TestCase("--attributes aperture", 6)]
    public void AGapCostsATraceOnlyInAColumnThatWasAskedFor(string option, int count) =>
        Assert.That(Run($"geostat fractures describe --data trhead.csv {option}")["count"], Is.EqualTo(count));

    [TestCase("scale.tif", 3248, 4.1186, 5e-5)]
    [TestCase("sparse.tif", 2736, 407.54, 5e-3)]
    [TestCase("mask.tif", 2736, 407.54, 5e-3)]
    public void ARastersVariogramIsThatOfItsTrueValues(string raster, int pairs, double gamma, double rounding)
    {
        CsvRow lag = Run($"geostat variogram --data {raster} --lag 10 --cutoff 12").Rows.Single();
        Assert.That(lag.Number("pairs"), Is.EqualTo(pairs));
        Assert.That(lag.Number("gamma"), Is.EqualTo(gamma).Within(rounding));
    }

    [Test]
    public void ADriftHasItsRastersScale()
    {
        Outcome outcome = Run(
            $"geostat predict --data drift.csv --value v {Model} --drift elev=scale.tif --grid 2x1 --cell 10 "
                + $"--origin 500105,5699805"
        );
        Assert.That(outcome.Rows[0].Number("mean"), Is.EqualTo(31.9).Within(0.05));
    }

    /// <summary>One tile of 16 × 16 cells is left out.</summary>
    [Test]
    public void ATemplateKeepsItsMask([Values("sparse.tif", "mask.tif")] string raster) =>
        Assert.That(Run($"geostat simulate {Model} --like {raster}").Rows, Has.Length.EqualTo(45 * 37 - 16 * 16));

    [Test]
    public void APredictorOnFloat64ChangesNoValue()
    {
        const string Variogram = "geostat variogram --lag 10 --cutoff 12 --data";
        Needs.Program("gdal_translate");
        Run("gdal_translate -q f64p2.tif unpacked.tif");
        Assert.That(Run($"{Variogram} f64p2.tif").Output, Is.EqualTo(Run($"{Variogram} unpacked.tif").Output));
    }

    [TestCase("predict --data ed50.geojson --value v --like plain.tif")]
    [TestCase("predict --data ed50.geojson --value v --like a.asc --crs EPSG:32631")]
    [TestCase("predict --data ed50.geojson --value v --points p.gpkg")]
    [TestCase("predict --data ed50.geojson --value v --trend plain.tif --cell 50")]
    [TestCase("validate --data ed50.geojson --value v --against p.shp")]
    public void InputsInDifferentSystemsAreRefusedNamingBoth(string arguments) =>
        Refused($"geostat {arguments} {Model}", "EPSG:23031", "EPSG:32631");

    [Test]
    public void OneSystemInThreeDialectsIsOneSystem()
    {
        Needs.Program("gdalsrsinfo");
        Outcome outcome = Run(
            $"geostat predict --data p.shp --value v {Model} --points p.gpkg --trend plain.tif --out m.csv"
        );
        Assert.That(outcome.Errors, Does.Not.Contain("warning"));
        Assert.That(Read("m.csv.run.json"), Does.Contain("EPSG:32631"));
    }

    [Test]
    public void ADriftAloneLabelsTheResult()
    {
        Needs.Program("gdalsrsinfo");
        Run($"geostat predict --data pts.csv --value v {Model} --trend plain.tif --cell 50 --out m.asc");
        Assert.That(Run("gdalsrsinfo -o epsg m_variance.asc").Output, Does.Contain("EPSG:32631"));
    }

    [Test]
    public void ALabelThatContradictsTheInputsGetsAWarning() =>
        Assert.That(
            Run($"geostat simulate {Model} --like plain.tif --crs EPSG:28992 --out m.tif").Errors,
            Does.Match("warning: .*EPSG:32631.*EPSG:28992.*not transformed")
        );

    [TestCase("sentinel.dat --value 3 --coordinates 1,2", "-999.9999", 8)]
    [TestCase("sentinel.dat --value Perm", "-999.9999", 8)]
    [TestCase("one999.csv --value v", "-9999", 11)]
    [TestCase("m99.csv --value v", "-99", 8)]
    public void AFarOutCodeGetsAWarningWhoseRemedyWorks(string data, string code, int count)
    {
        Assert.That(Run($"geostat describe --data {data} --quiet").Errors, Does.Contain($"give --nodata {code}."));
        Outcome mended = Run($"geostat describe --data {data} --nodata {code}");
        Assert.That((mended["count"], mended["min"]), Is.EqualTo((count, 1.2)));
    }

    [Test]
    public void SgemsCodeIsNoData() =>
        Assert.That(Run("geostat describe --data sgems.gslib --value au")["mean"], Is.EqualTo(18.73 / 8).Within(1e-12));

    [TestCase("fractures describe --data faults_deg.geojson")]
    [TestCase("fractures describe --data TLL.SHP")]
    [TestCase("fractures simulate --length 1 --window 3,51,3.1,51.5 --intensity-raster ll.tif")]
    public void DegreesAreRefusedUnlessTheyAreDeclaredPlane(string arguments)
    {
        Refused($"geostat {arguments}", "longitude and latitude", "--planar");
        Assert.That(Run($"geostat {arguments} --planar").Errors, Does.Not.Contain("longitude"));
    }

    [TestCase("variogram --data ll.tif")]
    [TestCase("describe --data cg.geojson --value v")]
    [TestCase("describe --data nwis.csv --value v --coordinates dec_long_va,dec_lat_va")]
    public void DegreesBecomeMetresUnlessTheyAreDeclaredPlane(string arguments)
    {
        Assert.That(Run($"geostat {arguments}").Errors, Does.Contain("Ranges and lags are in metres"));
        Assert.That(Run($"geostat {arguments} --planar").Errors, Does.Not.Contain("metres"));
    }

    [Test]
    public void LongitudesUpTo360AreSuspected() =>
        Assert.That(
            Run("geostat describe --data lon360.csv --value v --quiet").Errors,
            Does.Contain("longitude and latitude")
        );

    [Test]
    public void ATaskOfAnArraySaysWhichShareItMadeAndHowToFinish()
    {
        const string Third = "SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=10 SLURM_ARRAY_TASK_MIN=1";
        const string Command = $"{Third} geostat simulate {Model} --grid 50x50 --realizations 12 --out seed3.zarr";
        Assert.That(Run(Command).Errors, Does.StartWith("note: This process computes only share 2/10"));
        Assert.That(
            Run($"{Command} --quiet").Errors,
            Does.Match("^warning: share 2/10 .* incomplete, with 1 of 12 .*--shard 0/1")
        );
        Assert.That(Run($"{Command} --quiet --shard 0/1").Errors, Is.Empty);
        Assert.That(Run("geostat status seed3.zarr")["chunks_done"], Is.EqualTo(12));
    }

    [Test]
    public void IdsMayStartWithAHash() =>
        Assert.That(Run("geostat describe --data hashnum.csv --value v")["count"], Is.EqualTo(12));

    [Test]
    public void DrillholesAreKrigedInThreeDimensions()
    {
        const string Predict = $"geostat predict --data holes.csv --value au {Model}";
        Assert.That(
            Run($"{Predict} --cell 500").Output,
            Is.EqualTo(Run($"{Predict} --cell 500 --coordinates x,y,elevation").Output)
        );
        Assert.That(
            Run($"{Predict} --points holes.csv").Rows.Column("mean"),
            Is.EqualTo(Csv.Parse(Read("holes.csv")).Column("au")).Within(1e-9)
        );
        Assert.That(
            Run($"{Predict} --cell 500 --coordinates x,y").Errors,
            Does.Match("warning: .*only 3 of 12 samples.*--coordinates X,Y,Z")
        );
    }

    /// <summary>Release 0.1.0 averaged each hole, as the two coordinates still do.</summary>
    [Test]
    public void AStoreOfMisreadSamplesSaysHowToFinishIt()
    {
        const string Simulate =
            $"geostat simulate --data holes.csv --value au {Model} --cell 500 --realizations 2 --out f.zarr";
        Run($"{Simulate} --coordinates x,y --shard 0/2");
        Refused(Simulate, "misread before", "the release that began it");
    }

    [Test]
    public void AShapefileThatIsCutShortIsRefused()
    {
        File.WriteAllBytes(In("p.shp"), File.ReadAllBytes(In("p.shp"))[..^28]);
        Refused("geostat describe --data p.shp --value v", "shorter than its header");
    }

    [Test]
    public void AYWithAUnitIsFound() =>
        Assert.That(
            Run($"geostat predict --data xonly.csv --value v {Model} --cell 500").Output,
            Does.StartWith("x,y,mean")
        );

    [Test]
    public void ASystemPassesFromNetworkToNetwork()
    {
        Needs.Program("gdalsrsinfo");
        Run(
            "for pair in t.shp:a.geojson a.geojson:b.csv b.csv:c.gpkg c.gpkg:d.geojson; do geostat fractures "
                + "simulate --data ${pair%:*} --out ${pair#*:}; done"
        );
        Assert.That(Run("gdalsrsinfo -o epsg d.geojson").Output, Does.Contain("EPSG:32631"));
    }

    [TestCase("describe --value v --data", "p.shp", "pts.csv")]
    [TestCase("describe --value v --data", "p.gpkg", "pts.csv")]
    [TestCase("fractures describe --data", "t.gpkg", "t.shp")]
    public void AGisFileGivesTheResultOfItsTwin(string command, string file, string twin) =>
        Assert.That(Run($"geostat {command} {file}").Output, Is.EqualTo(Run($"geostat {command} {twin}").Output));

    [Test]
    public void AGslibGridHasItsNodes()
    {
        CsvRow[] rows = Run("geostat predict --data grid.gslib --value v --model nugget --like grid.gslib").Rows;
        Assert.That(
            rows.Column("mean"),
            Is.EqualTo(File.ReadLines(In("grid.gslib")).Skip(3).Select(Csv.Number)).Within(1e-12)
        );
        Assert.That((rows[6].Number("x"), rows[6].Number("y")), Is.EqualTo((2.5, 1.5)));
    }

    /// <summary>Its porosities are the values of the other file.</summary>
    [Test]
    public void AWorkbookMayHaveASecondTableBesideTheFirst()
    {
        Outcome outcome = Run("geostat describe --data side.xlsx --value por --coordinates depth");
        Assert.That(outcome["mean"], Is.EqualTo(Csv.Parse(Read("pts.csv")).Column("v").Average()).Within(1e-12));
        Assert.That(outcome.Errors, Does.Not.Contain("warning"));
    }
}
