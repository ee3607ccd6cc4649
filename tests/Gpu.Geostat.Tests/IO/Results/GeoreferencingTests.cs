using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Tests.IO.Results;

/// <summary>Other programs read each format. The result is a plane, so every value says where it belongs.</summary>
public class GeoreferencingTests : CommandTest
{
    /// <summary>It makes tiles smaller than the grids.</summary>
    private const string Predict =
        "geostat predict --value v --model nugget --trend linear --crs EPSG:28992 --memory 1MB";
    private const string InPlane = $"{Predict} --data plane.csv --grid 301x203 --origin 1000,5000";
    private const string InVolume = $"{Predict} --data volume.csv --grid 41x33x17 --origin 1000,5000,-40 --cell 10,4,2";

    /// <summary>
    /// Each script leaves the coordinates x, y and z and the mean v of all nodes, as its reader understands the file.
    /// </summary>
    private static readonly Dictionary<string, (string Modules, string Script)> Readers = new()
    {
        ["csv"] = (
            "numpy",
            """
            table = numpy.genfromtxt('f.csv', delimiter=',', names=True)
            x, y, z, v = (table[name] for name in ('x', 'y', 'z', 'mean'))
            """
        ),
        ["npy"] = (
            "numpy, json",
            """
            v = numpy.load('f.npy')[0]
            record = json.load(open('f.npy.run.json'))['parameters']
            indices = numpy.indices(v.shape)[::-1]
            x, y, z = (o + c * i for o, c, i in zip(record['origin'], record['cell'], indices))
            """
        ),
        ["gslib"] = (
            "numpy, re",
            """
            axes = re.findall(r'siz = (\S+) (\S+) ([^;]+)', open('f.gslib').readline())
            nodes = [float(o) + float(c) * numpy.arange(int(n)) for n, o, c in axes]
            z, y, x = (each.ravel() for each in numpy.meshgrid(*nodes[::-1], indexing='ij'))
            v = numpy.loadtxt('f.gslib', skiprows=4)[:, 0]
            """
        ),
        ["zarr"] = (
            "numpy, xarray, zarr",
            """
            table = xarray.open_zarr('f.zarr')['mean'].to_dataframe().reset_index()
            x, y, z, v = (table[name].values for name in ('x', 'y', 'z', 'mean'))
            """
        ),
        ["vti"] = (
            "numpy, vtkmodules.vtkIOXML as io",
            """
            reader = io.vtkXMLImageDataReader()
            reader.SetFileName('f.vti')
            reader.Update()
            image = reader.GetOutput()
            nodes = range(image.GetNumberOfPoints())
            x, y, z = numpy.array([image.GetPoint(node) for node in nodes]).T
            v = numpy.array([image.GetPointData().GetArray('mean').GetValue(node) for node in nodes])
            """
        ),
    };

    private static IEnumerable<string> VolumeFormats => Readers.Keys;

    [SetUp]
    public void WriteSamplesOnThePlane()
    {
        // Between the nodes, so that no node takes a sample's value as it is.
        double[] x = [1001, 3001, 1001, 1501, 2501];
        double[] y = [5001, 5001, 6001, 5501, 5901];
        double[] z = [-39, -39, -39, -9, -19];
        Write("plane.csv", Csv.Format("x,y,v", x, y, Data.Many(5, i => Plane(x[i], y[i]))));
        Write("volume.csv", Csv.Format("x,y,z,v", x, y, z, Data.Many(5, i => Plane(x[i], y[i]) + 7 * z[i])));
    }

    [TestCaseSource(nameof(VolumeFormats))]
    public void PythonFindsEveryNodeOfAVolumeInItsPlace(string format)
    {
        const string Report = """
            print(v.size, x.min(), y.min(), z.min(), x.max(), y.max(), z.max())
            print(abs(v - (x - 3 * y + 7 * z)).max())
            """;
        Run($"{InVolume} --out f.{format}");
        (string modules, string script) = Readers[format];
        string[] lines = Python(modules, $"{script}\n{Report}").Split('\n');
        Assert.That(
            lines[0].Split(' ').Select(Csv.Number),
            Is.EqualTo(new[] { 41 * 33 * 17, 1000, 5000, -40, 1400, 5128, -8 })
        );
        Assert.That(Csv.Number(lines[1]), Is.Not.NaN.And.LessThan(0.01));
    }

    [TestCase("f.tif", "f.tif", 4)]
    [TestCase("f.asc", "f_mean.asc", 10)]
    [TestCase("f.zarr", "'ZARR:\"f.zarr\":/mean'", 4)]
    public void GdalFindsEveryCellOfAMapInItsPlace(string file, string source, int cellHeight)
    {
        Needs.Program("gdal_translate");
        Run($"{InPlane} --cell 10,{cellHeight} --out {file}");
        CsvRow[] cells = Run(
            $"gdal_translate -q -of XYZ -co COLUMN_SEPARATOR=, -co ADD_HEADER_LINE=YES {source} /vsistdout/"
        ).Rows;

        Assert.That(cells.Column("X").Distinct().Order(), Is.EqualTo(Data.Many(301, i => 1000 + 10 * i)));
        Assert.That(cells.Column("Y").Distinct().Order(), Is.EqualTo(Data.Many(203, j => 5000 + cellHeight * j)));
        double ErrorAt(CsvRow cell) => Math.Abs(cell.Number("Z") - Plane(cell.Number("X"), cell.Number("Y")));
        Expect.AllBelow(cells.Select(ErrorAt), 0.01);

        // An ASCII grid cannot hold the code.
        Assert.That(
            file == "f.asc" ? Read("f.asc.run.json") : Run($"gdalsrsinfo -o epsg {source}").Output,
            Does.Contain("EPSG:28992")
        );
    }

    [Test]
    public void GdalReadsBigTiff()
    {
        Needs.Program("gdallocationinfo");
        var layout = ResultLayout.OfRealizations(new Grid(3, 2), count: 1);
        using (var file = new RawWriter(In("big.tif"), layout, GeoTiffHeader.Of(layout, forceBig: true)))
        {
            file.Write(layout.Targets.Whole, layer: 0, [1f, 2, 3, 4, 5, 6]);
            file.Commit();
        }
        Assert.That(Run("gdallocationinfo -valonly -geoloc big.tif 0 1").Output.Trim(), Is.EqualTo("4"));
    }

    [Test]
    public void ADensityRasterCoversItsWindow()
    {
        Needs.Program("gdallocationinfo");
        Write("one.csv", "x0,y0,x1,y1\n1021,5011,1021,5019\n");
        Run(
            "geostat fractures describe --data one.csv --window 1000,5000,1030,5020 --density d.tif --cell 10 "
                + "--crs EPSG:3067"
        );
        Assert.That(
            Csv.Number(Run("gdallocationinfo -valonly -geoloc d.tif 1029 5019").Output),
            Is.EqualTo(8 / 100.0).Within(1e-7)
        );
        Assert.That(
            Run("gdalinfo d.tif").Output,
            Does.Match(@"Origin = \(1000\.0*,5020\.0*\)").And.Contain("Size is 3, 2").And.Contain("TM35FIN")
        );
    }

    private static double Plane(double x, double y) => x - 3 * y;
}
