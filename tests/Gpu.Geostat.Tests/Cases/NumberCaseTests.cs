using System.Globalization;
using Gpu.Geostat.Covariance;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cases;

/// <summary>
/// Ordinary but awkward surveys, each with a known answer. The files in <c>Numbers</c> are generated.
/// </summary>
public class NumberCaseTests : CommandTest
{
    private const string Meuse = "--data meuse.csv --value zinc";
    private const string Gravity = "--data gravity.csv --value v --model 'spherical(sill=0.0025, range=300)'";

    private const string Folded =
        "--data folded.csv --value v --model 'nugget(sill=0.0001) + gaussian(sill=0.9999, scale=15)' "
        + "--marginal uniform --copula 'v(m=0.5)' --points folded-test.csv";

    [SetUp]
    public void CopySurveys() => CopyFrom("Cases/Numbers");

    [Test]
    public void ASmoothModelIsKrigedExactlyFromItsOwnData()
    {
        Outcome outcome = Run(
            "geostat predict --data smooth.csv --value v --model 'matern(sill=100, scale=4000, nu=1.5)' "
                + "--points smooth-targets.csv"
        );
        Assert.That(outcome.Rows.Column("mean"), Is.EqualTo(Column("smooth-targets.csv", "right_mean")).Within(1e-8));
        Assert.That(
            outcome.Rows.Column("variance"),
            Is.EqualTo(Column("smooth-targets.csv", "right_variance")).Within(1e-10)
        );
        Assert.That(outcome.Errors, Does.Not.Contain("warning"));
    }

    /// <summary>
    /// The field has the ranges 400 and 5, and its own model errs by 0.70. One set of lags gives 1.04.
    /// </summary>
    [Test]
    public void HolesGiveBothRangesAndPredictOtherHoles()
    {
        Outcome fit = Run("geostat fit --data holes.csv --value v --anisotropic --out model.json");
        CovarianceStructure structure = CovarianceModel.Parse(fit.Output).Structures[1];
        Assert.That(fit.Errors, Does.Contain("The samples lie in 25 holes"));
        Assert.That(structure.Range, Is.EqualTo(400).Within(25).Percent);
        Assert.That(structure.Range * structure.Anisotropy.VerticalRatio, Is.EqualTo(5).Within(25).Percent);
        Assert.That(
            Run("geostat validate --data holes.csv --value v --model model.json --against holes-test.csv")["rmse"],
            Is.LessThan(1.1 * 0.70)
        );
    }

    /// <summary>The field's mean is 1.525, and equal weights give 1.79.</summary>
    [TestCase("", 1.525)]
    [TestCase("--decluster none", 1.79)]
    public void AnInfilledSurveyIsDeclusteredByDefault(string option, double mean)
    {
        Outcome outcome = Run(
            "geostat simulate --data clustered.csv --value v --marginal empirical --model 'spherical(range=200)' "
                + $"--grid 45x45 --cell 20 --realizations 200 --totals totals.csv {option}"
        );
        Assert.That(Column("totals.csv", "mean").Average(), Is.EqualTo(mean).Within(5).Percent);
        Assert.That(
            outcome.Errors.Contains("moves the mean from 2.863 to 1.63", StringComparison.Ordinal),
            Is.EqualTo(option.Length == 0)
        );
    }

    /// <summary>The nearest 32 samples all lie on one line, and their mean jumps by 0.38 between two targets.</summary>
    [Test]
    public void SurveyLinesLeaveNoStepInTheMap()
    {
        const string Lines = "--data lines.csv --value v --model 'nugget(sill=0.01)+spherical(sill=0.99,range=400)'";
        CsvRow[] rows = Run($"geostat predict {Lines} --points lines-targets.csv").Rows;
        double[] means = rows.Column("mean");
        int before = Array.IndexOf(rows.Column("x"), 538);
        Assert.That(means[before..(before + 2)], Is.EqualTo([0.915, 0.929]).Within(5e-4));
        Expect.AllBelow(means.Zip(means.Skip(1), (a, b) => Math.Abs(a - b)), 0.03, "steps");
    }

    [Test]
    public void RealizationsOfASmoothModelHaveItsKrigingVariance(
        [Values("spectral", "cholesky", "sequential --neighbors 100")] string method
    )
    {
        const int Count = 200;
        CsvRow[] rows = Run(
            $"geostat simulate --data smooth.csv --value v --model 'matern(sill=100, scale=4000, nu=1.5)' "
                + $"--points smooth-targets.csv --realizations {Count} --method {method}"
        ).Rows;
        double[] means = Column("smooth-targets.csv", "right_mean");
        double[] variances = Column("smooth-targets.csv", "right_variance");
        double MeanSquare(int realization) =>
            rows.Column($"realization_{realization}")
                .Select((value, target) => Math.Pow(value - means[target], 2) / variances[target])
                .Average();
        Expect.Mean(Data.Many(Count, MeanSquare), 1);
    }

    [Test]
    public void ARangeFarBeyondTheSurveyIsALinearVariogram()
    {
        CsvRow[] rows = Run(
            "geostat predict --data linear.csv --value v --model 'exponential(sill=1e8, scale=1e8)' --points "
                + "linear-targets.csv"
        ).Rows;
        Assert.That(rows.Column("mean"), Is.EqualTo(new[] { 3.3501, -14.4668, -15.8844 }).Within(5e-5));
        Assert.That(rows.Column("variance"), Is.EqualTo(new[] { 46.76, 88.58, 76.27 }).Within(5e-3));
    }

    [Test]
    public void NoFittedFamilyIsFarBehindTheLognormal([Values("zinc", "cadmium", "copper", "lead")] string metal)
    {
        double Rmse(string marginal) =>
            Run($"geostat validate --data meuse.csv --value {metal} --marginal {marginal}")["rmse"];
        Expect.AllBelow(new[] { "boxcox", "gev", "gamma", "auto" }.Select(Rmse), 1.25 * Rmse("lognormal"));
    }

    [TestCase("boxcox", "lambda of the boxcox marginal was held at 0,")]
    [TestCase("gev", "shape of the gev marginal was held at 0.3,")]
    public void AFitThatIsHeldAtABoundSaysSo(string marginal, string warning) =>
        Assert.That(
            Run($"geostat fit {Meuse} --marginal {marginal} --quiet").Errors,
            Does.Contain($"warning: {warning}")
        );

    [Test]
    public void AGivenTailWithNoVarianceIsCappedInMomentsWithAWarning(
        [Values("boxcox(lambda=-0.27)", "gev(shape=0.7)")] string marginal
    )
    {
        Outcome outcome = Run($"geostat validate {Meuse} --marginal '{marginal}'");
        Assert.That(outcome["rmse"], Is.Not.NaN.And.LessThan(Column("meuse.csv", "zinc").StandardDeviation()));
        Assert.That(outcome.Errors, Does.Match("warning: .* has no finite variance.* capped at"));
        Assert.That(
            Run($"geostat simulate {Meuse} --marginal '{marginal}' --cell 900").Errors,
            Does.Match("warning: .* has no finite variance")
        );
    }

    [TestCase("k_m2", -34.4628)]
    [TestCase("k_scaled", 0.0760252)]
    public void PermeabilitiesAreFittedInAnyUnit(string column, double mu)
    {
        string Fit(string marginal) =>
            Run(
                $"geostat fit --data permeability.csv --value {column} --marginal {marginal} --model "
                    + $"'spherical(range=300)'"
            ).Output;
        Assert.That(Fit("auto"), Does.Contain(Invariant($"lognormal(mu={mu}, sigma=1.08246)")));
        Assert.That(Fit("boxcox"), Does.Contain("lambda=0.039"));
    }

    [Test]
    public void FarFromSamplesAFlippedVGivesTheMarginalsMoments()
    {
        Write("three.csv", "x,y,v\n0,0,2\n5000,0,1\n0,5000,0.5\n");
        CsvRow far = Run(
            "geostat predict --data three.csv --value v --model 'exponential(scale=10)' --marginal "
                + "'lognormal(mu=0, sigma=1)' --copula 'v(m=0)' --flip --grid 1x1 --origin 2000,0"
        ).Rows[0];

        // The table is good to a shift of 1e-5 in the Gaussian value, and the score is some ten times as steep.
        Assert.That(far.Number("mean"), Is.EqualTo(Math.Sqrt(Math.E)).Within(1e-4));
        Assert.That(far.Number("variance"), Is.EqualTo(Math.E * (Math.E - 1)).Within(1e-4));
    }

    [Test]
    public void RankKrigingScoresLikeThePlugInPredictor()
    {
        Outcome ranks = Run($"geostat validate {Meuse} --marginal lognormal --predictor rank");
        Outcome plugIn = Run($"geostat validate {Meuse} --marginal lognormal");
        Assert.That(ranks["rmse"], Is.EqualTo(plugIn["rmse"]).Within(10).Percent);
        Assert.That(ranks["mean_error"], Is.EqualTo(0).Within(2 * ranks["rmse"] / Math.Sqrt(ranks["count"])));
    }

    [Test]
    public void AnInfilledGaussianFieldIsSymmetric()
    {
        CsvRow first = Run("geostat dependence --data infill.csv --value v --lag 3 --cutoff 9").Rows[0];
        Assert.That(first.Number("spearman"), Is.EqualTo(0.84).Within(0.005));
        Assert.That(first.Number("asymmetry"), Is.EqualTo(0.0004).Within(0.00005));
    }

    [Test]
    public void RainIsNeverNegative([Values("auto", "normal", "gamma", "lognormal", "boxcox", "gev")] string marginal)
    {
        double[] rain = Column("rain60.csv", "v");
        string options = $"--data rain60.csv --value v --marginal {marginal} --cell 100";
        CsvRow[] rows = Run($"geostat predict {options} --quantiles 0.01 --thresholds 0").Rows;
        Assert.That(rows.Column("q0.01"), Is.All.GreaterThanOrEqualTo(0));
        Assert.That(
            rows.Column("mean").Average(),
            Is.EqualTo(rain.Average()).Within(rain.StandardDeviation() / Math.Sqrt(rain.Length))
        );

        double wet = rain.Share(value => value > 0);
        double standardError = Math.Sqrt(wet * (1 - wet) / rain.Length);
        Assert.That(rows.Column("p_above_0").Average(), Is.EqualTo(wet).Within(standardError));
        Assert.That(Run($"geostat simulate {options}").Rows.Column("realization_0").Min(), Is.Zero);
    }

    [Test]
    public void ManyTiesAreLeftOutOneByOne()
    {
        Outcome outcome = Run("geostat validate --data rain200.csv --value v --marginal empirical");
        Assert.That(outcome["rmse"], Is.Not.NaN.And.LessThan(Column("rain200.csv", "v").StandardDeviation()));
        Assert.That(outcome["mean_error"], Is.EqualTo(0).Within(2 * outcome["rmse"] / Math.Sqrt(outcome["count"])));
    }

    [Test]
    public void TextHasAllDigitsOfSamplesWithALargeMean(
        [Values("", "--neighbors 8", "--method sequential", "--marginal empirical", "--marginal auto")] string options
    )
    {
        Outcome outcome = Run($"geostat simulate {Gravity} {options} --points gravity.csv");
        Assert.That(outcome.Rows.Column("realization_0"), Is.EqualTo(Column("gravity.csv", "v")));
        Assert.That(outcome.Errors, Does.Not.Contain("float32"));
    }

    [Test]
    public void Float32ThatWouldEatTheVariationIsWarnedOf(
        [Values("simulate --out a.npy", "simulate --summary a.tif", "predict --out a.zarr")] string command
    )
    {
        Assert.That(
            Run($"geostat {command} {Gravity} --cell 100 --quiet").Errors,
            Does.Match("^warning: float32 has steps of 0.06.*--float64[^\n]*\n$")
        );
        Assert.That(Run($"geostat {command} {Gravity} --cell 100 --quiet --float64 --overwrite").Errors, Is.Empty);
    }

    [TestCase("numpy", "a.npy", "values = numpy.load('a.npy')")]
    [TestCase("zarr", "a.zarr", "values = zarr.open('a.zarr')['field'][:]")]
    [TestCase("osgeo.gdal", "a.tif", "values = osgeo.gdal.Open('a.tif').ReadAsArray()[:, ::-1]")]
    [TestCase(
        "numpy, vtkmodules.vtkIOXML as io",
        "a.vti",
        """
            reader = io.vtkXMLImageDataReader()
            reader.SetFileName('a.vti')
            reader.Update()
            layers = [reader.GetOutput().GetPointData().GetArray(layer) for layer in range(2)]
            values = numpy.array([[layer.GetValue(node) for node in range(layer.GetSize())] for layer in layers])
            """
    )]
    public void Float64FilesHoldWhatTheTextDoes(string module, string file, string reading)
    {
        string command = $"geostat simulate {Gravity} --cell 100 --realizations 2";
        CsvRow[] rows = Run(command).Rows;
        Run($"{command} --float64 --out {file}");
        string[] read = Python(module, $"{reading}\nprint(*values.ravel().tolist())").Split(' ');
        double[] expected = [.. rows.Column("realization_0"), .. rows.Column("realization_1")];
        Assert.That(read.Select(value => double.Parse(value, CultureInfo.InvariantCulture)), Is.EqualTo(expected));
    }

    [Test]
    public void HundredsOfCloseSamplesGetTheirBranches()
    {
        double[] truth = Column("folded-test.csv", "v");
        double Error(double[] values) => values.Zip(truth, (value, right) => value - right).RootMeanSquare();

        Outcome predicted = Run($"geostat predict {Folded}");
        double ofMean = Error(predicted.Rows.Column("mean"));
        Assert.That(ofMean, Is.InRange(0.010, 0.015));
        Assert.That(predicted.Errors, Does.Not.Contain("warning"));

        // A realization adds its own variance to the error of the mean.
        CsvRow[] rows = Run($"geostat simulate {Folded} --realizations 30").Rows;
        double expected = ofMean * ofMean + predicted.Rows.Column("variance").Average();
        Expect.Mean(
            Data.Many(30, realization => Math.Pow(Error(rows.Column($"realization_{realization}")), 2)),
            expected
        );
    }

    [Test]
    public void AMeasurementErrorCountsTheSameWithANormalMarginal()
    {
        const string Common =
            "--data meuse.csv --value zinc --model 'spherical(sill=160000, range=897)' --measurement-error 20000";
        Outcome plain = Run($"geostat validate {Common} --mean 470");
        Outcome normal = Run($"geostat validate {Common} --marginal 'normal(mean=470, sd=400)'");
        foreach (string score in new[] { "rmse", "rms_standardized_error", "coverage_50", "coverage_90" })
            Assert.That(normal[score], Is.EqualTo(plain[score]).Within(1e-9), score);
    }

    [Test]
    public void PrintedTextIsTheWholeModel(
        [Values(
            "--marginal lognormal --trend dist",
            "--marginal empirical --trend linear,dist",
            "--trend dist",
            "--mean 400"
        )]
            string options
    )
    {
        Write("target.csv", "x,y,dist\n179900,331200,0.05\n");
        Run($"geostat fit {Meuse} {options} --out m.json > m.txt");

        // Other samples would show anything that is fitted again.
        Run("head -60 meuse.csv > few.csv");
        string Predict(string model) =>
            Run($"geostat predict --data few.csv --value zinc --points target.csv --model {model}").Output;
        string fromFile = Predict("m.json");
        Assert.That(Predict("\"$(cat m.txt)\""), Is.EqualTo(fromFile));
        Assert.That(Predict("m.txt"), Is.EqualTo(fromFile));
        Assert.That(Predict("m.json --copula gaussian"), Is.EqualTo(fromFile));
        Assert.That(Run("geostat fit --data few.csv --value zinc --model m.json").Output, Is.EqualTo(Read("m.txt")));
    }

    [Test]
    public void ASavedEmpiricalMarginalNeedsNoSamples()
    {
        Run($"geostat fit {Meuse} --marginal empirical --out m.json > m.txt");
        string Simulate(string model) => Run($"geostat simulate --grid 4x4 --cell 300 --model {model}").Output;
        Assert.That(new[] { "m.json --copula gaussian", "m.txt" }.Select(Simulate), Is.All.EqualTo(Simulate("m.json")));
    }

    [Test]
    public void EveryPredictorRefusesAnImpossibleSearch(
        [Values("plugin", "rank")] string predictor,
        [Values("--per-octant -1", "--per-octant 0", "--radius -500")] string option
    ) => Refused($"geostat validate {Meuse} --marginal empirical --predictor {predictor} {option}", "it must");

    [Test]
    public void ANuggetIsWhiteNoiseFarFromTheOrigin([Values(1e13, -9e14)] double origin)
    {
        double[] noise = Run(
            Invariant($"geostat simulate --model nugget --grid 50x50 --cell 100 --origin {origin},{origin}")
        )
            .Rows.Column("realization_0");
        Expect.Mean(noise.Select(value => value * value), 1);
        Expect.Mean(noise.Zip(noise.Skip(1), (a, b) => a * b), 0);
        Expect.Mean(noise.Zip(noise.Skip(50), (a, b) => a * b), 0);
    }

    [Test]
    public void ANuggetOnCellsTooSmallToTellApartIsRefused() =>
        Refused("geostat simulate --model nugget --grid 9x9 --cell 1e-8", "count as one place", "smaller unit");

    /// <summary>The closed form gives 62 %.</summary>
    [Test]
    public void TwoShortCrossingsShareAFractureMoreOftenThanNot()
    {
        const int Runs = 2000;
        Outcome outcome = Run(
            $"geostat fractures simulate --window 0,0,20,20 --intensity 0.02 --length 10 --conditions "
                + $"crossings.csv --realizations {Runs}"
        );
        static bool Crosses(CsvRow row, double y)
        {
            double share = (y - row.Number("y0")) / (row.Number("y1") - row.Number("y0"));
            return share is >= 0 and <= 1
                && double.Lerp(row.Number("x0"), row.Number("x1"), share) is >= 10 and <= 10.1;
        }

        int shared = outcome
            .Rows.Where(row => Crosses(row, 9) && Crosses(row, 11))
            .DistinctBy(row => row["realization"])
            .Count();
        Assert.That((double)shared / Runs, Is.EqualTo(0.623).Within(Expect.BinomialTolerance(0.623, Runs)));
    }

    private double[] Column(string file, string name) => Csv.Parse(Read(file)).Column(name);
}
