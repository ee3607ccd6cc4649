using System.Globalization;
using CsCheck;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Inference;

[Parallelizable]
public class FaciesFitTests
{
    [Test]
    public void TheRangesOfBothFieldsAreFoundWithoutBias()
    {
        var truth = new TextbookFacies(IsOrdered: false, Range: 30, SecondRange: 12);
        PointSet points = Data.Scattered(500, 150);
        FaciesSpec spec = FaciesSpec.Parse("spherical", truth.Rule, "a=0.3, b=0.5, c=0.2");
        FaciesModel[] fits = Data.Many(12, seed => FaciesFit.Fit(truth.Observe(points, seed), spec).Model);

        IEnumerable<double> LogRanges(int field) => fits.Select(fit => Math.Log(fit.Fields[field].Structures[0].Range));
        Expect.Mean(LogRanges(0), Math.Log(30));
        Expect.Mean(LogRanges(1), Math.Log(12));
    }

    [Test]
    public void AnOrderIsFoundWhateverTheNames([Values(null, "ordered")] string? rule)
    {
        Geology channels = Geologies.Channels(seed: 1);
        Geology renamed = (x, y) => channels(x, y).Replace("levee", "bank");
        FaciesModel model = FaciesFit
            .Fit(renamed.At(Data.Scattered(500, 1000, seed: 2)), FaciesSpec.Parse(rule: rule))
            .Model;

        Assert.That(model.Rule, Is.AnyOf("channel < bank < plain", "plain < bank < channel"));
    }

    /// <summary>Bands run north, and other bands that run east cut across them. All three classes touch.</summary>
    [Test]
    public void ClassesThatCrossGetTwoFieldsEachWithItsOwnDirection()
    {
        static string Rock(double x, double y)
        {
            if (Math.Sin(y / 35) > 0.5)
                return "dike";
            return Math.Sin(x / 45) > 0 ? "sand" : "shale";
        }

        FaciesModel model = FaciesFit.Fit(Geologies.At(Rock, Data.Scattered(900, 1000))).Model;
        Assert.That(model.Rule, Does.Match(@"^dike < \(.*\)$|^\(.*\) < dike$"));
        Assert.That(model.Fields[0].Variogram(50, 0), Is.LessThan(model.Fields[0].Variogram(0, 50) / 2));
        Assert.That(model.Fields[1].Variogram(0, 50), Is.LessThan(model.Fields[1].Variogram(50, 0) / 2));
    }

    /// <summary>A quarter of the square is ore, and has a cluster of samples besides its share of a lattice.</summary>
    [Test]
    public void ProportionsAreDeclustered()
    {
        PointSet lattice = Data.NodesOf(new Grid([10, 10], [100], [50, 50]));
        PointSet cluster = Data.Scattered(150, 300);
        var points = new PointSet([.. lattice.Axis(0), .. cluster.Axis(0)], [.. lattice.Axis(1), .. cluster.Axis(1)]);
        ClassSamples samples = Geologies.At((x, y) => x < 500 && y < 500 ? "ore" : "waste", points);
        double OreBy(DeclusteringMethod method) =>
            FaciesFit
                .Fit(samples, FaciesSpec.Parse("spherical(range=500)"), new FitOptions { Declustering = method })
                .Model.Proportions[0];

        // The ore's edge is known to half a step of the lattice, which is 0.05 of the area.
        Assert.That(OreBy(DeclusteringMethod.Auto), Is.EqualTo(0.25).Within(0.05));
        Assert.That(OreBy(DeclusteringMethod.None), Is.EqualTo(175 / 250.0).Within(1e-6));
    }

    [Test]
    public void TheNoteOnWeightsHasTheProportionsWithoutAndWithThem()
    {
        string[] rocks = ["ore", "ore", "ore", "waste", "waste"];
        ClassSamples samples = new ClassSamples(Data.Scattered(5, 100), rocks).WithWeights([1, 1, 1, 2, 3]);
        var fit = FaciesFit.Fit(samples, FaciesSpec.Parse("spherical(range=50)", "ore < waste"));

        Assert.That(fit.Model.Proportions, Is.EqualTo(new[] { 3 / 8.0, 5 / 8.0 }).Within(1e-6));
        Assert.That(
            fit.TypedNotes.Select(note => note.Statement),
            Has.Some.Contains("from ore 0.600, waste 0.400 to ore 0.375, waste 0.625")
        );
    }

    /// <summary>Beds that repeat need a kernel well within one bed, and a gradual change bears a wider one.</summary>
    [TestCase(8, 0, 2)]
    [TestCase(200, 2, 20)]
    public void ProportionsAreSmoothedOverTheStatedDepth(double period, double least, double most)
    {
        PointSet points = Holes.Drill(holes: 30, samplesEach: 51, seed: 1);
        double[] heights = [.. points.Axis(2)];
        var random = new Random(1);
        bool[] isSand = Array.ConvertAll(heights, z => random.NextDouble() < 0.5 + 0.4 * double.SinPi(2 * z / period));
        var samples = new ClassSamples(points, Array.ConvertAll(isSand, own => own ? "sand" : "shale"));
        var fit = FaciesFit.Fit(
            samples,
            FaciesSpec.Parse("spherical(range=0.5)", "sand < shale", "depth"),
            new FitOptions { Declustering = DeclusteringMethod.None }
        );

        string note = fit.TypedNotes.Single(each => each.Statement.Contains("smoothed over")).Statement;
        double stated = double.Parse(note.Split("over some ")[1].Split(',')[0], CultureInfo.InvariantCulture);
        Assert.That(stated, Is.InRange(least, most));

        // A Gaussian kernel with that standard deviation, and one more sample that has the overall proportions.
        double SandAt(double level)
        {
            double[] kernel = Array.ConvertAll(heights, z => Math.Exp(-Math.Pow((z - level) / stated, 2) / 2));
            double sand = kernel.Where((_, sample) => isSand[sample]).Sum();
            return (sand + isSand.Share(own => own)) / (kernel.Sum() + 1);
        }
        double[] levels = [0, -13.5, -50];
        var far = new PointSet([-50, -50, -50], [0, 0, 0], levels);
        IEnumerable<double> predicted = new FaciesPredictor(fit.Model, samples).Predict(far).Select(own => own[0]);
        Assert.That(predicted, Is.EqualTo(levels.Select(SandAt)).Within(1e-5));
    }

    [Test]
    public void ProportionsFollowTheDepth()
    {
        const int HoleCount = 60;
        const int Depth = 40;
        static double SandAt(double z) => 0.1 - 0.8 * z / Depth;
        PointSet points = Holes.Drill(HoleCount, Depth, seed: 1);
        var random = new Random(1);
        var samples = new ClassSamples(
            points,
            [.. points.Axis(2).Select(z => random.NextDouble() < SandAt(z) ? "sand" : "shale")]
        );
        FaciesModel model = FaciesFit
            .Fit(samples, FaciesSpec.Parse("spherical(range=0.5)", proportions: "depth"))
            .Model;

        // Nothing reaches these targets but the proportions, which rest on several levels of all holes each.
        double[] heights = [-8, -20, -32];
        var far = new PointSet([-50, -50, -50], [0, 0, 0], heights);
        double[][] realizations = Joints.Realize(new FaciesField(model, options: Joints.FewWaves), far, count: 2000);
        IReadOnlyList<double[]> predicted = new FaciesPredictor(model, samples).Predict(far);
        foreach ((int target, double z) in heights.Index())
        {
            double sand = predicted[target][0];
            Assert.That(sand, Is.EqualTo(SandAt(z)).Within(Expect.BinomialTolerance(SandAt(z), 6 * HoleCount)));
            Assert.That(
                realizations.Share(map => map[target] == 0),
                Is.EqualTo(sand).Within(Expect.BinomialTolerance(sand, 2000))
            );
        }
    }

    [TestCase("snad", "the class 'snad' has only one sample")]
    [TestCase("Sand", "are taken as two classes")]
    public void ASlipOfThePenGetsAWarningAndIsStillHonored(string slip, string warning)
    {
        PointSet points = Data.Scattered(60, 1000);
        Geology mosaic = Geologies.Mosaic(seed: 2);
        ClassSamples samples = Geologies.At((x, y) => x == points.Coordinate(0, 0) ? slip : mosaic(x, y), points);
        var fit = FaciesFit.Fit(samples);

        Expect.Warning(fit.TypedNotes, warning);
        Assert.That(new FaciesField(fit.Model, samples).Evaluate(0, points), Is.EqualTo(samples.Codes.Values));
    }

    [Test]
    public void ThePairsTableIsTheOddsOfTheBivariateNormal() =>
        Expect.Always(
            Gen.Select(Gen.Double[-1.5, 0].Array[2], Gen.Double[0.2, 1.5].Array[2], Gen.Double[0, 0.95]),
            drawn =>
            {
                (double[] lows, double[] highs, double rho) = drawn;
                Interval[] sides = [.. lows.Zip(highs, (low, high) => new Interval(low, high))];
                double odds =
                    Textbook.GaussianBox(sides[0], sides[1], rho) / Textbook.GaussianBox(sides[0], sides[1], rho: 0);

                // The table counts one pair in a thousand as a mistake, and is straight between its knots.
                Assert.That(PairOdds.At(PairOdds.Of(sides[0], sides[1]), rho), Is.EqualTo(Math.Log(odds)).Within(3e-3));
            }
        );
}
