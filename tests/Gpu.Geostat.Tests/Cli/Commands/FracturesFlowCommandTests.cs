using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

/// <summary>A window of 20 by 10, with apertures in millimeters.</summary>
/// <remarks>
/// Along y = 5, an aperture of 1 up to x = 8 is followed by one of 2. A plate of 3 crosses it at x = 14, from side to
/// side.
/// </remarks>
public class FracturesFlowCommandTests : CommandTest
{
    private const string Flow = "geostat fractures flow --window 0,0,20,10 --aperture-scale 0.001 --planar";
    private const string Rows = "0,5,8,5,1\n8,5,20,5,2\n14,0,14,10,3\n";

    /// <summary>Under a unit gradient, the pressure falls by 20 along x.</summary>
    private const double AlongX = 20 / (12 * 8 / 1e-9 + 12 * 12 / 8e-9);
    private const double AlongY = 27e-9 / 12;

    [SetUp]
    public void WriteMap() => Write("map.csv", "x0,y0,x1,y1,width\n" + Rows);

    [Test]
    public void EveryNumberMatchesTheNetworkWorkedByHand()
    {
        Outcome outcome = Run(
            $"{Flow} --data map.csv --aperture width --segments s.csv --permeabilities k.csv --plot f.png"
        );
        Pins statistics = PinNames(outcome.Output);
        Pins rows = PinColumns(Read("k.csv"));
        (string Name, double Value)[] expected =
        [
            ("permeability_x", AlongX / 10),
            ("permeability_y", AlongY / 20),
            ("flowing_share_x", 20 / 30.0),
            ("flowing_share_y", 10 / 30.0),
        ];
        foreach ((string name, double value) in expected)
        {
            rows.Check(name, value, within: 1e-12 * value);
            foreach (string suffix in new[] { "", "_p10", "_p50", "_p90" })
                statistics.Check(name + suffix, value, within: 1e-12 * value);
        }
        rows.Check("realization", 0);
        statistics.Check("realizations", 1);
        statistics.Check("imbalance", 0, within: 1e-14);
        Assert.That(outcome.Errors, Does.Not.Contain("warning"));

        Pins segments = PinColumns(Read("s.csv"));
        segments.Check("realization", [0, 0, 0, 0, 0]);
        segments.Check("trace", [0, 1, 1, 2, 2]);
        segments.Check("x0", [0, 8, 14, 14, 14]);
        segments.Check("x1", [8, 14, 20, 14, 14]);
        segments.Check("y0", [5, 5, 5, 0, 5]);
        segments.Check("y1", [5, 5, 5, 5, 10]);
        segments.Check("node0", [0, 1, 2, 4, 2]);
        segments.Check("node1", [1, 2, 3, 2, 5]);
        segments.Check("azimuth", [90, 90, 90, 0, 0]);
        segments.Check("length", [8, 6, 6, 5, 5]);
        segments.Check("aperture", [1e-3, 2e-3, 2e-3, 3e-3, 3e-3], within: 1e-15);
        segments.Check("flow_x", [AlongX, AlongX, AlongX, 0, 0], within: 1e-12 * AlongX);
        segments.Check("flow_y", [0, 0, 0, AlongY, AlongY], within: 1e-12 * AlongY);
    }

    /// <summary>Along y only the plate carries flow, so ln(240 k) / 3 is its own normal log-aperture.</summary>
    [Test]
    public void DrawnAperturesGiveTheirPercentiles()
    {
        Outcome outcome = Run(
            $"{Flow} --data map.csv --aperture 'lognormal(mu=0, sigma=0.4)' --realizations 300 --permeabilities k.csv"
        );
        double[] permeabilities = Csv.Parse(Read("k.csv")).Column("permeability_y");
        double[] logs = Array.ConvertAll(permeabilities, k => Math.Log(240e9 * k) / 3);
        Expect.Mean(logs, 0);
        Expect.Mean(logs.Select(log => log * log), 0.16);
        Assert.That(outcome["permeability_y"], Is.EqualTo(permeabilities.Average()).Within(1e-9).Percent);
        foreach (int percent in new[] { 10, 50, 90 })
        {
            double expected = permeabilities.QuantileCustom(percent / 100.0, QuantileDefinition.R7);
            Assert.That(outcome[$"permeability_y_p{percent}"], Is.EqualTo(expected).Within(1e-9).Percent);
        }
    }

    [Test]
    public void ADuplicateTraceDoesNotDoubleTheFlow()
    {
        Write("twice.csv", "x0,y0,x1,y1,Aperture (mm)\n" + Rows + "14,10,14,0,3\n");
        Outcome outcome = Run($"{Flow} --data twice.csv");
        Assert.That(outcome["permeability_y"], Is.EqualTo(AlongY / 20).Within(1e-9).Percent);
        Assert.That(outcome.Errors, Does.Contain("warning: dropped 1 duplicate"));
    }

    [TestCase("--data map.csv", "Give --aperture")]
    [TestCase("--data map.csv --aperture widht", "no column 'widht'")]
    [TestCase("--data map.csv --aperture 0", "aperture")]
    [TestCase("--data map.csv --aperture width --realizations 5", "draws apertures anew")]
    public void AFlowWithNoUsableApertureIsRefused(string options, string phrase) =>
        Refused($"{Flow} {options}", phrase);
}
