using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

/// <summary>Six traces in a window of 20 by 10.</summary>
/// <remarks>
/// The first runs from the west side to (12, 5), the second from (9, 1) across it, and the third from (11, 9) across
/// the second and out through the east side. Together they span the window. The other three touch nothing, though the
/// last two end 0.2 apart.
/// </remarks>
public class FracturesDescribeCommandTests : CommandTest
{
    private const string Describe = "geostat fractures describe --data map.csv --window 0,0,20,10";
    private const double Area = 200;

    private static readonly double[][] Ends =
    [
        [0, 5, 12, 5],
        [9, 1, 13.8, 9],
        [11, 9, 23, 5],
        [2, 1, 5, 2],
        [1, 7, 3, 9],
        [3.2, 9, 7.2, 7],
    ];

    /// <summary>The third trace is cut at (20, 6).</summary>
    private static readonly (double Dx, double Dy)[] Inside = [(12, 0), (4.8, 8), (9, -3), (3, 1), (2, 2), (4, -2)];

    private static readonly double[] Lengths = Array.ConvertAll(Inside, trace => double.Hypot(trace.Dx, trace.Dy));
    private static readonly double[] Azimuths = Array.ConvertAll(Inside, trace =>
        double.RadiansToDegrees(Math.Atan2(trace.Dx, trace.Dy))
    );

    [SetUp]
    public void WriteMap()
    {
        double[][] columns = Data.Many(4, end => Array.ConvertAll(Ends, trace => trace[end]));
        Write("map.csv", Csv.Format("x0,y0,x1,y1,aperture", [.. columns, [1, 2, 3, 4, 5, 9]]));
    }

    [Test]
    public void EveryStatisticMatchesTheMapWorkedByHand()
    {
        Pins pins = PinNames(Run(Describe).Output);
        CheckMeasures(pins);
        pins.Check("spans_x", 1);
        pins.Check("spans_y", 0);
        CheckTrueFractures(pins);

        double p = ExactIndependenceP();
        pins.Check("independence_p", p, within: Expect.BinomialTolerance(p, trials: 999));
    }

    /// <summary>The same map twice has the map's own means.</summary>
    [Test]
    public void RealizationsGiveMeansAndProbabilities()
    {
        string[] lines = Read("map.csv").TrimEnd().Split('\n');
        IEnumerable<string> Numbered(int realization) => lines.Skip(1).Select(line => $"{realization},{line}");
        File.WriteAllLines(In("map.csv"), [$"realization,{lines[0]}", .. Numbered(0), .. Numbered(1)]);

        Pins pins = PinNames(Run(Describe).Output);
        CheckMeasures(pins);
        pins.Check("realizations", 2);
        pins.Check("percolation_probability_x", 1);
        pins.Check("percolation_probability_y", 0);
    }

    [TestCase(0.19, 2, 4)]
    [TestCase(0.21, 3, 3)]
    public void TracesMeetWithinTheSnappingDistance(double snap, int intersections, int clusters)
    {
        Outcome outcome = Run(Invariant($"{Describe} --snap {snap}"));
        Assert.That(outcome["intersections"], Is.EqualTo(intersections));
        Assert.That(outcome["clusters"], Is.EqualTo(clusters));
    }

    [Test]
    public void TheDensityIsEachCellsTraceLengthOverItsArea()
    {
        // East of x = 10 lie 2 of the first trace's 12 units in x, 3.8 of the second's 4.8, and all of the third.
        double east = Lengths[0] * 2 / 12 + Lengths[1] * 3.8 / 4.8 + Lengths[2];
        Run($"{Describe} --density p21.csv --cell 10");
        Pins pins = PinColumns(Read("p21.csv"));
        pins.Check("x", [5, 15]);
        pins.Check("y", [5, 5]);
        pins.Check("p21", [(Lengths.Sum() - east) / 100, east / 100]);
    }

    [Test]
    public void AnOutcropAndNamedEndPointsGiveTheirOwnIntensity()
    {
        // The triangle has the area 50, and holds the stretch from x = 0 to 8.
        Write("area.geojson", """{"type":"Polygon","coordinates":[[[1000,0],[1010,0],[1000,10],[1000,0]]]}""");
        Write("named.csv", "a,b,c,d,width\n990,2,1030,2,7\n");
        Outcome outcome = Run(
            "geostat fractures describe --data named.csv --end-points a,b,c,d --attributes width --area area.geojson"
        );
        Assert.That(outcome["p21"], Is.EqualTo(8 / 50.0).Within(1e-12));
        Assert.That(outcome["width_mean"], Is.EqualTo(7));
    }

    private static void CheckMeasures(Pins pins)
    {
        pins.Check("count", 6);
        pins.Check("area", Area);
        pins.Check("p20", 6 / Area);
        pins.Check("p21", Lengths.Sum() / Area);
        pins.Check("aperture_mean", 4);

        // Ten of the twelve ends lie inside, so they stand for five fractures.
        pins.Check("corrected_p20", 5 / Area);
        pins.Check("corrected_p21", Lengths.Sum() / Area);
        pins.Check("corrected_length_mean", Lengths.Sum() / 5);

        // The first trace ends on the boundary, and the third crosses it.
        pins.Check("cut_by_boundary", 2);
        pins.Check("intersections", 2);
        pins.Check("clusters", 4);
        pins.Check("largest_cluster", 3);

        pins.Check("length_min", Math.Sqrt(8));
        pins.Check("length_median", Lengths.Median());
        pins.Check("length_mean", Lengths.Mean());
        pins.Check("length_max", 12);
        pins.Check("length_sd", Lengths.StandardDeviation());
        pins.Check("length_skewness", Lengths.PopulationSkewness());
        CheckAzimuths(pins);
    }

    /// <summary>With four whole traces, the lengths are exponential, with the mean of the highest likelihood.</summary>
    private static void CheckTrueFractures(Pins pins)
    {
        // The window's width across a trace, over its area.
        double[] widths =
        [
            .. Inside.Zip(Lengths, (trace, length) => (20 * Math.Abs(trace.Dy) + 10 * trace.Dx) / length / Area),
        ];
        double Slope(double mean) =>
            Lengths.Sum() / (mean * mean) - 4 / mean - widths.Sum(width => width / (1 + mean * width));
        double likeliest = MathNet.Numerics.FindRoots.OfFunction(Slope, 1, 100);
        pins.Check("corrected_length_median", likeliest * Math.Log(2), within: 2e-3);
        pins.Check("corrected_length_q0.9", likeliest * Math.Log(10), within: 2e-3);

        // The two cut traces count for less than they would if they were whole, and have the small apertures 1 and 3.
        double[] apertures = [1, 2, 3, 4, 5, 9];
        double MeanWith(double ofCut)
        {
            double[] weights = Data.Many(6, trace =>
                (trace is 0 or 2 ? ofCut : 1) / (1 + Lengths[trace] * widths[trace])
            );
            return apertures.Zip(weights, (aperture, weight) => aperture * weight).Sum() / weights.Sum();
        }
        Assert.That(pins.Take("corrected_aperture_mean").Single(), Is.InRange(MeanWith(ofCut: 1), MeanWith(ofCut: 0)));

        // Six traces have no independent value for these; TrueLengthTests compares them with known copulas.
        Assert.That(pins.Take("corrected_aperture_length_spearman").Single(), Is.InRange(-1, 0));
        Assert.That(pins.Take("corrected_circular_linear_correlation").Single(), Is.InRange(0, 1));
    }

    /// <summary>Axes are doubled, summarized as directions, and halved (Fisher 1993).</summary>
    private static void CheckAzimuths(Pins pins)
    {
        double[] doubled = Array.ConvertAll(Azimuths, azimuth => double.DegreesToRadians(2 * azimuth));
        double resultant = double.Hypot(doubled.Average(Math.Cos), doubled.Average(Math.Sin));
        double mean = Math.Atan2(doubled.Average(Math.Sin), doubled.Average(Math.Cos));
        pins.Check("azimuth_mean", double.RadiansToDegrees(mean) / 2);
        pins.Check("azimuth_sd", double.RadiansToDegrees(Math.Sqrt(-2 * Math.Log(resultant))) / 2);
        pins.Check(
            "azimuth_skewness",
            doubled.Average(angle => Math.Sin(2 * (angle - mean))) / Math.Pow(1 - resultant, 1.5)
        );

        // They lie within 90° of each other, so their median is the plain one.
        pins.Check("azimuth_median", Azimuths.Median());

        // Mardia's (1976) statistic. For six rows its scale is 1 / (1 + 5 cot² 30° + 4 cot⁴ 30°) = 1 / 52.
        double SumOf(Func<double, double> wave) =>
            Lengths.Ranks().Zip(Azimuths.Ranks(), (length, azimuth) => length * wave(azimuth / 3)).Sum();
        pins.Check(
            "circular_linear_correlation",
            (Math.Pow(SumOf(double.CosPi), 2) + Math.Pow(SumOf(double.SinPi), 2)) / 52
        );
    }

    /// <summary>The share of all 720 orders of the lengths whose copula lies as far from independence.</summary>
    private static double ExactIndependenceP()
    {
        static double Distance(double[] ranks)
        {
            double Gap(int row) =>
                ranks.Take(row + 1).Count(rank => rank <= ranks[row]) / 6.0 - (row + 1) * ranks[row] / 36;
            return Enumerable.Range(0, 6).Sum(row => Gap(row) * Gap(row));
        }

        static IEnumerable<double[]> Orders(double[] items) =>
            items.Length == 0
                ?
                [
                    [],
                ]
                : items.SelectMany(first =>
                    Orders([.. items.Except([first])]).Select(rest => rest.Prepend(first).ToArray())
                );

        double[] byAzimuth = [.. Lengths.Ranks().Zip(Azimuths).OrderBy(row => row.Second).Select(row => row.First)];
        return Orders(byAzimuth).Share(order => Distance(order) >= Distance(byAzimuth) - 1e-12);
    }
}
