using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.IO.Results;

/// <summary>Other programs find a realization under its number, in a result of several tiles.</summary>
public class LayerOrderTests : CommandTest
{
    private const string Model = "nugget(sill=0.1) + exponential(range=40)";
    private const string Simulate =
        $"geostat simulate --model '{Model}' --grid 301x203 --cell 10 --origin 1000,5000 --realizations 2 "
        + "--first-realization 3 --memory 1MB";

    private const string FromCsv = """
        table = numpy.genfromtxt('f.csv', delimiter=',', names=True)
        print(table[(table['x'] == 1070) & (table['y'] == 6500)]['realization_4'][0])
        """;

    private const string FromVti = """
        reader = io.vtkXMLImageDataReader()
        reader.SetFileName('f.vti')
        reader.Update()
        image = reader.GetOutput()
        print(image.GetPointData().GetArray('realization_4').GetValue(image.FindPoint(1070, 6500, 0)))
        """;

    /// <summary>The second realization at the node of column 7 and row 150.</summary>
    private static readonly float Expected = new RandomField(CovarianceModel.Parse(Model)).Evaluate(
        4,
        new PointSet([1070], [6500])
    )[0];

    [TestCase("f.npy", "numpy", "print(numpy.load('f.npy')[1, 150, 7])")]
    [TestCase("f.csv", "numpy", FromCsv)]
    [TestCase("f.gslib", "numpy", "print(numpy.loadtxt('f.gslib', skiprows=3).reshape(2, 203, 301)[1, 150, 7])")]
    [TestCase(
        "f.zarr",
        "xarray, zarr",
        "print(float(xarray.open_zarr('f.zarr').field.sel(realization=4, x=1070, y=6500)))"
    )]
    [TestCase("f.vti", "vtkmodules.vtkIOXML as io", FromVti)]
    public void PythonFindsTheValue(string file, string modules, string script)
    {
        Run($"{Simulate} --out {file}");
        Assert.That(Csv.Number(Python(modules, script)), Is.EqualTo(Expected).Within(1e-3));
    }

    /// <summary>A table is written in blocks of 2¹⁶ rows, and a store's coordinates in chunks of 2²⁰.</summary>
    [TestCase("f.csv", "numpy", "print(numpy.loadtxt('f.csv', delimiter=',', skiprows=1)[-1, 0])")]
    [TestCase("f.zarr", "xarray, zarr", "print(float(xarray.open_zarr('f.zarr').x[-1]))")]
    public void TheLastNodeOfALongLineHasItsCoordinate(string file, string modules, string script)
    {
        Run($"geostat simulate --model nugget --grid 1100001 --cell 2 --origin 7 --out {file}");
        Assert.That(Csv.Number(Python(modules, script)), Is.EqualTo(2_200_007));
    }

    [TestCase("f.tif", "-b 2 f.tif")]
    [TestCase("f.asc", "f_realization_4.asc")]
    [TestCase("f.zarr", "'ZARR:\"f.zarr\":/field:1'")]
    public void GdalFindsItNearBothCornersOfItsCell(string file, string source)
    {
        Needs.Program("gdallocationinfo");
        Run($"{Simulate} --out {file}");
        double ValueAt(string place) => Csv.Number(Run($"gdallocationinfo -valonly -geoloc {source} {place}").Output);
        Assert.That(
            new[] { ValueAt("1065.5 6495.5"), ValueAt("1074.5 6504.5") },
            Is.All.EqualTo(Expected).Within(1e-3)
        );
    }

    /// <summary>Tiles are then as wide as the grid or as tall, and their other side differs.</summary>
    [Test]
    public void ALongAndNarrowVolumeIsWrittenAlikeInAnyTiles([Values("20x700x9", "700x20x9")] string shape)
    {
        string simulate = $"geostat simulate --model nugget --grid {shape}";
        Run($"{simulate} --out whole.npy; {simulate} --memory 1MB --out f.npy; {simulate} --memory 1MB --out f.zarr");
        Run("cmp whole.npy f.npy");
        const string Compare = "print((zarr.open('f.zarr')['field'][:] == numpy.load('whole.npy')).all())";
        Assert.That(Python("numpy, zarr", Compare), Is.EqualTo("True"));
    }

    [Test]
    public void AnAsciiGridRefusesOblongCells([Values("2,1", "1,2")] string cell) =>
        Refused($"geostat simulate --model nugget --grid 4x4 --cell {cell} --out f.asc", "square cells");
}
