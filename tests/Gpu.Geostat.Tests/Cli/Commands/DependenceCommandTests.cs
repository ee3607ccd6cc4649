using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class DependenceCommandTests : SurveyTest
{
    private const int Classes = 3;
    private const int Simulations = 1999;

    /// <summary>A tolerance of 90° takes every pair, and still gives the columns of a direction.</summary>
    private const string Dependence =
        $"geostat dependence {Survey.Options} --lag 20 --cutoff 40 --classes 3 --azimuth 10 --tolerance 90";

    private const string Model = $"--model '{TextbookKriging.StandardModel}'";

    private static readonly SitePair[][] Observed = RankPairsOf([.. Survey.Sites.Select(site => site.Value)]);

    [Test]
    public void EveryColumnMatchesItsDefinition()
    {
        Pins pins = PinColumns(Run($"{Dependence} {Model} --simulations {Simulations}").Output);
        pins.Check("pairs", Observed.Select(pairs => (double)pairs.Length));
        pins.Check("distance", Observed.Select(Survey.MeanDistance));
        pins.Check("spearman", Observed.Select(SpearmanOf));
        pins.Check("asymmetry", Observed.Select(AsymmetryOf));
        pins.Check("azimuth", [10, 10]);
        pins.Check("dip", [0, 0]);
        pins.Check("model_spearman", Observed.Select(pairs => Textbook.GaussianSpearman(CorrelationIn(pairs))));
        pins.Check("model_asymmetry", [0, 0]);

        SitePair[][][] simulated = SimulateRankPairs();
        CheckTest(pins, "cramer_von_mises", gaps => gaps.Average(gap => gap * gap), simulated);
        CheckTest(pins, "kolmogorov_smirnov", gaps => gaps.Max(Math.Abs), simulated);
        foreach ((int lag, double actual) in pins.Take("p_asymmetry").Index())
        {
            // A Gaussian field's asymmetry has the mean 0. Both shares come from a simulation.
            double observed = Math.Abs(SkewnessOf(Observed[lag]));
            double p = simulated.Share(field => Math.Abs(SkewnessOf(field[lag])) >= observed);
            Assert.That(actual, Is.EqualTo(p).Within(Math.Sqrt(2) * Expect.BinomialTolerance(p, Simulations)));
        }
    }

    /// <summary>The data are one of n + 1 fields, and the p-value is the share of them that lie as far out.</summary>
    [Test]
    public void APValueIsAShareOfTheSimulationsAndTheData()
    {
        CsvRow[] rows = Run($"{Dependence} {Model} --simulations 6").Rows;
        double[] counts = [.. rows.Select(row => 7 * row.Number("p_cramer_von_mises"))];
        Assert.That(counts, Is.EqualTo(counts.Select(count => Math.Round(count))).Within(1e-4));
        Assert.That(counts, Is.All.InRange(1 - 1e-4, 7 + 1e-4));
    }

    [Test]
    public void TheDensityIsEachCellsShareOfThePairsOverItsArea()
    {
        Run($"{Dependence} --density cells.csv");
        var cells = (
            from pairs in Observed
            from v in Enumerable.Range(0, Classes)
            from u in Enumerable.Range(0, Classes)
            select (pairs, u, v)
        ).ToArray();

        Pins pins = PinColumns(Read("cells.csv"));
        pins.Check("distance", cells.Select(cell => Survey.MeanDistance(cell.pairs)));
        pins.Check("u", cells.Select(cell => (cell.u + 0.5) / Classes));
        pins.Check("v", cells.Select(cell => (cell.v + 0.5) / Classes));
        pins.Check("density", cells.Select(cell => MassesOf(cell.pairs)[cell.u, cell.v] * Classes * Classes));
        pins.Check("azimuth", cells.Select(_ => 10.0));
        pins.Check("dip", cells.Select(_ => 0.0));
    }

    /// <summary>Under v(m=0) the rank is 2 Φ(|G|) − 1. Flipping it changes the sign of the asymmetry alone.</summary>
    [TestCase("", 1)]
    [TestCase("--flip", -1)]
    public void AVCopulasRankMomentsMatchQuadrature(string flip, int sign)
    {
        CsvRow first = Run($"{Dependence} {Model} --copula 'v(m=0, k=1, alpha=1)' {flip} --simulations 1").Rows[0];
        double rho = CorrelationIn(Observed[0]);
        double spread = Math.Sqrt(1 - rho * rho);
        static double Centered(double g) => 2 * Textbook.Phi(Math.Abs(g)) - 1.5;
        double MeanOf(Func<double, double, double> term)
        {
            double GivenFirst(double g) =>
                Textbook.Expectation(e => term(Centered(g), Centered(rho * g + spread * e)), corner: -rho * g / spread);
            return Textbook.Expectation(GivenFirst);
        }

        Assert.That(first.Number("model_spearman"), Is.EqualTo(12 * MeanOf((u, v) => u * v)).Within(1e-4));
        Assert.That(
            first.Number("model_asymmetry"),
            Is.EqualTo(sign * MeanOf((u, v) => Math.Pow(u + v, 3))).Within(1e-4)
        );
    }

    [Test]
    public void ATrendIsTakenOutBeforeRanking([Values("", Model + " --marginal normal --simulations 1")] string model)
    {
        double[] depths = [.. Survey.Sites.Select(site => site.Depth)];
        double[] values = [.. Survey.Sites.Select(site => site.Value)];
        double slope = depths.Covariance(values) / depths.Variance();
        SitePair[][] ofResiduals = RankPairsOf([.. values.Zip(depths, (value, depth) => value - slope * depth)]);
        CsvRow[] rows = Run($"{Dependence} --trend w {model}").Rows;
        Assert.That(rows.Column("spearman"), Is.EqualTo(ofResiduals.Select(SpearmanOf)).Within(1e-9));
    }

    /// <summary>The lag classes, where each end of a pair has the rank of its value among all ends of its class.</summary>
    private static SitePair[][] RankPairsOf(double[] values)
    {
        static SitePair[] Ranked(SitePair[] pairs)
        {
            double[] ranks = pairs.SelectMany(pair => new[] { pair.Tail.Value, pair.Head.Value }).Ranks();
            Site WithRank(Site site, int end) => site with { Value = (ranks[end] - 0.5) / ranks.Length };
            return
            [
                .. pairs.Select((pair, i) => new SitePair(WithRank(pair.Tail, 2 * i), WithRank(pair.Head, 2 * i + 1))),
            ];
        }

        Site[] sites = [.. Survey.Sites.Zip(values, (site, value) => site with { Value = value })];
        return Array.ConvertAll(Survey.Classes(Survey.PairsOf(sites), width: 20, cutoff: 40), Ranked);
    }

    /// <summary>Pearson's correlation, with each pair in both orders.</summary>
    private static double SpearmanOf(SitePair[] pairs)
    {
        double[] tails = [.. pairs.Select(pair => pair.Tail.Value)];
        double[] heads = [.. pairs.Select(pair => pair.Head.Value)];
        return Correlation.Pearson([.. tails, .. heads], [.. heads, .. tails]);
    }

    private static double SkewnessOf(SitePair[] pairs) =>
        AsymmetryOf(pairs) / Math.Pow((1 + SpearmanOf(pairs)) / 6, 1.5);

    private static double AsymmetryOf(SitePair[] pairs) =>
        pairs.Average(pair => Math.Pow(pair.Tail.Value + pair.Head.Value - 1, 3));

    private static double CorrelationIn(SitePair[] pairs) => TextbookKriging.Correlation(Survey.MeanDistance(pairs));

    /// <summary>The share of the pairs, taken both ways, in each cell of rank classes.</summary>
    private static Matrix<double> MassesOf(SitePair[] pairs)
    {
        Matrix<double> counts = Matrix<double>.Build.Dense(Classes, Classes);
        foreach (SitePair pair in pairs)
            counts[(int)(pair.Tail.Value * Classes), (int)(pair.Head.Value * Classes)]++;
        return (counts + counts.Transpose()) / (2 * pairs.Length);
    }

    /// <summary>
    /// The checkerboard copula of the cells, whose margins are uniform, at the upper corner of each cell.
    /// </summary>
    private static Matrix<double> CheckerboardCdf(SitePair[] pairs)
    {
        Matrix<double> masses = MassesOf(pairs);
        Vector<double> margin = masses.RowSums();
        double ShareBelow(int corner, int rankClass) =>
            Math.Clamp((LevelOf(corner) - margin.Take(rankClass).Sum()) / margin[rankClass], 0, 1);

        Matrix<double> shares = Matrix<double>.Build.Dense(Classes, Classes, ShareBelow);
        return shares * masses * shares.Transpose();
    }

    private static double LevelOf(int corner) => (corner + 1.0) / Classes;

    private static SitePair[][][] SimulateRankPairs()
    {
        Site[] sites = Survey.Sites;
        double Correlation(int i, int j) => TextbookKriging.Correlation(sites[i].DistanceTo(sites[j]));
        Matrix<double> factor = Matrix<double>.Build.Dense(sites.Length, sites.Length, Correlation).Cholesky().Factor;
        var normal = new Normal(new Random(1));
        return Data.Many(Simulations, _ =>
            RankPairsOf([.. factor * Vector<double>.Build.Random(sites.Length, normal)])
        );
    }

    /// <summary>
    /// A distance between the data's copula and the model's, and the share of fields that lie as far.
    /// </summary>
    private static void CheckTest(
        Pins pins,
        string name,
        Func<IEnumerable<double>, double> ofGaps,
        SitePair[][][] simulated
    )
    {
        double[] distances = pins.Take(name);
        double[] pValues = pins.Take($"p_{name}");
        foreach ((int lag, SitePair[] observed) in Observed.Index())
        {
            double rho = CorrelationIn(observed);
            Matrix<double> model = Matrix<double>.Build.Dense(Classes, Classes, (i, j) =>
                Textbook.GaussianCopula(LevelOf(i), LevelOf(j), rho)
            );
            double DistanceOf(SitePair[] pairs) => ofGaps((CheckerboardCdf(pairs) - model).Enumerate());

            // Both shares come from a simulation.
            double distance = DistanceOf(observed);
            double p = simulated.Share(field => DistanceOf(field[lag]) >= distance);
            Assert.That(distances[lag], Is.EqualTo(distance).Within(1e-4).Percent, name);
            Assert.That(
                pValues[lag],
                Is.EqualTo(p).Within(Math.Sqrt(2) * Expect.BinomialTolerance(p, Simulations)),
                $"p_{name}"
            );
        }
    }
}
