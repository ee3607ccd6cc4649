namespace Gpu.Geostat.Tests.Cli.Commands;

public class VariogramCommandTests : SurveyTest
{
    private const string Variogram = $"geostat variogram {Survey.Options}";

    private static readonly SitePair[] Pairs = Survey.PairsOf(Survey.Sites);

    [Test]
    public void ByDefaultItHasFifteenClassesUpToAThirdOfTheDiagonal()
    {
        static double Extent(Func<Site, double> axis) => Survey.Sites.Max(axis) - Survey.Sites.Min(axis);

        double cutoff = double.Hypot(Extent(site => site.X), Extent(site => site.Y)) / 3;
        SitePair[][] classes = Survey.Classes(Pairs, cutoff / 15, cutoff);
        Pins pins = PinColumns(Run(Variogram).Output);
        CheckPairs(pins, classes);
        pins.Check("gamma", classes.Select(Survey.Semivariance));
    }

    [Test]
    public void DirectionsAndEstimatorsMatchTheirDefinitions()
    {
        static SitePair[][] Toward(double azimuth) =>
            Survey.Classes(Pairs.Where(pair => RunsToward(pair, azimuth)), width: 15, cutoff: 60);

        const string Directions = "--azimuth 30,110 --dip 0 --tolerance 35 --bandwidth 18";
        Pins pins = PinColumns(
            Run($"{Variogram} --lag 15 --cutoff 60 {Directions} --estimator classical,cressie").Output
        );

        // The rows go by estimator, then by direction, then by distance.
        SitePair[][] classes = [.. Toward(30), .. Toward(110)];
        double[] azimuths = [.. Toward(30).Select(_ => 30.0), .. Toward(110).Select(_ => 110.0)];
        CheckPairs(pins, [.. classes, .. classes]);
        pins.Check("gamma", [.. classes.Select(Survey.Semivariance), .. classes.Select(CressieHawkins)]);
        pins.Check("azimuth", [.. azimuths, .. azimuths]);
        pins.Check("dip", new double[2 * classes.Length]);
        pins.CheckText("estimator", [.. classes.Select(_ => "classical"), .. classes.Select(_ => "cressie")]);
    }

    /// <summary>
    /// Weighting keeps the odds ratio of the pairs' 2 × 2 table, and gives it the declustered margins. Then γ = p −
    /// P(both low).
    /// </summary>
    [Test]
    public void WeightedEstimatorsOfTwoValuesMatchTheirClosedForm([Values("cdf", "pdf")] string estimator)
    {
        // The last sample is repeated, and so shares its weight.
        Site[] lone = Array.ConvertAll(Survey.Sites, site => site with { Value = site.Value > 30 ? 1 : 0 });
        Site[] sites = [.. lone, lone[^1]];
        Write("two.csv", Survey.TextOf(sites));
        double low = lone.Share(site => site.Value == 0);

        double Gamma(SitePair[] pairs)
        {
            double WithSum(int sum) => pairs.Count(pair => pair.Tail.Value + pair.Head.Value == sum);
            double oddsRatio = WithSum(0) * WithSum(2) / Math.Pow(WithSum(1) / 2, 2);
            return low - Textbook.BothBelow(low, oddsRatio);
        }

        SitePair[][] classes = Survey.Classes(Survey.PairsOf(sites), width: 20, cutoff: 60);
        Pins pins = PinColumns(
            Run(
                "geostat variogram --data two.csv --value v --lag 20 --cutoff 60 --decluster-cell 0.01 "
                    + $"--estimator {estimator}"
            ).Output
        );
        CheckPairs(pins, classes);
        pins.Check("gamma", classes.Select(Gamma), within: 1e-6);
    }

    [Test]
    public void TheMapHasEachPairInTheCellOfItsLagAndInTheOppositeOne()
    {
        const double Width = 12;
        static (double Dy, double Dx) CellOf(SitePair pair) =>
            (Width * Math.Round(pair.Dy / Width), Width * Math.Round(pair.Dx / Width));

        // In the central cell the two senses are one.
        SitePair[] within = Array.FindAll(Pairs, pair => pair.Distance <= 36);
        IEnumerable<SitePair> reversed = within
            .Where(pair => CellOf(pair) != (0, 0))
            .Select(pair => new SitePair(pair.Head, pair.Tail));
        var cells = within.Concat(reversed).GroupBy(CellOf).OrderBy(cell => cell.Key).ToArray();
        SitePair[][] members = Array.ConvertAll(cells, cell => cell.ToArray());

        Pins pins = PinColumns(Run($"{Variogram} --map --lag 12 --cutoff 36").Output);
        CheckPairs(pins, members);
        pins.Check("gamma", members.Select(Survey.Semivariance));
        pins.Check("dx", cells.Select(cell => cell.Key.Dx));
        pins.Check("dy", cells.Select(cell => cell.Key.Dy));
    }

    /// <summary>A .npy file has its spacing in its record, or from --cell.</summary>
    [TestCase("f.npy", "")]
    [TestCase("f.npy", "--cell 2,3 --model nugget")]
    [TestCase("f.tif", "")]
    public void AGridsVariogramIsThatOfItsNodes(string file, string options)
    {
        const string Simulate = "geostat simulate --model 'exponential(range=9)' --grid 7x5 --cell 2,3";
        Site[] nodes = Array.ConvertAll(Run(Simulate).Rows, row => new Site(
            row.Number("x"),
            row.Number("y"),
            row.Number("realization_0")
        ));
        Run($"{Simulate} --out {file}");
        if (options.Length > 0)
            File.Move(In("f.npy.run.json"), In("lost.json"));

        SitePair[][] classes = Survey.Classes(Survey.PairsOf(nodes), width: 2.2, cutoff: 8.8);
        Pins pins = PinColumns(Run($"geostat variogram --data {file} --lag 2.2 --cutoff 8.8 {options}").Output);
        CheckPairs(pins, classes);
        pins.Check("gamma", classes.Select(Survey.Semivariance), within: 1e-6);
    }

    private static void CheckPairs(Pins pins, SitePair[][] classes)
    {
        pins.Check("pairs", classes.Select(pairs => (double)pairs.Length));
        pins.Check("distance", classes.Select(Survey.MeanDistance));
    }

    /// <summary>Within 35° of a line, and within 18 units of it.</summary>
    private static bool RunsToward(SitePair pair, double azimuth)
    {
        double across = Math.Abs(pair.Dx * double.CosPi(azimuth / 180) - pair.Dy * double.SinPi(azimuth / 180));
        return across <= 18 && across <= pair.Distance * double.SinPi(35 / 180.0);
    }

    private static double CressieHawkins(SitePair[] pairs)
    {
        double meanRoot = pairs.Average(pair => Math.Sqrt(Math.Abs(pair.Difference)));
        return Math.Pow(meanRoot, 4) / (2 * (0.457 + 0.494 / pairs.Length));
    }
}
