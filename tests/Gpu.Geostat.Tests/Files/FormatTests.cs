using System.Globalization;
using System.Runtime.InteropServices;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Tests.Files;

/// <summary>Our files as other programs read them, and theirs as we do.</summary>
public class FormatTests : CommandTest
{
    private const string Model = "nugget(sill=0.1) + exponential(range=40)", Simulate = $"geostat simulate --model '{Model}' --grid 301x203 --cell 10 --origin 1000,5000 --crs EPSG:28992 --realizations 2 --memory 1MB";

    [TestCase("f.npy", "numpy", "print(numpy.load('f.npy')[1, 150, 7])")]
    [TestCase("f.csv", "numpy", "t = numpy.genfromtxt('f.csv', delimiter=',', names=True); print(t[(t['x'] == 1070) & (t['y'] == 6500)]['realization_1'][0])")]
    [TestCase("f.gslib", "numpy", "print(numpy.loadtxt('f.gslib', skiprows=3).reshape(2, 203, 301)[1, 150, 7])")]
    [TestCase("f.zarr", "xarray, zarr", "print(float(xarray.open_zarr('f.zarr').field.sel(realization=1, x=1070, y=6500)))")]
    [TestCase("f.vti", "vtkmodules.vtkIOXML as io", "r = io.vtkXMLImageDataReader(); r.SetFileName('f.vti'); r.Update(); d = r.GetOutput(); print(d.GetPointData().GetArray('realization_1').GetValue(d.FindPoint(1070, 6500, 0)))")]
    public void PythonFindsTheValueAtItsCoordinates(string file, string modules, string script)
    {
        Run($"{Simulate} --out {file}");
        CheckValue(Python(modules, script)[0]);
    }

    [TestCase("f.tif", "-b 2 f.tif")]
    [TestCase("f.asc", "f_realization_1.asc")]
    [TestCase("f.zarr", "'ZARR:\"f.zarr\":/field:1'")]
    public void GdalFindsItNearBothCornersOfItsCell(string file, string source)
    {
        Needs.Program("gdallocationinfo");
        Run($"{Simulate} --out {file}");
        CheckValue(Run($"gdallocationinfo -valonly -geoloc {source} 1065.5 6495.5").Output);
        CheckValue(Run($"gdallocationinfo -valonly -geoloc {source} 1074.5 6504.5").Output);
        Assert.That(Run(file == "f.asc" ? "cat f.asc.run.json" : $"gdalsrsinfo -o epsg {source.Replace("-b 2 ", "")}").Output, Does.Contain("EPSG:28992"));
    }

    [Test]
    public void GdalReadsBigTiff()
    {
        Needs.Program("gdallocationinfo");
        var layout = ResultLayout.OfRealizations(new Grid(3, 2), 1);
        using (var file = new RawWriter(In("big.tif"), layout, GeoTiffHeader.Of(layout, forceBig: true)))
        {
            file.Write(layout.Targets.Whole, 0, [1f, 2, 3, 4, 5, 6]);
            file.Commit();
        }

        Assert.That(Run("gdallocationinfo -valonly -geoloc big.tif 0 1").Output.Trim(), Is.EqualTo("4"));
    }

    [TestCase("r.tif -co COMPRESS=DEFLATE -co TILED=YES -ot Int16")]
    [TestCase("r.tif -co COMPRESS=LZW -co BIGTIFF=YES -ot Float64")]
    [TestCase("r.asc -of AAIGrid")]
    public void ARasterGivesTheGridTheMaskAndADrift(string conversion)
    {
        Needs.Program("gdal_translate");
        File.WriteAllText(In("in.asc"), "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -9\n1 2 -9\n4 5 7\n");
        File.WriteAllText(In("s.csv"), "x,y,v\n102,212,10\n112,213,20\n103,202,40\n");
        string raster = conversion[..5];
        Run($"gdal_translate -q -a_srs EPSG:28992 in.asc {conversion}");
        var rows = Run($"geostat predict --data s.csv --value v --model nugget --like {raster} --trend {raster}").Table;
        Assert.That(rows.SelectMany(r => new[] { r.Number("x"), r.Number("y"), r.Number("mean") }), Is.EqualTo(new[] { 105, 205, 40, 115, 205, 50, 125, 205, 70, 105, 215, 10, 115, 215, 20 }).Within(1e-9));
        Assert.That(Run($"geostat simulate --model nugget --like {raster} --out o.tif; gdallocationinfo -valonly -geoloc o.tif 125 215; gdalsrsinfo -o proj4 o.tif").Output, Does.Match("^-?nan").And.Contain("sterea"));
    }

    [Test]
    public void AWorkbookStandardInputAndAnyLocaleGiveTheSameResult()
    {
        Python("csv, openpyxl", "b = openpyxl.Workbook(); b.active.append(['Meuse'])\nfor i, r in enumerate(csv.reader(open('meuse.csv'))): b.active.append([float(c) for c in r] if i else r)\nb.save('m.xlsx')");
        string expected = Run("geostat variogram --data meuse.csv --value elev").Output;
        Assert.That(Run("geostat variogram --data m.xlsx --value elev").Output, Is.EqualTo(expected));
        Assert.That(Run("cat meuse.csv | LC_ALL=de_DE.UTF-8 geostat variogram --data - --value elev").Output, Is.EqualTo(expected));
    }

    [Test]
    public void TheLibraryWritesTheSameInACommaLocale()
    {
        var (before, comma) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (comma.NumberFormat.NumberDecimalSeparator, CultureInfo.CurrentCulture) = (",", comma);
        try
        {
            using var table = new TableWriter(In("t.csv"));
            table.Header(["=cmd()", "b"]).Add(-1.5).Add(CovarianceModel.Parse("nugget(sill=0.5)").ToString()).Commit();
            Assert.That(File.ReadAllText(In("t.csv")), Is.EqualTo("'=cmd(),b\n-1.5,nugget(sill=0.5)\n"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Test]
    public void TracesReadTheSameFromEveryFormat()
    {
        Needs.Program("ogr2ogr");
        File.WriteAllText(In("t.geojson"), """
            {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3067"}},"features":[
            {"type":"Feature","properties":{"aperture":0.5},"geometry":{"type":"MultiLineString","coordinates":[[[0,0,1],[0,4,2]],[[-3,1,0],[3,1,0]]]}},
            {"type":"Feature","properties":{"aperture":2},"geometry":{"type":"LineString","coordinates":[[5,5,0],[6,5,0],[7,5,0]]}},
            {"type":"Feature","properties":{"aperture":2},"geometry":null}]}
            """);
        File.WriteAllText(In("t.txt"), "0\t0\t0\t4\t\r\n-3\t1\t3\t1\r\n5\t5\t6\t5\t7\t5");
        File.WriteAllText(In("ends.csv"), "X1;Y1;X2;Y2\n0;0;0;4\n-3;1;3;1\n5;5;7;5\n");
        File.WriteAllText(In("centers.csv"), "x,y,azimuth,length\n0,2,0,4\n0,1,90,6\n6,5,270,2\n");
        Run("ogr2ogr t.shp t.geojson");
        foreach (string name in new[] { "t.geojson", "t.shp", "t.txt", "ends.csv", "centers.csv" })
        {
            var file = TraceFile.Read(In(name));
            var network = new FractureNetwork(file.Realizations[0], null, file.AttributeNames);
            Assert.That(network.Lengths.Concat(network.Azimuths), Is.EqualTo(new[] { 4, 6, 2, 0, 90, 90 }).Within(1e-12), name);
            if (name is "t.geojson" or "t.shp")
                Assert.That((network.Attributes[0][2], file.Notes[0]), Is.EqualTo((2, $"Warning: skipped 1 feature(s) of {In(name)} that are not lines.")));
        }

        Assert.That(Run("geostat fractures simulate --length 3 --count 7 --window 0,0,9,9 --crs EPSG:3067 --out n.geojson; ogrinfo -so -al n.geojson").Output, Does.Contain("Feature Count: 7").And.Contain("TM35FIN"));
        Refused("geostat fractures describe --data t.txt --attributes aperture", "only vertices");
        Refused("ogr2ogr -t_srs EPSG:4326 d.geojson t.geojson; geostat fractures describe --data d.geojson", "longitude and latitude", "Project");
    }

    [Test]
    public void FilesOfFormatVersion1Open()
    {
        string stored = Path.Combine(Needs.Repository, "tests", "Gpu.Geostat.Tests", "Files", "Version1");
        var model = ModelFile.Read(Path.Combine(stored, "model.json")).Model;
        Assert.That((model.Covariance.ToString(), model.Copula.ToString(), model.Marginal!.Data.Count), Is.EqualTo(("spherical(sill=1, range=900)", "v(m=1, k=2, alpha=1)", 155)));
        Assert.That(RunRecord.Beside(Path.Combine(stored, "field.npy"))!["seed"], Is.EqualTo("7"));

        // Resuming the stored run also shows that a seed still gives the same field.
        Run($"cp -r '{stored}/field.zarr' .; rm field.zarr/field/1.0.0; geostat simulate --model '{Model}' --grid 4x3 --realizations 2 --seed 7 --out field.zarr");
        static float[] Chunk(string folder) => MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Path.Combine(folder, "field.zarr", "field", "1.0.0"))).ToArray();
        Expect.SameField(Chunk(Folder), Chunk(stored));
    }

    private static void CheckValue(string printed) =>
        Assert.That(double.Parse(printed, CultureInfo.InvariantCulture), Is.EqualTo(new RandomField(CovarianceModel.Parse(Model)).Evaluate(1, new PointSet([1070], [6500]))[0]).Within(1e-3));
}
