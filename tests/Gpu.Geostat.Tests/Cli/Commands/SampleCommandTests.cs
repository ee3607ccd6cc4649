using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class SampleCommandTests : CommandTest
{
    private const int Rows = 200;
    private const int Draws = 6000;
    private const string Sample = "geostat sample --data rows.csv --count 6000";

    /// <summary>The sampling error of a rank correlation is at most 1 / √draws.</summary>
    private static readonly double RankTolerance = Expect.StandardErrors / Math.Sqrt(Draws);

    // Three columns in perfect rank agreement: even ranks, lognormal values, and angles that fall through north.
    private static readonly double[] Even = Data.Many(Rows, row => (row + 0.5) / Rows);
    private static readonly double[] Skewed = Array.ConvertAll(Even, rank =>
        Math.Exp(1 + 0.5 * Textbook.PhiInverse(rank))
    );
    private static readonly double[] Angles = Array.ConvertAll(Even, rank => 10 - 15 * Textbook.PhiInverse(rank));

    [SetUp]
    public void WriteRows() => Write("rows.csv", Csv.Format("even,skewed,angle", Even, Skewed, Angles));

    /// <summary>At degree k, data that rise together give Spearman's rho (k − 1) / (k + 1).</summary>
    [TestCase("--degree 4", 3 / 5.0)]
    [TestCase("--degree 4 --vine", 3 / 5.0)]
    [TestCase("", 199 / 201.0)]
    [TestCase("--independent", 0)]
    public void ColumnsHaveTheirMarginsAndTheRankCorrelationOfTheDegree(string options, double spearman)
    {
        Pins pins = PinColumns(Run($"{Sample} --columns even,skewed {options}").Output);
        double[] even = pins.Take("even");
        double[] skewed = pins.Take("skewed");

        // Smoothing keeps the data's mean, and stays within their range.
        Assert.That(even, Has.Length.EqualTo(Draws).And.All.InRange(Even[0], Even[^1]));
        Expect.Mean(even, 0.5);
        Expect.Mean(skewed, Skewed.Average());
        Expect.Mean(even.Select(value => value < 0.25 ? 1.0 : 0), 0.25, bias: 1.0 / Rows);
        Assert.That(Correlation.Spearman(even, skewed), Is.EqualTo(spearman).Within(RankTolerance));
    }

    /// <summary>At degree 2 each link is linear with the slope ⅓, so two links give 1/9.</summary>
    [Test]
    public void InAChainTheEndsDependOnlyThroughTheMiddle()
    {
        Write("rows.csv", Csv.Format("a,b,c", Even, Skewed, Even));
        CsvRow[] rows = Run($"{Sample} --columns a,b,c --degree 2 --conditional-independence").Rows;
        Assert.That(
            Correlation.Spearman(rows.Column("a"), rows.Column("c")),
            Is.EqualTo(1 / 9.0).Within(RankTolerance)
        );
    }

    [Test]
    public void AParametricMarginHasItsLawAndKeepsTheOrderOfTheRanks()
    {
        Pins pins = PinColumns(
            Run($"{Sample} --columns even,skewed --marginal 'skewed=lognormal(mu=2, sigma=0.25)'").Output
        );
        double[] logs = Array.ConvertAll(pins.Take("skewed"), Math.Log);
        Expect.Mean(logs, 2);
        Expect.Mean(logs.Select(log => Math.Pow(log - 2, 2)), 0.25 * 0.25);
        Assert.That(Correlation.Spearman(pins.Take("even"), logs), Is.EqualTo(199 / 201.0).Within(RankTolerance));
    }

    [TestCase("--axial angle", 180)]
    [TestCase("--circular angle", 360)]
    [TestCase("--circular angle --marginal angle=vonmises", 360)]
    public void AnglesStayInTheirPeriodAndKeepTheirOrder(string options, double period)
    {
        Pins pins = PinColumns(Run($"{Sample} --columns even,angle {options}").Output);
        double[] angles = pins.Take("angle");
        Assert.That(angles, Is.All.InRange(0, period));

        // Smoothing carries a few angles across the gap between the two ends of the data, so medians serve.
        double[] unwrapped = Array.ConvertAll(angles, angle => Math.IEEERemainder(angle, period));
        double[] inLowestTenth =
        [
            .. unwrapped.Zip(pins.Take("even")).Where(row => row.Second < 0.1).Select(row => row.First),
        ];
        Assert.That(unwrapped.Median(), Is.EqualTo(Angles.Median()).Within(2));
        Assert.That(inLowestTenth.Median(), Is.EqualTo(Angles[..(Rows / 10)].Median()).Within(4));
    }

    [TestCase("")]
    [TestCase("--marginal skewed=lognormal --marginal even=uniform")]
    public void GivenValuesRepeatInTurnAndFixTheRankOfTheOthers(string options)
    {
        Write("given.csv", Csv.Format("skewed", [Skewed[40], Skewed[150]]));
        Pins pins = PinColumns(Run($"{Sample} --columns even,skewed --given given.csv {options}").Output);
        pins.Check("skewed", Data.Many(Draws, row => Skewed[row % 2 == 0 ? 40 : 150]));

        // Smoothing moves a rank by about one row.
        double[][] turns = [.. pins.Take("even").Chunk(2)];
        Expect.Mean(turns.Select(turn => turn[0]), Even[40], bias: 1.0 / Rows);
        Expect.Mean(turns.Select(turn => turn[1]), Even[150], bias: 1.0 / Rows);
    }

    [Test]
    public void BoundsLetAColumnReachHalfWayToThem()
    {
        Write("few.csv", "a\n10\n11\n12\n13\n14\n");
        double[] values = Run("geostat sample --data few.csv --columns a --bounds a=0:30 --count 20000")
            .Rows.Column("a");
        Assert.That(values.Min(), Is.InRange(5, 5.1));
        Assert.That(values.Max(), Is.InRange(21.9, 22));
    }

    [Test]
    public void AVineTakesGivenColumnsOnlyIfTheyAreNeighbors()
    {
        const string Given = $"{Sample} --columns even,skewed,angle --given given.csv";
        Write("given.csv", Csv.Format("even,angle", [Even[40]], [Angles[40]]));
        Assert.That(Run(Given).Rows, Has.Length.EqualTo(Draws));
        Refused($"{Given} --vine", "next to each other");
    }

    /// <summary>A given Gaussian copula has Spearman's rho (6 / π) asin(ρ / 2), whatever the data have.</summary>
    [Test]
    public void AGivenCopulaReplacesTheDatas()
    {
        CsvRow[] rows = Run($"{Sample} --columns even,skewed --copula 'gaussian(rho=0.6, rotation=90)'").Rows;
        double spearman = Correlation.Spearman(rows.Column("even"), rows.Column("skewed"));
        Assert.That(spearman, Is.EqualTo(-6 / Math.PI * Math.Asin(0.3)).Within(RankTolerance));
        Refused($"{Sample} --columns even,skewed --copula frank --degree 5", "Only a Bernstein copula has a degree");
    }

    /// <summary>Along the diagonal, a Gaussian copula has the log-density ρ g² / (1 + ρ) − ½ ln(1 − ρ²).</summary>
    [Test]
    public void CopulasAreListedByTheirHeldOutLikelihood()
    {
        Pins pins = PinColumns(
            Run("geostat sample --data rows.csv --columns even,skewed --copula 'gaussian(rho=0.6)' --copulas").Output
        );
        double[] scores = pins.Take("held_out_log_likelihood");
        double expected = Even.Average(rank =>
            0.6 * Math.Pow(Textbook.PhiInverse(rank), 2) / 1.6 - 0.5 * Math.Log(1 - 0.36)
        );
        pins.CheckText("pair", "even and skewed", "even and skewed");
        Assert.That(
            pins.TakeText("copula").Select(text => text.Split('=')[0]),
            Is.EqualTo(new[] { "bernstein(degree", "gaussian(rho" })
        );
        Assert.That(scores[1], Is.EqualTo(expected).Within(1e-8));
        Assert.That(scores[0], Is.GreaterThan(expected));
    }
}
