using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

/// <summary>
/// Laws, sets, checks and flow of a simulated map, which has two sets and apertures that grow with length.
/// </summary>
public class FracturesFromMapTests : CommandTest
{
    private const string Window = "--window 0,0,100,100";
    private const string Truth =
        "--p21 0.4 --azimuth 'vonmises(mean=30, kappa=20) + vonmises(mean=120, kappa=20)' "
        + "--length 'exponential(mean=15)' "
        + "--aperture 'lognormal(mu=-1, sigma=0.5)' --aperture-copula 'gaussian(rho=0.8)'";

    private CsvRow[] _map = [];

    [SetUp]
    public void SimulateMap()
    {
        Run($"geostat fractures simulate {Window} {Truth} --out map.csv");
        _map = Csv.Parse(Read("map.csv"));
    }

    /// <summary>
    /// An exponential law of mean m gives a trace exp(−x / m) · m^(cut ends − 1), over 1 + m · width / area. In the
    /// square that ratio is (|sin| + |cos|) / 100.
    /// </summary>
    [Test]
    public void TheAicOfTheExponentialLawIsItsCensoredLikelihood()
    {
        Outcome outcome = Run($"geostat fractures describe --data map.csv {Window} --marginals");
        double AicAt(double mean) =>
            2
            - 2
                * _map.Sum(row =>
                {
                    (double sine, double cosine) = double.SinCosPi(row.Number("azimuth") / 180);
                    double exposure = 1 + mean * (Math.Abs(sine) + Math.Abs(cosine)) / 100;
                    return -row.Number("length") / mean + (CutEndsOf(row) - 1) * Math.Log(mean) - Math.Log(exposure);
                });

        double fitted = Csv.Number(
            Regex.Match(outcome.Errors, @"Fitted length: exponential\(mean=(.*)\)").Groups[1].Value
        );
        Assert.That(outcome["length_aic_exponential"], Is.EqualTo(AicAt(fitted)).Within(1e-4));
        Assert.That(new[] { AicAt(0.99 * fitted), AicAt(1.01 * fitted) }, Is.All.GreaterThan(AicAt(fitted)));

        // The gamma and Weibull laws hold the exponential, and pay 2 for their shape.
        Assert.That(
            new[] { outcome["length_aic_gamma"], outcome["length_aic_weibull"] },
            Is.All.AtMost(AicAt(fitted) + 2.001)
        );
        Assert.That(outcome["aperture_aic_lognormal"], Is.LessThan(outcome["aperture_aic_exponential"]));
    }

    [Test]
    public void EachSetIsDescribedAsItsOwnTracesAre([Values("auto", "2", "family")] string sets)
    {
        static bool IsFirst(CsvRow row) => row.Number("azimuth") is < 75 or > 165;
        IEnumerable<string> lines = Read("map.csv")
            .TrimEnd()
            .Split('\n')
            .Skip(1)
            .Zip(_map, (line, row) => $"{line},{(IsFirst(row) ? 1 : 2)}");
        File.WriteAllLines(In("sets.csv"), ["realization,x0,y0,x1,y1,azimuth,length,aperture,family", .. lines]);

        Outcome outcome = Run($"geostat fractures describe --data sets.csv {Window} --sets {sets} --plot sets.png");
        CsvRow[] first = Array.FindAll(_map, IsFirst);
        Assert.That(outcome["set_1_count"], Is.EqualTo(first.Length));
        Assert.That(outcome["set_2_count"], Is.EqualTo(_map.Length - first.Length));
        Assert.That(outcome["set_1_aperture_mean"], Is.EqualTo(first.Column("aperture").Average()).Within(1e-9));
        Assert.That(
            outcome["set_1_corrected_length_mean"],
            Is.EqualTo(2 * first.Column("length").Sum() / first.Sum(row => 2 - CutEndsOf(row))).Within(1e-9)
        );
    }

    [Test]
    public void NamedSetsComeBackByNameInATableAndByNumberInGis()
    {
        IEnumerable<string> lines = _map.Select(row =>
            $"{row["x0"]},{row["y0"]},{row["x1"]},{row["y1"]},{(row.Number("azimuth") < 75 ? "NE joints" : "dykes")}"
        );
        File.WriteAllLines(In("named.csv"), ["x0,y0,x1,y1,kind", .. lines]);
        Write("known.csv", "x0,y0,x1,y1\n10,10,20,60\n");
        const string Simulate = $"geostat fractures simulate --data named.csv {Window} --sets kind --known known.csv";

        CsvRow[] rows = Run(Simulate).Rows;
        Assert.That(rows[0]["set"], Is.EqualTo("known"));
        Assert.That(rows.Where(row => row["set"] == "NE joints").Column("azimuth").Median(), Is.EqualTo(30).Within(3));
        Assert.That(rows.Where(row => row["set"] == "dykes").Column("azimuth").Median(), Is.EqualTo(120).Within(3));
        Assert.That(Run($"{Simulate} --out n.geojson").Errors, Does.Contain("1 dykes, 2 NE joints"));
    }

    [Test]
    public void TheCheckHoldsTheMapsNumbersBesideThoseOfTheNetworksWritten()
    {
        Run(
            $"geostat fractures simulate --data map.csv {Window} --min-length 2 --realizations 21 --out all.csv "
                + $"--check check.csv --plot check.png"
        );
        CsvRow[][] runs =
        [
            .. Csv.Parse(Read("all.csv")).GroupBy(row => row["realization"]).Select(rows => rows.ToArray()),
        ];
        static double RankCell(CsvRow[] rows)
        {
            double[] azimuths = rows.Column("azimuth").Ranks();
            double[] lengths = rows.Column("length").Ranks();
            return azimuths
                .Zip(lengths)
                .Share(ranks => ranks.First - 0.5 < rows.Length / 4.0 && ranks.Second - 0.5 >= 0.75 * rows.Length);
        }
        Dictionary<string, Func<CsvRow[], double>> statistics = new()
        {
            ["count"] = rows => rows.Length,
            ["length_q0.9"] = rows => rows.Column("length").QuantileCustom(0.9, QuantileDefinition.R7),
            ["aperture_length_spearman"] = rows => Correlation.Spearman(rows.Column("aperture"), rows.Column("length")),
            ["rose_15_30"] = rows => rows.Column("azimuth").Share(azimuth => azimuth is >= 15 and < 30),
            ["ranks_azimuth1_length4"] = RankCell,
        };

        IEnumerable<string> lines = Read("check.csv")
            .Split('\n')
            .Where((line, index) => index == 0 || statistics.ContainsKey(line.Split(',')[0]));
        Pins pins = PinColumns(string.Join('\n', lines));
        static CsvRow[] AsMapped(CsvRow[] rows) => Array.FindAll(rows, row => row.Number("length") >= 2);
        double[] ofMap = [.. statistics.Values.Select(statistic => statistic(AsMapped(_map)))];
        double[][] simulated =
        [
            .. statistics.Values.Select(statistic => runs.Select(AsMapped).Select(statistic).ToArray()),
        ];
        pins.CheckText("name", statistics.Keys);
        pins.Check("map", ofMap);
        pins.Check("mean", simulated.Select(values => values.Mean()));
        pins.Check("sd", simulated.Select(values => values.StandardDeviation()));
        foreach (int percent in new[] { 10, 50, 90 })
        {
            pins.Check(
                $"p{percent}",
                simulated.Select(values => values.QuantileCustom(percent / 100.0, QuantileDefinition.R7))
            );
        }
        pins.Check(
            "share_below",
            simulated.Zip(ofMap, (values, own) => values.Average(value => (1 + Math.Sign(own - value)) / 2.0))
        );
    }

    [Test]
    public void TheFlowOfTheRealizationsIsThatOfTheNetworksWritten()
    {
        const string Options = $"{Window} --aperture-scale 0.001";
        Run(
            $"geostat fractures simulate --data map.csv {Options} --length weibull --aperture lognormal --copula "
                + $"gaussian --realizations 5 --out all.csv --flow flow.csv"
        );
        Pins solved = Pins.OfNames(Run($"geostat fractures flow --data all.csv {Options}").Output);
        Pins simulated = Pins.OfNames(Read("flow.csv"));
        Assert.That(simulated.Take("permeability_x")[0], Is.Positive);
        foreach (string name in solved.Names.Where(name => name != "imbalance"))
            Assert.That(simulated.Take(name), Is.EqualTo(solved.Take(name)).Within(1e-7).Percent, name);
    }

    /// <summary>
    /// With 3,000 traces in a window far longer than they are, the ranks are nearly those of the copulas.
    /// </summary>
    [TestCase("", 1)]
    [TestCase("--independent", 0)]
    public void CopulasJoinAzimuthLengthAndApertureWithoutData(string options, double strength)
    {
        CsvRow[] rows = Run(
            "geostat fractures simulate --window 0,0,1e5,1e5 --count 3000 --length 'weibull(shape=2, scale=3)' "
                + "--copula 'gaussian(rho=-0.5)' "
                + $"--aperture 'powerlaw(exponent=2, min=1, max=9)' --aperture-copula 'gaussian(rho=0.8)' {options}"
        ).Rows;
        double tolerance = Expect.StandardErrors / Math.Sqrt(rows.Length);
        double Spearman(string other) => Correlation.Spearman(rows.Column("length"), rows.Column(other));
        Assert.That(Spearman("azimuth"), Is.EqualTo(strength * 6 / Math.PI * Math.Asin(-0.25)).Within(tolerance));
        Assert.That(Spearman("aperture"), Is.EqualTo(strength * 6 / Math.PI * Math.Asin(0.4)).Within(tolerance));
        Expect.Mean(rows.Column("length"), 1.5 * Math.Sqrt(Math.PI));
        Expect.Mean(rows.Column("aperture"), Math.Log(9) / (1 - 1 / 9.0));
    }

    [Test]
    public void OptionsThatCannotWorkAreRefused()
    {
        const string Simulate = $"geostat fractures simulate {Window} --p21 0.1";
        Refused($"{Simulate} --length 'powerlaw(exponent=1.9, min=1)'", "no finite mean", "max=");
        Refused($"{Simulate} --length 5 --check c.csv", "--check needs a map");
        Refused($"{Simulate} --length 5 --flow f.csv", "Give --aperture");
        Refused($"{Simulate} --data map.csv --aperture-copula 'frank(theta=2)'", "apertures that the data lack");
    }

    private static int CutEndsOf(CsvRow row) =>
        Enumerable
            .Range(0, 2)
            .Count(end => Math.Max(Math.Abs(row.Number($"x{end}") - 50), Math.Abs(row.Number($"y{end}") - 50)) > 49.99);
}
