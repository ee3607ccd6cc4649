using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Cli.Inputs;

/// <summary>Every command on classes.</summary>
public class ClassesInputTests : CommandTest
{
    private const string Rock = "--data rock.csv --value rock --categorical";

    private static readonly TextbookFacies Truth = new(IsOrdered: false, Range: 40, SecondRange: 20);
    private static readonly ClassSamples Samples = Truth.Observe(Data.Scattered(60, 100), seed: 1);
    private static readonly string Model =
        $"--model '{Truth.Covariances}' --rule '{Truth.Rule}' --proportions a=0.3,b=0.5,c=0.2";

    [SetUp]
    public void WriteSamples() => Write("rock.csv", Samples.ToCsv());

    /// <summary>One target is on a sample, and one beyond the range of all.</summary>
    [Test]
    public void PredictionsHaveEachProbabilityAndTheLikeliestName()
    {
        double[] x = [Samples.Codes.Points.Coordinate(0, 0), 500];
        double[] y = [Samples.Codes.Points.Coordinate(0, 1), 500];
        Write("targets.csv", Csv.Format("x,y", x, y));

        Pins columns = PinColumns(Run($"geostat predict {Rock} {Model} --points targets.csv").Output);
        columns.Check("x", x);
        columns.Check("y", y);
        columns.CheckText("most_likely", Samples.Classes[Samples.CodeOf(0)], "b");
        foreach ((int code, string name) in TextbookFacies.Classes.Index())
        {
            columns.Check(
                $"p_{name}",
                [code == Samples.CodeOf(0) ? 1 : 0, TextbookFacies.Proportions[code]],
                within: 1e-6
            );
        }
    }

    [TestCase("")]
    [TestCase("--folds 5 --predictor indicator")]
    [TestCase("--against other.csv")]
    public void ValidationGivesAccuracyAndBrierScore(string options)
    {
        Write("other.csv", Truth.Observe(Data.Scattered(30, 100, seed: 3), seed: 2).ToCsv());
        Pins scores = PinNames(
            Run($"geostat validate {Rock} {Model} {options} --predictions each.csv --plot v.png").Output
        );
        CsvRow[] rows = Csv.Parse(Read("each.csv"));
        CsvRow[] observed = Csv.Parse(Read(options.Contains("against") ? "other.csv" : "rock.csv"));
        Assert.That(rows.Select(row => row["observed"]), Is.EqualTo(observed.Select(row => row["rock"])));

        double BrierOf(Func<CsvRow, int, double> probability)
        {
            double SquaredError(CsvRow row, int code) =>
                Math.Pow(probability(row, code) - (row["observed"] == TextbookFacies.Classes[code] ? 1 : 0), 2);
            return rows.Average(row => Data.Many(3, code => SquaredError(row, code)).Sum());
        }

        scores.Check("count", observed.Length);
        scores.Check(
            "accuracy",
            rows.Share(row => row["observed"] == TextbookFacies.Classes.MaxBy(name => row.Number($"p_{name}")))
        );
        scores.Check("brier", BrierOf((row, code) => row.Number($"p_{TextbookFacies.Classes[code]}")));
        scores.Check("accuracy_of_proportions", rows.Share(row => row["observed"] == "b"));
        scores.Check("brier_of_proportions", BrierOf((_, code) => TextbookFacies.Proportions[code]));
    }

    [Test]
    public void TotalsGiveEachClassItsShare()
    {
        Run(
            $"geostat simulate {Rock} {Model} --grid 20x10 --cell 5 --realizations 3 --out f.csv --totals totals.csv "
                + $"--plot t.png"
        );
        CsvRow[] nodes = Csv.Parse(Read("f.csv"));

        Pins totals = PinColumns(Read("totals.csv"));
        totals.CheckText("zone", "all", "all", "all");
        totals.Check("realization", [0, 1, 2]);
        totals.Check("size", [5000, 5000, 5000]);
        foreach ((int code, string name) in TextbookFacies.Classes.Index())
        {
            totals.Check(
                $"share_{name}",
                Data.Many(3, realization => nodes.Share(node => node.Number($"realization_{realization}") == code))
            );
        }
    }

    [TestCase("")]
    [TestCase("--proportions depth")]
    [TestCase("--rule ordered --model exponential")]
    public void ASavedModelAndItsTextGiveWhatTheFitOnTheWayDoes(string options)
    {
        const string Grid = "--grid 12x12 --cell 8";
        string direct = Run($"geostat simulate {Rock} {options} {Grid}").Output;
        Run($"geostat fit {Rock} {options} --out model.json --plot fit.png > model.txt");

        foreach (string file in new[] { "model.json", "model.txt" })
        {
            Assert.That(
                Run($"geostat simulate --data rock.csv --value rock --model {file} {Grid}").Output,
                Is.EqualTo(direct)
            );
        }
    }

    [Test]
    public void ProportionsComeFromRasters()
    {
        const string Header = "ncols 2\nnrows 1\nxllcorner -200\nyllcorner 0\ncellsize 200\n";
        Write("a.asc", $"{Header}0.1 0.3\n");
        Write("c.asc", $"{Header}0.6 0.2\n");
        Write("far.csv", "x,y\n-100,50\n190,190\n");

        CsvRow[] rows = Run(
            $"geostat predict {Rock} --model 'spherical(range=20)' --proportions a=a.asc,c=c.asc --predictor plugin "
                + $"--points far.csv"
        ).Rows;
        Assert.That(rows.Column("p_a"), Is.EqualTo(new[] { 0.1, 0.3 }).Within(1e-6));
        Assert.That(rows.Column("p_b"), Is.EqualTo(new[] { 0.3, 0.5 }).Within(1e-6));
        Refused($"geostat predict {Rock} --proportions a=c.asc,c=c.asc --points far.csv", "sum to 1.2");
    }

    /// <summary>Names that could be read as a number, a formula, markup, a path or a header.</summary>
    [Test]
    public void NamesStayTextInEveryFormat()
    {
        string[] names = ["007", "1e3", "../é <&>", "=1+1", "x"];
        Write(
            "odd.csv",
            string.Join('\n', ["x,y,rock", .. Data.Many(10, row => $"{row},0,{names[(row + 4) % 5]}"), ""])
        );
        const string Options =
            "--data odd.csv --value rock --categorical --model nugget --rule '007 < 1e3 < \"../é <&>\" < =1+1 < x' "
            + "--grid 5x2 --origin 1,0";
        Run($"for format in tif vti zarr; do geostat simulate {Options} --out f.$format; done");
        Run($"geostat predict {Options} --out p.zarr --plot p.png");
        CsvRow[] predicted = Run($"geostat predict {Options}").Rows;
        Assert.That(predicted[1].Number("p_1e3"), Is.EqualTo(1));

        Assert.That(
            predicted[..5].Select(row => row["most_likely"]),
            Is.EqualTo(new[] { "007", "1e3", "../é <&>", "'=1+1", "x" })
        );
        const string Script = """
            tif = osgeo.gdal.Open('f.tif')
            tif.GetGeoTransform()  # GDAL reads the side file only when something first needs it.
            legend = tif.GetRasterBand(1).GetCategoryNames()
            print(*[legend[int(code)] for code in tif.ReadAsArray()[-1]], sep='|')
            field = xarray.open_zarr('f.zarr', consolidated=False)['field']
            print(*[field.attrs['legend'][int(code)] for code in field.values[0, 0]], sep='|')
            reader = vtk.vtkXMLImageDataReader()
            reader.SetFileName('f.vti')
            reader.Update()
            legend = reader.GetOutput().GetFieldData().GetAbstractArray('legend')
            print(*[legend.GetValue(code) for code in range(5)], sep='|')
            assert len(xarray.open_zarr('p.zarr', consolidated=False).data_vars) == 6
            """;
        Assert.That(
            Python("osgeo.gdal, xarray, vtk", Script).Split('\n'),
            Has.Length.EqualTo(3).And.All.EqualTo(string.Join('|', names))
        );
    }

    [Test]
    public void VariogramsOfSamplesAndOfRealizationsAreThoseOfTheIndicators()
    {
        Run(
            $"for format in csv npy; do geostat simulate {Model} --categorical --grid 9x8 --cell 5 --out f.$format; "
                + $"done"
        );
        CsvRow[] nodes = Csv.Parse(Read("f.csv"));
        Reading IndicatorOf(CsvRow node) =>
            new(0, node.Number("x"), node.Number("y"), node["realization_0"] == "1" ? 1 : 0);
        Semivariance[] expected = Array.ConvertAll(nodes, IndicatorOf).CrossVariogram(0, 0, width: 5.5, cutoff: 22);

        foreach ((string data, string name) in new[] { ("f.npy", "b"), ("f.csv --value realization_0", "1") })
        {
            CsvRow[] rows = Run($"geostat variogram --data {data} --categorical --lag 5.5 --cutoff 22").Rows;
            Assert.That(
                rows.Where(row => row["variables"] == name).Column("gamma"),
                Is.EqualTo(expected.Select(lag => lag.Gamma)).Within(1e-9)
            );
        }
    }

    /// <summary>The classes' porosities do not overlap, and an empirical marginal stays within its samples.</summary>
    [Test]
    public void APropertyWithinClassesHasEachClassesOwnValues()
    {
        var random = new Random(1);
        string[] lines = Samples.ToCsv().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string WithValue(string line) => Invariant($"{line},{10 * (line[^1] - 'a') + random.NextDouble()}");
        Write("wells.csv", string.Join('\n', ["x,y,rock,phi", .. lines[1..].Select(WithValue), ""]));

        Run($"geostat simulate {Rock} {Model} --area hull --cell 5 --realizations 2 --out rock.npy");
        const string Property =
            "geostat simulate --data wells.csv --value phi --marginal empirical --model 'spherical(range=30)' "
            + "--within rock.npy";
        Run($"{Property} --by rock --out phi.npy --totals totals.csv");

        var maps = GridFile.ReadClasses(In("rock.npy"));
        var values = GridFile.Read(In("phi.npy"));
        for (int realization = 0; realization < 2; realization++)
        {
            Assert.That(values[realization].Select(value => Math.Floor(value / 10)), Is.EqualTo(maps[realization]));
            double mean = values[realization].Where(double.IsFinite).Average();
            Assert.That(Csv.Parse(Read("totals.csv"))[realization].Number("mean"), Is.EqualTo(mean).Within(1e-5));
        }
        Refused(Property, "--by");
        Refused($"{Property} --by rock --realizations 3", "2 maps of classes for 3 realizations");
    }

    [TestCase("simulate --block 5 --cell 5", "A block has no one class")]
    [TestCase("simulate --marginal empirical --cell 5", "--marginal")]
    [TestCase("predict --thresholds 1 --cell 5", "--thresholds")]
    [TestCase("predict --rule 'a < b < d' --cell 5", "'d'")]
    [TestCase("predict --secondary rock.csv --cell 5", "--proportions")]
    [TestCase("fit --method variogram", "likelihood of pairs")]
    public void WrongOptionsGetTheCause(string command, string cause) => Refused($"geostat {command} {Rock}", cause);

    [Test]
    public void WrongColumnsGetTheCause()
    {
        Write("twice.csv", $"{Samples.ToCsv()}5,5,a\n5,5,b\n");
        Refused("geostat fit --data twice.csv --value rock --categorical", "'a' and 'b' are both given at one place");
        Refused("geostat fit --data meuse.csv --value zinc --categorical", "There are 140 classes");
        Refused("geostat fit --data rock.csv --value rock", "categorical");
    }
}
