using Gpu.Geostat.Resampling;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Resampling;

/// <summary>The parametric copulas against the formulas of Nelsen (2006), and in a table's vine.</summary>
[Parallelizable]
public class PairFamilyTests
{
    private static readonly string[] Copulas =
    [
        "gaussian(rho=0.6)",
        "gaussian(rho=-0.8)",
        "clayton(theta=2)",
        "clayton(theta=3, rotation=90)",
        "clayton(theta=1.5, rotation=180)",
        "frank(theta=5)",
        "frank(theta=-7)",
        "gumbel(theta=2)",
        "gumbel(theta=2.5, rotation=270)",
        "plackett(theta=12)",
    ];

    [Test]
    public void TheCdfsAreThoseOfTheTextbook([Values(0.2, 0.9)] double u, [Values(0.35, 0.7)] double v)
    {
        static double Clayton(double u, double v) => Math.Pow(Math.Pow(u, -2) + Math.Pow(v, -2) - 1, -0.5);
        double Frank(double t) =>
            -Math.Log(1 + (Math.Exp(-t * u) - 1) * (Math.Exp(-t * v) - 1) / (Math.Exp(-t) - 1)) / t;
        void Check(string text, double expected) =>
            Assert.That(PairCopula.Parse(text).Cdf(u, v), Is.EqualTo(expected).Within(1e-12), text);

        Check("clayton(theta=2)", Clayton(u, v));
        Check("clayton(theta=2, rotation=90)", v - Clayton(1 - u, v));
        Check("clayton(theta=2, rotation=180)", u + v - 1 + Clayton(1 - u, 1 - v));
        Check("clayton(theta=2, rotation=270)", u - Clayton(u, 1 - v));
        Check("frank(theta=5)", Frank(5));
        Check("frank(theta=-5)", Frank(-5));
        Check("gumbel(theta=2)", Math.Exp(-double.Hypot(Math.Log(u), Math.Log(v))));
        foreach (
            string independent in new[] { "gaussian(rho=0)", "clayton(theta=0)", "frank(theta=0)", "gumbel(theta=1)" }
        )
        {
            Check(independent, u * v);
        }
    }

    /// <summary>Sheppard's formula.</summary>
    [Test]
    public void TheGaussianHasItsQuadrant() =>
        Assert.That(
            PairCopula.Parse("gaussian(rho=0.6)").Cdf(0.5, 0.5),
            Is.EqualTo(0.25 + Math.Asin(0.6) / (2 * Math.PI)).Within(1e-9)
        );

    [Test]
    public void EveryOtherFormulaIsASlopeOfTheCdf([ValueSource(nameof(Copulas))] string text)
    {
        var copula = PairCopula.Parse(text);
        CheckSlopes(copula);
        CheckSlopes(PairCopula.Glue(copula, PairCopula.Parse("gumbel(theta=1.5, rotation=90)"), at: 0.55));
    }

    [Test]
    public void AFitRecoversTheParameterAndTheRotation([ValueSource(nameof(Copulas))] string text)
    {
        var truth = PairSpec.Parse(text);
        PairSpec FitOne(int seed)
        {
            (double[] u, double[] v) = truth.ToCopula().Sample(800, seed);
            return PairSpec.Parse(PairCopula.Fit(truth.Family.Name, u, v).ToString());
        }

        PairSpec[] fits = Data.Many(10, FitOne);
        Expect.Mean(fits.Select(fit => fit.Parameter!.Value), truth.Parameter!.Value);
        Assert.That(fits.Select(fit => fit.Rotation), Is.All.EqualTo(truth.Rotation));
    }

    [TestCase("gaussian(rho=0.9999)")]
    [TestCase("clayton(theta=200)")]
    [TestCase("clayton(theta=1e-9)")]
    [TestCase("frank(theta=-400)")]
    [TestCase("frank(theta=1e-9)")]
    [TestCase("gumbel(theta=100, rotation=180)")]
    [TestCase("gumbel(theta=1)")]
    [TestCase("plackett(theta=20000)")]
    public void TheMostExtremeCopulasAreFiniteOutToTheCorners(string text)
    {
        var copula = PairCopula.Parse(text);
        double[] ranks = [0, 1e-300, 1e-9, 0.3, 1 - 1e-9, 1];
        foreach ((double u, double v) in ranks.SelectMany(_ => ranks, (u, v) => (u, v)))
        {
            double[] results = [copula.Cdf(u, v), copula.ConditionalInverse(u, v), copula.ReverseInverse(u, v)];
            Assert.That(results, Is.All.InRange(0.0, 1.0));
            Assert.That(copula.Density(u, v), Is.InRange(0, double.MaxValue));
        }
    }

    /// <summary>A Gaussian copula's mean log-density is −½ ln(1 − ρ²), and its sd is |ρ|.</summary>
    [Test]
    public void TheHeldOutScoreIsTheMutualInformation()
    {
        const int Rows = 1500;
        TableModel model = ModelOf(PairCopula.Parse("gaussian(rho=0.7)"), "gaussian", Rows);
        Assert.That(model.CopulaScores.Select(score => score.Copula[..5]), Is.EqualTo(new[] { "gauss", "berns" }));
        Assert.That(
            model.CopulaScores[0].HeldOutLogLikelihood,
            Is.EqualTo(-0.5 * Math.Log(1 - 0.49)).Within(Expect.StandardErrors * 0.7 / Math.Sqrt(Rows))
        );
    }

    [Test]
    public void AutoTakesTheTrueFamilyOrBernsteinsWhereNoneFits()
    {
        TableModel ofClayton = ModelOf(PairCopula.Parse("clayton(theta=3, rotation=270)"), "auto", rows: 500);
        Assert.That(ofClayton.CopulaScores[0].Copula, Does.StartWith("clayton").And.Contain("rotation=270"));

        var glued = PairCopula.Glue(PairCopula.Plackett(0.05), PairCopula.Plackett(20));
        TableModel ofGlued = ModelOf(glued, "auto", rows: 500);
        double[][] rows = ofGlued.Sample(2000);
        Assert.That(ofGlued.CopulaScores[0].Copula, Does.StartWith("bernstein"));
        Assert.That(Correlation.Spearman(rows[0].Select(u => Math.Abs(u - 0.5)), rows[1]), Is.GreaterThan(0.5));
    }

    /// <summary>The ends' correlation has the other sign than the chain between them would give.</summary>
    [Test]
    public void AGaussianVineKeepsEveryCorrelation()
    {
        const int Draws = 20000;
        var random = new MathNet.Numerics.Distributions.Normal(new Random(1));
        double[] a = Data.Many(2000, _ => random.Sample());
        double[] c = Array.ConvertAll(a, x => random.Sample() - 0.5 * x);
        double[] b = [.. a.Zip(c, (x, y) => x + y + 0.7 * random.Sample())];
        var model = new TableModel(
            [new("a", a), new("b", b), new("c", c)],
            new ResampleOptions { Copula = "gaussian" }
        );
        double[][] rows = model.Sample(Draws);

        // The data's Spearman correlation and their fitted one differ by a small part of the sampling error of either.
        double tolerance = Expect.StandardErrors / Math.Sqrt(Draws);
        Assert.That(Correlation.Spearman(rows[0], rows[1]), Is.EqualTo(Correlation.Spearman(a, b)).Within(tolerance));
        Assert.That(Correlation.Spearman(rows[0], rows[2]), Is.EqualTo(Correlation.Spearman(a, c)).Within(tolerance));
    }

    [Test]
    public void RowsDrawnGivenEitherColumnFollowARotatedCopula([Values("u", "v")] string given)
    {
        const string Text = "clayton(theta=3, rotation=90)";
        var copula = PairCopula.Parse(Text);
        double[] even = Data.Many(200, row => (row + 0.5) / 200);
        TableColumn[] columns = [new("u", even) { Marginal = "uniform" }, new("v", even) { Marginal = "uniform" }];
        var model = new TableModel(columns, new ResampleOptions { Copula = Text });
        double[][] rows = model.SampleGiven(new Dictionary<string, double[]> { [given] = copula.Sample(8000).U });
        foreach ((double U, double V) corner in new[] { (0.3, 0.6), (0.8, 0.2) })
            Expect.Mean(Empirical.Below(rows[0], rows[1], corner), copula.Cdf(corner.U, corner.V));
    }

    [TestCase("clayton(theta=-1)", "theta of the clayton")]
    [TestCase("gumbel(theta=0.5)", "theta of the gumbel")]
    [TestCase("gaussian(rho=1)", "rho of the gaussian")]
    [TestCase("frank(theta=1, rotation=45)", "0, 90, 180 or 270")]
    [TestCase("claiton(theta=1)", "clayton")]
    [TestCase("gumbel", "lacks theta")]
    public void WrongTextIsRefused(string text, string phrase) => Expect.Refused(() => PairCopula.Parse(text), phrase);

    private static TableModel ModelOf(PairCopula truth, string copula, int rows)
    {
        (double[] u, double[] v) = truth.Sample(rows);
        return new TableModel([new("u", u), new("v", v)], new ResampleOptions { Copula = copula });
    }

    /// <summary>
    /// Central differences over this step err by its square, times a curvature of up to some hundred.
    /// </summary>
    private static void CheckSlopes(PairCopula copula)
    {
        const double Step = 1e-4;
        const double Tolerance = 1e-5;
        VinePair pair = copula.ToVinePair();
        foreach ((double u, double v) in new[] { (0.3, 0.45), (0.8, 0.25), (0.7, 0.75) })
        {
            double AlongU(double at) => (copula.Cdf(u + Step, at) - copula.Cdf(u - Step, at)) / (2 * Step);
            double alongV = (copula.Cdf(u, v + Step) - copula.Cdf(u, v - Step)) / (2 * Step);
            double density = (AlongU(v + Step) - AlongU(v - Step)) / (2 * Step);
            double forward = pair.Forward.Cdf([u], [v])[0];
            double backward = pair.Backward.Cdf([v], [u])[0];
            Assert.That(forward, Is.EqualTo(AlongU(v)).Within(Tolerance));
            Assert.That(backward, Is.EqualTo(alongV).Within(Tolerance));
            Assert.That(copula.Density(u, v), Is.EqualTo(density).Within(Tolerance));
            Assert.That(copula.ConditionalInverse(u, forward), Is.EqualTo(v).Within(1e-9));
            Assert.That(copula.ReverseInverse(v, backward), Is.EqualTo(u).Within(1e-9));
        }
    }
}
