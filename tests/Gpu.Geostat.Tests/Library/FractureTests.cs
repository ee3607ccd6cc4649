using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Library;

public class FractureTests
{
    private static readonly Window Square = new(0, 0, 10, 10);

    [Test]
    public void DiscsCoverAsTheClosedFormsSayAtTheEdgeToo()
    {
        var runs = Enumerable.Range(0, 4000).Select(r => new DiscModel("1").Simulate(Square, PointProcess.Poisson(0.2), 1, r)).ToArray();
        bool Free(int run, double x, double y) => runs[run].All(d => double.Hypot(d.X - x, d.Y - y) > d.Radius);
        double union = 2 * Math.PI - (2 * Math.Acos(0.5) - Math.Sqrt(3) / 2);
        foreach (double at in new[] { 0.0, 5 })
        {
            Expect.Mean(runs.Select((_, r) => Free(r, at, at) ? 1.0 : 0), Math.Exp(-0.2 * Math.PI));
            Expect.Mean(runs.Select((_, r) => Free(r, at, at) && Free(r, at + 1, at) ? 1.0 : 0), Math.Exp(-0.2 * union));
        }
    }

    [Test]
    public void ConditionalRunsMatchRejectionSampling([Values] bool discs)
    {
        var (window, centers, discModel, sticks) = (new Window(0, 0, 4, 4), PointProcess.Poisson(0.3), new DiscModel("gamma(shape=20, scale=0.05)"), new FractureModel("uniform", "gamma(shape=20, scale=0.1)"));
        double half = discs ? 0 : 0.5;
        Condition[] conditions = [new(new(1.5, 2 - half, 1.5, 2 + half), true), new(new(2.3, 2 - half, 2.3, 2 + half), true), new(new(2, 3, 2 + half, 3), false)];
        int[] Hits(int run, Condition[]? given)
        {
            Grain[] grains = discs
                ? [.. discModel.Simulate(window, centers, 1, run, given).Select(d => new Grain(new(d.X, d.Y, d.X, d.Y), d.Radius, []))]
                : [.. sticks.Simulate(window, centers, 1, run, given).Pieces.Select(piece => new Grain(piece, 0, []))];
            return [.. conditions.Select(c => grains.Count(g => g.Hits(c.Probe))), grains.Count(g => g.Hits(conditions[0].Probe) && g.Hits(conditions[1].Probe)), grains.Length];
        }

        static bool Honors(int[] hits) => hits is [> 0, > 0, 0, ..];
        int[][] accepted = [.. Enumerable.Range(1000, 1 << 20).Select(run => Hits(run, null)).Where(Honors).Take(600)], chained = [.. Enumerable.Range(0, 600).Select(run => Hits(run, conditions))];
        Assert.That(chained.All(Honors), Is.True);
        foreach (int statistic in new[] { 0, 3, 4 })
            Expect.Mean(chained.Zip(accepted, (a, b) => (double)a[statistic] - b[statistic]), 0);
    }

    [Test]
    public void ImpossibleConditionsEndWithAMessage() =>
        Expect.Refused(() => new DiscModel("1").Simulate(Square, PointProcess.Poisson(1), conditions: [new(new(5, 5, 5, 5), true), new(new(4, 5, 6, 5), false)]), "cannot be met");

    [Test]
    public void SticksPercolateAtTheKnownDensity()
    {
        var (sticks, window) = (new FractureModel("uniform", "1"), new Window(0, 0, 24, 24));
        double[] Spans(double density, int runs) => [.. Enumerable.Range(0, runs).Select(r => NetworkSummary.Of(sticks.Simulate(window, PointProcess.Poisson(density), 1, r), 0).Named("spans_x"))];
        Expect.Mean(Spans(5.64, 300), 0.5);
        Assert.That(new[] { Spans(4.9, 30).Average(), Spans(6.4, 30).Average() }, Is.EqualTo(new[] { 0, 1 }).Within(0.2));
    }

    [Test]
    public void IntersectionsMatchAllPairs()
    {
        var network = new FractureModel("uniform", "lognormal(mu=0, sigma=0.8)").Simulate(Square, PointProcess.Count(400));
        var lines = network.Pieces.Select(p => new NetTopologySuite.Geometries.LineSegment(p.X0, p.Y0, p.X1, p.Y1)).ToArray();
        Assert.That(network.Count, Is.EqualTo(400));
        Assert.That(NetworkSummary.Of(network, 0).Named("intersections"), Is.EqualTo(lines.SelectMany((a, i) => lines.Take(i).Where(b => a.Intersection(b) is not null)).Count()));
        Assert.That(network.Density(Square.Cover(0.5)).Average() * 100, Is.EqualTo(network.Lengths.Sum()).Within(1e-9));
    }

    [Test]
    public void EveryProcessHasItsIntensityAndItsClumping()
    {
        var model = new FractureModel("vonmises(mean=30, kappa=2)", "1");
        PointProcess[] processes = [PointProcess.Poisson(2), PointProcess.Cox(2, CovarianceModel.Parse("spherical(range=4)")), PointProcess.Clustered(2, 10, 0.5)];
        foreach (var (index, process) in processes.Index())
        {
            var networks = Enumerable.Range(0, 150).Select(r => model.Simulate(Square, process, 1, r)).ToArray();
            Expect.Mean(networks.Select(n => n.Lengths.Sum() / 100), 2);
            Assert.That(Sample.Variance([.. networks.Select(n => (double)n.Count)]) / networks.Average(n => n.Count), index == 0 ? Is.InRange(0.6, 1.4) : Is.GreaterThan(4));
        }

        var halves = PointProcess.Inhomogeneous(new([2, 1], [5, 10], [2.5, 5]), [1, 3]);
        Expect.Mean(Enumerable.Range(0, 150).Select(r => model.Simulate(Square, halves, 1, r).Density(Square.Cover(2))[4]), 3);
    }

    [Test]
    public void VeryLongFracturesFromFarAwayGiveTheirShare()
    {
        var model = new FractureModel("uniform", "lognormal(mu=0, sigma=2)");
        Expect.Mean(Enumerable.Range(0, 200).Select(r => model.Simulate(Square, PointProcess.Poisson(0.1), 1, r).Lengths.Sum() / 100), 0.1 * Math.Exp(2));
    }

    [Test]
    public void AWindowWithAHoleCutsTracesAndKnownOnesAreKept()
    {
        var window = new Window([[(0, 0), (10, 0), (10, 10), (0, 10)], [(4, 4), (6, 4), (6, 6), (4, 6)]]);
        var known = new FractureNetwork([new([(-5, 5), (9, 5)]), new([(1, 1), (2, 1), (2, 3)]), new([(3, 3), (3, 3)])], window);
        Assert.That((window.Area, known.CutCount), Is.EqualTo((96, 2)));
        Assert.That(known.Lengths, Is.EqualTo(new[] { 4, 3, 3 }).Within(1e-12));
        Assert.That(known.Notes, Has.Some.Contain("1 trace(s) of zero length").And.Some.Contain("cuts 2 of 3"));
        Assert.That(new FractureModel("0", "1").Simulate(window, PointProcess.Poisson(1), known: known).Pieces.Take(4), Is.EqualTo(known.Pieces));
    }

    [Category("Reference")]
    [TestCase(Coupling.Joint, 0.75, 1)]
    [TestCase(Coupling.Independent, 0.25, 0.42)]
    public void LongFracturesRunNorthOnlyWhenDrawnJointly(Coupling coupling, double least, double most)
    {
        var data = ResamplingTests.Thesis();
        var model = new FractureModel(data, new() { Coupling = coupling });
        var shares = Enumerable.Range(0, 30).Select(r => model.Simulate(data.Window, PointProcess.Count(400), 0, r))
            .Select(n => Sample.Order(n.Lengths).TakeLast(40).Average(t => n.Azimuths[t] is < 45 or > 135 ? 1 : 0));
        Assert.That(shares.Average(), Is.InRange(least, most));
    }

    [Category("Reference")]
    [TestCase("kb11-traces.geojson", "kb11-area.geojson")]
    [TestCase("souter-traces.txt", null)]
    public void SimulatedNetworksResembleRealOnes(string traces, string? area)
    {
        var data = new FractureNetwork(TraceFile.Read(Needs.Shared($"data/{traces}")).Realizations[0], area is null ? null : TraceFile.ReadArea(Needs.Shared($"data/{area}")));
        var model = new FractureModel(data);
        var networks = Enumerable.Range(0, 10).Select(r => model.Simulate(data.Window, PointProcess.Poisson(data.Lengths.Sum() / data.Window.Area / model.MeanLength), 0, r)).ToArray();
        Assert.That(networks.Average(n => n.Lengths.Sum()), Is.EqualTo(data.Lengths.Sum()).Within(10).Percent);

        // Kolmogorov's 1 % limit for a sample of the data's size.
        double[] gaps = [Data.Kolmogorov(data.Azimuths, networks.SelectMany(n => n.Azimuths)), Data.Kolmogorov(data.Lengths, networks.SelectMany(n => n.Lengths))];
        Assert.That(gaps, Is.All.LessThan(1.63 / Math.Sqrt(data.Count)));
    }
}
