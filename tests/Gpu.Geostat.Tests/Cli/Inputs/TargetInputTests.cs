namespace Gpu.Geostat.Tests.Cli.Inputs;

public class TargetInputTests : CommandTest
{
    private const string Predict = "geostat predict --data s.csv --value v --model nugget";

    /// <summary>Each value is ten times that of the raster's cell, so a trend in the raster fits exactly.</summary>
    [SetUp]
    public void WriteRasterAndSamples()
    {
        Write(
            "in.asc",
            "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -9\n1 2 -9\n4 5 7\n"
        );
        Write("s.csv", "x,y,v\n102,212,10\n112,213,20\n103,202,40\n");
    }

    [TestCase("r.tif", "-co COMPRESS=DEFLATE -co TILED=YES -ot Int16")]
    [TestCase("r.tif", "-co COMPRESS=LZW -co BIGTIFF=YES -ot Float64")]
    [TestCase("r.tif", "-mo AREA_OR_POINT=Point")]
    [TestCase("r.asc", "-of AAIGrid")]
    public void ARasterGivesTheGridTheMaskTheSystemAndADrift(string raster, string conversion)
    {
        Needs.Program("gdal_translate");
        Run($"gdal_translate -q -a_srs EPSG:28992 {conversion} in.asc {raster}");
        CheckTenTimesTheRaster($"{Predict} --like {raster} --trend {raster}");

        Run($"geostat simulate --model nugget --like {raster} --out o.tif");
        Assert.That(Run("gdallocationinfo -valonly -geoloc o.tif 125 215").Output, Does.Match("^-?nan"));
        Assert.That(Run("gdalsrsinfo -o proj4 o.tif").Output, Does.Contain("sterea"));
    }

    [Test]
    public void AHeaderMayGiveTheCenterOfTheCornerCellAndADriftItsName()
    {
        Write("in.asc", Read("in.asc").Replace("xllcorner 100\nyllcorner 200", "xllcenter 105\nyllcenter 205"));
        CheckTenTimesTheRaster($"{Predict} --like in.asc --drift depth=in.asc");
    }

    [Test]
    public void ACellSizeAloneCoversTheDataFromItsLowestCorner()
    {
        CsvRow[] rows = Run($"{Predict} --cell 6,11").Rows;
        Assert.That(rows.Column("x"), Is.EqualTo(new[] { 102, 108, 114, 102, 108, 114 }));
        Assert.That(rows.Column("y"), Is.EqualTo(new[] { 202, 202, 202, 213, 213, 213 }));
    }

    [TestCase("", "EPSG:3067")]
    [TestCase("--crs EPSG:28992", "EPSG:28992")]
    public void TheResultHasTheSamplesSystemUnlessAnotherIsGiven(string option, string system)
    {
        Needs.Program("ogr2ogr");
        Run(
            "ogr2ogr -a_srs EPSG:3067 -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo AUTODETECT_TYPE=YES "
                + "-select v s.geojson s.csv"
        );
        Run($"geostat predict --data s.geojson --value v --model nugget --cell 5 {option} --out o.tif");
        Assert.That(Run("gdalsrsinfo -o epsg o.tif").Output, Does.Contain(system));
    }

    /// <summary>The north-east cell has no value, and so no row.</summary>
    private void CheckTenTimesTheRaster(string command)
    {
        CsvRow[] rows = Run(command).Rows;
        Assert.That(rows.Column("x"), Is.EqualTo(new[] { 105, 115, 125, 105, 115 }).Within(1e-9));
        Assert.That(rows.Column("y"), Is.EqualTo(new[] { 205, 205, 205, 215, 215 }).Within(1e-9));
        Assert.That(rows.Column("mean"), Is.EqualTo(new[] { 40, 50, 70, 10, 20 }).Within(1e-9));
    }
}
