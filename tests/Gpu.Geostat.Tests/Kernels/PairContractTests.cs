using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>Pair binning and pair histograms of every back end against the float64 reference.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class PairContractTests(string name)
{
    [TestCase(0)]
    [TestCase(1)]
    [TestCase(2, Category = "Small")]
    [TestCase(33, Category = "Small")]
    [TestCase(129)]
    [TestCase(1031)]
    public void Binning(int points)
    {
        foreach (var terms in Enum.GetValues<PairTerms>())
            Check(Synthetic.Pairs(points, terms));
    }

    [TestCase(1, 3)]
    [TestCase(131, 3, Category = "Small")]
    [TestCase(521, 64)]
    public void Histogram(int points, int classes) => Check(Synthetic.Pairs(points, PairTerms.Squares, classes));

    [Test]
    public void OverlappingSectorsWithABandwidthAndAPartialLastClass() =>
        Check(Synthetic.Pairs(400, PairTerms.SquaresAndRoots) with { Lags = new(70, 333, [new(0.6, 0.8, 0, 0.7, 90), new(0, 1, 0, 0.5, double.PositiveInfinity), new(0, 0, 1, 0.9, 1e3)]) });

    [Test]
    public void Map() => Check(Synthetic.Pairs(400, PairTerms.Squares) with { Lags = new(20, 300, [Sector.All], IsMap: true) });

    [Test]
    public void LagsExactlyOnBoundariesAndAtZero()
    {
        var points = new Lattice(new(500000, 10, 0, 23), new(6700000, 10, 0, 13), new(0, 1, 0, 1)).ToPoints().Select([.. Enumerable.Range(0, 299), 7, 7]);
        Check(Synthetic.Pairs(301, PairTerms.Squares) with { Points = points, Lags = new(10, 50, [new(0, 1, 0, Math.Sqrt(0.5), 30), Sector.All]) }, exactCounts: true);
    }

    private void Check(PairQuery query, bool exactCounts = false)
    {
        var (actual, expected) = (Backends.Open(name).SumPairs(query, default), Reference.Pairs(query));
        bool float64 = name.StartsWith("cpu", StringComparison.Ordinal);

        // A device may move only the pairs within float32 rounding of a boundary, each from one cell to another.
        double moved = actual.Zip(expected, (a, b) => Math.Abs(a.Count - b.Count)).Sum();
        Assert.That(moved, Is.LessThanOrEqualTo(float64 || exactCounts ? 0 : 2 * NearABoundary(query)));
        double Worst(Func<PairSums, double> sum) => actual.Zip(expected, (a, b) => (Math.Abs(sum(a) - sum(b)) - moved) / Math.Max(1, b.Count)).Max();
        Assert.That(new[] { Worst(s => s.Distance / query.Lags.Cutoff), Worst(s => s.First), Worst(s => s.Second) }, Is.All.LessThan(float64 ? 1e-13 : 1e-5));
    }

    private static int NearABoundary(PairQuery query)
    {
        var p = query.Points;
        return Enumerable.Range(0, p.Count).Sum(i => Enumerable.Range(0, i).Sum(j => Enumerable.Range(0, query.Lags.Sectors.Length).Count(sector =>
        {
            int Bin(double sx, double sy, double sz) => query.Lags.BinOf((p.X[i] - p.X[j]) * (1 + sx), (p.Y[i] - p.Y[j]) * (1 + sy), (p.Z[i] - p.Z[j]) * (1 + sz), sector);
            return Bin(1e-6, 1e-6, 1e-6) != Bin(-1e-6, -1e-6, -1e-6) || Bin(1e-6, -1e-6, 0) != Bin(-1e-6, 1e-6, 0);
        })));
    }
}
