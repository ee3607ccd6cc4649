using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Inputs;

/// <summary>Every command on several variables.</summary>
public class VariablesInputTests : CommandTest
{
    private const string Both = "--data two.csv --value zn,cu";

    private static readonly Reading[] Samples = TextbookModel.OfTwo.Draw(Readings.WithGaps(60, variables: 2), seed: 1);
    private static readonly PointSet Targets = Data.Scattered(5, 100, seed: 2);
    private static readonly string Given = $"{Both} --model '{TextbookModel.OfTwo.Text}'";

    [SetUp]
    public void WriteSamples()
    {
        Write("two.csv", Samples.ToCsv());
        Write("targets.csv", Csv.Format("x,y", Targets.Axis(0), Targets.Axis(1)));
    }

    [Test]
    public void VariogramsNameTheirVariables()
    {
        Outcome outcome = Run($"geostat variogram {Both} --lag 20 --cutoff 60 --plot matrix.png");
        Semivariance[] lags =
        [
            .. JointVariogram.PairsAmong(2).SelectMany(pair => Samples.CrossVariogram(pair.First, pair.Second, 20, 60)),
        ];

        Pins columns = PinColumns(outcome.Output);
        columns.CheckText("variables", "zn zn zn zn:cu zn:cu zn:cu cu cu cu".Split(' '));
        columns.Check("pairs", lags.Select(lag => (double)lag.Pairs));
        columns.Check("distance", lags.Select(lag => lag.Distance));
        columns.Check("gamma", lags.Select(lag => lag.Gamma));
        Assert.That(outcome.Errors, Does.Contain("'zn' is missing in 20 of 60 rows"));
    }

    [TestCase("")]
    [TestCase("--mean 0.5,-1")]
    [TestCase("--neighbors 6")]
    [TestCase("--trend linear")]
    [TestCase("--measurement-error 0.3,0")]
    public void PredictionsAreTheTextbooks(string option)
    {
        var ordinary = new TextbookCokriging(TextbookModel.OfTwo);
        TextbookCokriging textbook = option.Split(' ')[0] switch
        {
            "--mean" => ordinary with { Trend = _ => [], Means = [0.5, -1] },
            "--neighbors" => ordinary with { Neighbors = 6 },
            "--trend" => ordinary with { Trend = place => [1, place.X, place.Y] },
            _ => ordinary,
        };
        double error = option.Contains("error") ? 0.3 : 0;
        Reading[] samples = Array.ConvertAll(Samples, own => own with { Error = own.Variable == 0 ? error : 0 });

        Pins columns = PinColumns(
            Run($"geostat predict {Given} {option} --points targets.csv --quantiles 0.9 --thresholds 1").Output
        );
        columns.Check("x", Targets.Axis(0));
        columns.Check("y", Targets.Axis(1));
        foreach ((int variable, string name) in Readings.Names[..2].Index())
        {
            Kriged[] kriged = Array.ConvertAll(Readings.At(Targets, 2).Of(variable), target =>
                textbook.At(samples, target)
            );
            columns.Check($"{name}_mean", kriged.Select(own => own.Mean));
            columns.Check($"{name}_variance", kriged.Select(own => own.Variance));
            columns.Check($"{name}_q0.9", kriged.Select(own => own.Mean + own.Sd * Textbook.PhiInverse(0.9)));
            columns.Check($"{name}_p_above_1", kriged.Select(own => Textbook.Phi((own.Mean - 1) / own.Sd)));
        }
    }

    /// <summary>The scores that one variable has too are pinned with that one's command.</summary>
    [Test]
    public void ValidationScoresEachVariableBesideKrigingItAlone()
    {
        Outcome scores = Run($"geostat validate {Given} --predictions each.csv --plot validation.png");
        CsvRow[] rows = Csv.Parse(Read("each.csv"));
        foreach ((int variable, string name) in Readings.Names[..2].Index())
        {
            string model = Coregionalization.Parse(TextbookModel.OfTwo.Text).Direct(variable).ToString();
            Outcome alone = Run($"geostat validate --data two.csv --value {name} --model '{model}'");
            Kriged[] kriged = new TextbookCokriging(TextbookModel.OfTwo).LeaveOut(Samples, variable);
            double rmse = kriged.Zip(Samples.Of(variable), (own, sample) => own.Mean - sample.Value).RootMeanSquare();
            Assert.That(scores[$"{name}_rmse"], Is.EqualTo(rmse).Within(1e-9));
            Assert.That(scores[$"{name}_rmse_alone"], Is.EqualTo(alone["rmse"]).Within(1e-9));
            Assert.That(scores[$"{name}_gain"], Is.EqualTo(1 - rmse / alone["rmse"]).Within(1e-9).And.Positive);

            CsvRow[] own =
            [
                .. rows.Where(row => row[$"{name}_observed"] != "").OrderBy(row => row.Number($"{name}_observed")),
            ];
            Kriged[] inOrder =
            [
                .. kriged.Zip(Samples.Of(variable)).OrderBy(each => each.Second.Value).Select(each => each.First),
            ];
            Assert.That(own.Column($"{name}_mean"), Is.EqualTo(inOrder.Select(each => each.Mean)).Within(1e-9));
            Assert.That(own.Column($"{name}_variance"), Is.EqualTo(inOrder.Select(each => each.Variance)).Within(1e-9));
        }
    }

    [Test]
    public void WithheldSamplesAreScoredFromTheDataAlone()
    {
        Reading[] withheld = TextbookModel.OfTwo.Draw(Readings.WithGaps(20, variables: 2, seed: 5), seed: 2);
        Write("withheld.csv", withheld.ToCsv());
        var textbook = new TextbookCokriging(TextbookModel.OfTwo);
        double rmse = withheld.Of(1).Select(own => textbook.At(Samples, own).Mean - own.Value).RootMeanSquare();

        Assert.That(Run($"geostat validate {Given} --against withheld.csv")["cu_rmse"], Is.EqualTo(rmse).Within(1e-9));
    }

    [TestCase("")]
    [TestCase("--marginal normal,empirical")]
    [TestCase("--trend linear")]
    [TestCase("--copula bernstein")]
    [TestCase("--secondary map.asc")]
    [TestCase("--secondary map.asc --copula 'bernstein(degree=10)'")]
    public void ASavedModelGivesWhatTheFitOnTheWayDoesInAnyOrder(string options)
    {
        Run("geostat simulate --model 'gaussian(range=50)' --grid 22x22 --cell 5 --origin=-2,-2 --out map.asc");
        string raster = options.Contains("secondary") ? "--secondary map.asc" : "";
        string direct = Run($"geostat simulate {Both} {options} --points targets.csv").Output;

        Run($"geostat fit {Both} {options} --out model.json");
        CsvRow[] saved = Run(
            $"geostat simulate --data two.csv --value cu,zn --model model.json {raster} --points targets.csv"
        ).Rows;
        foreach (string column in new[] { "zn_realization_0", "cu_realization_0" })
            Assert.That(saved.Column(column), Is.EqualTo(Csv.Parse(direct).Column(column)).Within(1e-4));
        Assert.That(Read("model.json"), Does.Contain("\"format_version\": 3"));
    }

    [Test]
    public void EveryFormatHoldsEachVariableOfEachRealization()
    {
        string simulate = $"geostat simulate {Given} --grid 4x3 --cell 30 --realizations 3";
        Run($"for format in csv npy tif zarr gslib; do {simulate} --out f.$format; done");
        Run($"{simulate} --summary summary.csv --totals totals.csv");
        double[] expected = Csv.Parse(Read("f.csv")).Column("cu_realization_1");

        const string Script = """
            tif = osgeo.gdal.Open('f.tif')
            assert tif.GetRasterBand(4).GetDescription() == 'cu_realization_1'
            assert numpy.load('f.npy').shape == (3, 2, 3, 4)
            print(*numpy.load('f.npy')[1, 1].flat)
            print(*tif.ReadAsArray()[3, ::-1].flat)
            print(*xarray.open_zarr('f.zarr', consolidated=False)['cu'].values[1].flat)
            print(*numpy.loadtxt('f.gslib', skiprows=4)[12:24, 1])
            """;
        foreach (string line in Python("numpy, osgeo.gdal, xarray", Script).Split('\n'))
            Assert.That(line.Split(' ').Select(Csv.Number), Is.EqualTo(expected).Within(1e-6));

        double[][] all = Data.Many(3, realization => Csv.Parse(Read("f.csv")).Column($"cu_realization_{realization}"));
        IEnumerable<double> means = Data.Many(12, node => all.Average(values => values[node]));
        Assert.That(Csv.Parse(Read("summary.csv")).Column("cu_mean"), Is.EqualTo(means).Within(1e-6));
        Assert.That(
            Csv.Parse(Read("totals.csv")).Column("cu_mean"),
            Is.EqualTo(all.Select(own => own.Average())).Within(1e-6)
        );

        // Realizations are read back by name.
        string fromTable = Run("geostat variogram --data f.zarr --value zn,cu").Output;
        Assert.That(Run("geostat variogram --data f.npy --value zn,cu").Output, Is.EqualTo(fromTable));
    }

    [Test]
    public void AnAreaMasksEveryVariableAndAStoreResumes()
    {
        const string Simulate =
            "geostat simulate --data meuse.csv --value zinc,copper --marginal lognormal --area parcels.geojson --cell "
            + "50 --realizations 2";
        Run(
            $"{Simulate} --out whole.zarr; cp -r whole.zarr half.zarr; rm half.zarr/copper/1.0.0; {Simulate} --out "
                + $"half.zarr"
        );
        Run("diff -r whole.zarr half.zarr");
        Refused($"{Simulate} --copula bernstein --out half.zarr", "--overwrite");

        bool[] MaskOf(string name) => Array.ConvertAll(GridFile.Read(In("half.zarr"), layer: name)[1], double.IsNaN);
        Assert.That(MaskOf("copper"), Is.EqualTo(MaskOf("zinc")).And.Member(true).And.Member(false));
    }

    [Test]
    public void AColumnWhoseNameHasACommaWins()
    {
        Write("comma.csv", "x,y,a,b,\"a,b\"\n0,0,1,2,10\n1,0,2,1,30\n");
        Outcome outcome = Run("geostat predict --data comma.csv --value a,b --model nugget --points targets.csv");
        Assert.That(outcome.Rows.Column("mean"), Is.All.EqualTo(20).Within(1e-9));
    }

    [TestCase("--value zn,zn", "given twice")]
    [TestCase("--value zn,cu --model 'spherical(sill=[[1,0.5],[0.4,1]], range=9)'", "not symmetric")]
    [TestCase("--value zn,cu --model 'spherical(sill=[[1,2],[2,1]], range=9)'", "not positive semi-definite")]
    [TestCase("--value zn,cu --model 'spherical(sill=[[1,1],[1,1]], range=9)'", "a copy of the others")]
    [TestCase("--value zn,cu --model 'spherical(sill=2, range=9)'", "sills for 1 variable(s), but there are 2")]
    [TestCase("--value zn,cu --mean 1", "Give one for each")]
    [TestCase("--value zn,cu --marginal normal,normal,normal", "3 marginals for 2")]
    [TestCase("--value zn,cu --measurement-error 0.1", "whose units may differ")]
    [TestCase("--value zn,cu --copula v", "bernstein")]
    [TestCase("--value zn,cu --method cholesky", "spectral")]
    [TestCase("--value zn --copula bernstein", "Give a second one")]
    [TestCase("--value zn,cu --rule ordered", "--categorical")]
    public void WrongOptionsGetTheCause(string options, string cause) =>
        Refused($"geostat simulate --data two.csv {options} --points targets.csv", cause);
}
