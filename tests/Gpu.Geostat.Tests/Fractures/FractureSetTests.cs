using Gpu.Geostat.Circular;
using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

[Parallelizable]
public class FractureSetTests
{
    [TestCase("vonmises(mean=178, kappa=8)", 0, new double[] { 178 })]
    [TestCase("vonmises(mean=20, kappa=12, weight=2) + vonmises(mean=110, kappa=20)", 0, new double[] { 20, 110 })]
    [TestCase("vonmises(mean=20, kappa=12, weight=2) + vonmises(mean=110, kappa=20)", 10, new double[] { 20, 110 })]
    [TestCase(
        "vonmises(mean=15, kappa=25) + vonmises(mean=70, kappa=25) + vonmises(mean=135, kappa=25)",
        0,
        new double[] { 15, 70, 135 }
    )]
    public void TheSetsOfAMixtureAreFoundEvenFromRoundedAzimuths(string mixture, double step, double[] means)
    {
        double[] azimuths = VonMises.Parse(mixture, Periodicity.Axial).Sample(300);
        IEnumerable<double[]> lines = azimuths.Select(
            (azimuth, trace) =>
            {
                var line = Segment.Centered(3 * trace, 0, step > 0 ? Math.Round(azimuth / step) * step : azimuth, 2);
                return new[] { line.X0, line.Y0, line.X1, line.Y1 };
            }
        );
        FractureNetwork map = Maps.OfLines(window: null, lines).WithSets();
        Assert.That(map.SetNames, Has.Count.EqualTo(means.Length));

        // A set has 100 traces or more, with a standard deviation of 10° or less.
        var statistics = NetworkSummary.Of(map);
        foreach ((string name, double mean) in map.SetNames.Zip(means))
            Assert.That(statistics.Named($"set_{name}_azimuth_mean"), Is.EqualTo(mean).Within(Expect.StandardErrors));
    }

    /// <summary>The sets have the same azimuths, so only their names tell them apart.</summary>
    [Test]
    public void EachNamedSetKeepsItsOwnIntensityLengthsAndApertures()
    {
        FractureNetwork SetOf(string length, string aperture, double p21) =>
            Maps.Of(new FractureModel("uniform", length).WithAperture(aperture), Maps.Square, p21, realization: 0);
        FractureNetwork faults = SetOf("lognormal(mu=3.3, sigma=0.3)", "5", p21: 0.2);
        FractureNetwork joints = SetOf("exponential(mean=4)", "1", p21: 0.1);
        var map = new FractureNetwork(
            [.. Maps.TracesOf(joints, "joint"), .. Maps.TracesOf(faults, "fault")],
            Maps.Square,
            ["aperture"]
        );
        var model = new FractureModel(map);

        var runs = Data.Many(100, run => NetworkSummary.Of(Maps.Of(model, Maps.Square, map.P21, run)));
        Expect.Mean(runs.Select(run => run.Named("set_fault_p21")), faults.P21);
        Expect.Mean(runs.Select(run => run.Named("set_joint_p21")), joints.P21);
        Assert.That(runs.Select(run => run.Named("set_fault_aperture_mean")), Is.All.EqualTo(5));
        Assert.That(
            runs.Average(run => run.Named("set_joint_length_mean")),
            Is.EqualTo(joints.Lengths.Average()).Within(3).Percent
        );
    }

    [Test]
    public void ASetOfOneTraceIsSimulatedWithAWarning()
    {
        FractureNetwork others = Maps.Of(new FractureModel("uniform", Maps.Lognormal), Maps.Square, p21: 0.2, 0);
        var lone = new FractureTrace([(10, 50), (60, 50)]) { Set = "b" };
        var model = new FractureModel(new FractureNetwork([.. Maps.TracesOf(others, "a"), lone], Maps.Square));
        FractureNetwork network = Maps.Of(model, new Window(0, 0, 500, 500), p21: 0.2, 0);
        Assert.That(network.OfSet(1).Azimuths, Is.Not.Empty.And.All.EqualTo(90).Within(1e-9));
        Expect.Warning(model.TypedNotes, "Set b: 1 trace(s) are too few");
    }

    [TestCase("Veins", 2, "are taken as two sets")]
    [TestCase("veins.", 1, "1 set(s) have only one trace, such as 'veins.'")]
    public void ASetThatLooksLikeASlipOfThePenGetsAWarning(string name, int traces, string phrase) =>
        Expect.Warning(VeinsBeside(name, traces).TypedNotes, phrase);

    [Test]
    public void SetsOfSeveralTracesWithDistinctNamesGetNone() =>
        Assert.That(VeinsBeside("joints", traces: 2).Notes, Is.Empty);

    [Test]
    public void TracesWithNoSetAreRefused() =>
        Expect.Refused(
            () =>
                new FractureNetwork([
                    new FractureTrace([(0, 0), (1, 1)]) { Set = "a" },
                    new FractureTrace([(0, 1), (1, 0)]),
                ]),
            "1 of 2 traces have no set"
        );

    private static FractureNetwork VeinsBeside(string name, int traces)
    {
        string[] sets = ["veins", "veins", .. Enumerable.Repeat(name, traces)];
        return new FractureNetwork(
            sets.Select((set, row) => new FractureTrace([(40, 40 + row), (50, 40 + row)]) { Set = set }),
            Maps.Square
        );
    }
}
