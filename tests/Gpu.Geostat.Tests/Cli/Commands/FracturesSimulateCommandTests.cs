namespace Gpu.Geostat.Tests.Cli.Commands;

public class FracturesSimulateCommandTests : CommandTest
{
    private const int Runs = 200;
    private const string Simulate = "geostat fractures simulate --window 100,50,120,60 --realizations 200";
    private const double Area = 200;

    /// <summary>
    /// Sticks of length 2 at 30° reach a window of 20 by 10 from this much more area: 20 × 2 cos 30° + 10 × 2 sin 30°.
    /// </summary>
    private static readonly double Rim = 20 * Math.Sqrt(3) + 10;

    [Test]
    public void EachRowIsAStickOfTheGivenShapeClippedToTheWindow()
    {
        Pins pins = PinColumns(Run($"{Simulate} --azimuth 30 --length 2 --intensity 0.1").Output);
        double[] lengths = pins.Take("length");
        double[] x0 = pins.Take("x0");
        double[] y0 = pins.Take("y0");
        pins.Check("x1", x0.Zip(lengths, (x, length) => x + length / 2));
        pins.Check("y1", y0.Zip(lengths, (y, length) => y + length * Math.Sqrt(3) / 2));
        pins.Check("azimuth", lengths.Select(_ => 30.0), within: 1e-7);

        Assert.That(lengths.Max(), Is.EqualTo(2).Within(1e-9));
        Assert.That(x0, Is.All.InRange(100 - 1e-9, 120));
        Assert.That(y0, Is.All.InRange(50 - 1e-9, 60));
        Expect.Mean(CountsOf(pins.Take("realization")), 0.1 * (Area + Rim));
    }

    [TestCase("--intensity 0.1", 0.2)]
    [TestCase("--p21 0.3", 0.3)]
    [TestCase("--p21 0.3 --clusters 5,1", 0.3)]
    [TestCase("--p21 0.3 --cox 'spherical(sill=0.5, range=5)'", 0.3)]
    public void TheTraceLengthPerAreaIsTheIntensityTimesTheLength(string options, double p21) =>
        Expect.Mean(
            Networks($"{Simulate} --length 2 {options}").Select(rows => rows.Column("length").Sum() / Area),
            p21
        );

    [Test]
    public void ARasterSharesOutTheIntensity()
    {
        // Sticks that run north stay in their own column of the raster, which reaches beyond the window.
        Write("halves.asc", "ncols 2\nnrows 2\nxllcorner 100\nyllcorner 45\ncellsize 10\n1 3\n1 3\n");
        CsvRow[][] networks = Networks(
            $"{Simulate} --azimuth 0 --length 2 --intensity 0.2 --intensity-raster halves.asc"
        );
        Expect.Mean(
            networks.Select(rows => rows.Where(row => row.Number("x0") > 110).Column("length").Sum() / 100),
            0.3 * 2
        );
    }

    [Test]
    public void LikeAMapTheyHaveItsIntensityAndAttributesAndKnownTracesCountTowardIt()
    {
        // Each aperture is a tenth of its length, and the known trace is 5 long.
        double[] lengths = Data.Many(40, trace => 1 + trace / 40.0);
        double[] xs = Data.Many(40, trace => 102 + 0.4 * trace);
        double[] apertures = Array.ConvertAll(lengths, length => length / 10);
        Write(
            "map.csv",
            Csv.Format(
                "x,y,azimuth,length,aperture",
                xs,
                Data.Many(40, _ => 55.0),
                Data.Many(40, trace => trace * 37.0 % 180),
                lengths,
                apertures
            )
        );
        Write("known.csv", "x0,y0,x1,y1,aperture\n101,51,105,54,9\n");

        CsvRow[][] networks = Networks($"{Simulate} --data map.csv --known known.csv --planar");
        Expect.Mean(networks.Select(rows => rows.Column("length").Sum()), lengths.Sum());
        Assert.That(networks.Select(rows => rows[0].Number("aperture")), Is.All.EqualTo(9));
        Assert.That(networks.SelectMany(rows => rows.Skip(1)).Column("aperture"), Is.All.InRange(0.1, 0.2));
    }

    [Test]
    public void TheSummaryAndTheDensityAreThoseOfTheNetworksWritten()
    {
        Run($"{Simulate} --length 6 --count 30 --out all.csv --summary summary.csv --density p21.csv --cell 10");
        double p21 = Csv.Parse(Read("all.csv")).Column("length").Sum() / Runs / Area;
        Assert.That(Csv.Parse(Read("p21.csv")).Column("p21").Average(), Is.EqualTo(p21).Within(1e-9));

        // What describe gives is itself checked by hand.
        Pins described = Pins.OfNames(Run("geostat fractures describe --data all.csv --window 100,50,120,60").Output);
        Pins summary = PinNames(Read("summary.csv"));
        foreach (string name in described.Names)
            summary.Check(name, described.Take(name), within: 1e-6);
        summary.Check("count", 30);
        summary.Check("p21", p21);
    }

    [Test]
    public void DiscsFillTheWindowAndARimAsWideAsTheirRadius()
    {
        Pins pins = PinColumns(Run($"{Simulate} --disc-radius 1.5 --intensity 0.1").Output);
        Assert.That(pins.Take("radius"), Is.All.EqualTo(1.5));
        Expect.Mean(pins.Take("x"), 110);
        Expect.Mean(pins.Take("y"), 55);
        Expect.Mean(CountsOf(pins.Take("realization")), 0.1 * (Area + 60 * 1.5 + Math.PI * 1.5 * 1.5));
    }

    [Test]
    public void ConditionsAreHonoredByEveryRealization()
    {
        Write("points.csv", "x,y,hit\n105,55,1\n115,52,0\n");
        CsvRow[][] runs = Networks($"{Simulate} --disc-radius 1.5 --intensity 0.1 --conditions points.csv");
        static bool Covers(CsvRow[] discs, double x, double y) =>
            discs.Any(disc => double.Hypot(disc.Number("x") - x, disc.Number("y") - y) <= 1.5);
        Assert.That(runs.Select(discs => Covers(discs, 105, 55)), Is.All.True);
        Assert.That(runs.Select(discs => Covers(discs, 115, 52)), Is.All.False);
    }

    private static double[] CountsOf(double[] realizations) =>
        Data.Many(Runs, run => (double)realizations.Count(number => number == run));

    private CsvRow[][] Networks(string command)
    {
        ILookup<double, CsvRow> byNumber = Run(command).Rows.ToLookup(row => row.Number("realization"));
        return Data.Many(Runs, run => byNumber[run].ToArray());
    }
}
