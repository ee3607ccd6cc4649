using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Fractures;

public class FractureModelTests
{
    [Test]
    public void VeryLongFracturesFromFarAwayGiveTheirShare()
    {
        var square = new Window(0, 0, 10, 10);
        var model = new FractureModel("uniform", "lognormal(mu=0, sigma=2)");
        double P21(int run) =>
            model.Simulate(square, PointProcess.Poisson(0.1), seed: 1, run).Lengths.Sum() / square.Area;

        // The mean length is exp(σ² / 2).
        Expect.Mean(Data.Many(200, P21), 0.1 * Math.Exp(2));
    }

    [Category("Reference")]
    [TestCase(Coupling.Joint, 0.75, 1)]
    [TestCase(Coupling.Independent, 0.25, 0.42)]
    public void LongFracturesRunNorthOnlyWhenDrawnJointly(Coupling coupling, double least, double most)
    {
        FractureNetwork data = Data.Thesis();
        var model = new FractureModel(data, new ResampleOptions { Coupling = coupling });
        double NorthwardShare(int run)
        {
            FractureNetwork network = model.Simulate(data.Window, PointProcess.Count(400), seed: 0, run);
            IEnumerable<int> longestTenth = Ranking.Order(network.Lengths).TakeLast(40);
            return longestTenth.Share(trace => network.Azimuths[trace] is < 45 or > 135);
        }

        Assert.That(Data.Many(30, NorthwardShare).Average(), Is.InRange(least, most));
    }

    [Category("Reference")]
    [TestCase("kb11-traces.geojson", "kb11-area.geojson")]
    [TestCase("souter-traces.txt", null)]
    public void SimulatedNetworksResembleRealOnes(string traces, string? area)
    {
        Window? outcrop = area is null ? null : TraceFile.ReadArea(Needs.Shared($"data/{area}"));
        var data = new FractureNetwork(TraceFile.Read(Needs.Shared($"data/{traces}")).Realizations[0], outcrop);
        var model = new FractureModel(data);
        var centers = PointProcess.Poisson(data.Lengths.Sum() / data.Window.Area / model.MeanLength);
        FractureNetwork[] networks = Data.Many(10, run => model.Simulate(data.Window, centers, seed: 0, run));
        Assert.That(
            networks.Average(network => network.Lengths.Sum()),
            Is.EqualTo(data.Lengths.Sum()).Within(10).Percent
        );

        // Kolmogorov's 1 % limit for a sample of the data's size.
        double limit = 1.63 / Math.Sqrt(data.Count);
        Assert.That(
            Empirical.Kolmogorov(data.Azimuths, networks.SelectMany(network => network.Azimuths)),
            Is.Not.NaN.And.LessThan(limit)
        );
        Assert.That(
            Empirical.Kolmogorov(data.Lengths, networks.SelectMany(network => network.Lengths)),
            Is.Not.NaN.And.LessThan(limit)
        );
    }

    /// <summary>A fifth of the length comes from centers beyond the clusters' margin of three diagonals.</summary>
    [Test]
    public void AHeavyTailKeepsItsLengthUnderClusters()
    {
        var square = new Window(0, 0, 10, 10);
        var model = new FractureModel("uniform", "powerlaw(exponent=2, min=1, max=1000)");
        var centers = PointProcess.Clustered(0.1, members: 3, spread: 1);
        Expect.Mean(
            Data.Many(200, run => model.Simulate(square, centers, seed: 1, run).P21),
            0.1 * Math.Log(1000) / 0.999
        );
    }

    /// <summary>Beyond the quantile q, a power law has q (exponent − 2)⁻¹ of length for each fracture there.</summary>
    [Test]
    public void ACutThatLowersTheMeanGetsAWarning() =>
        Expect.Warning(
            new FractureModel("uniform", "powerlaw(exponent=2.1, min=1)").TypedNotes,
            "lowers its mean by 26 %"
        );
}
