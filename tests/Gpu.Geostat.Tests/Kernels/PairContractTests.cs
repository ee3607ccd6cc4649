using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>Pair binning and pair histograms of every back end against the float64 reference.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class PairContractTests(string backend)
{
    [TestCase(0)]
    [TestCase(1)]
    [TestCase(2, Category = "Small")]
    [TestCase(33, Category = "Small")]
    [TestCase(129)]
    [TestCase(1031)]
    public void EveryKindOfSumIsAccurate(int points)
    {
        foreach (PairTerms terms in Enum.GetValues<PairTerms>())
            Check(Synthetic.Pairs(points, terms));
    }

    [TestCase(1, 3)]
    [TestCase(131, 3, Category = "Small")]
    [TestCase(521, 64)]
    public void HistogramsAreAccurate(int points, int classes) =>
        Check(Synthetic.Pairs(points, PairTerms.Squares, classes));

    [Test]
    public void SectorsMayOverlapAndTheLastClassMayBePartial()
    {
        var banded = new Sector(0.6, 0.8, 0, Cosine: 0.7, Bandwidth: 90);
        var north = new Sector(0, 1, 0, Cosine: 0.5, Bandwidth: double.PositiveInfinity);
        var up = new Sector(0, 0, 1, Cosine: 0.9, Bandwidth: 1e3);
        Check(
            Synthetic.Pairs(400, PairTerms.SquaresAndRoots) with
            {
                Lags = new LagClasses(Width: 70, Cutoff: 333, [banded, north, up]),
            }
        );
    }

    [Test]
    public void AMapIsAccurate() =>
        Check(
            Synthetic.Pairs(400, PairTerms.Squares) with
            {
                Lags = new LagClasses(Width: 20, Cutoff: 300, [Sector.All], IsMap: true),
            }
        );

    [Test]
    public void LagsExactlyOnBoundariesAndAtZeroAreCountedExactly()
    {
        var lattice = new Lattice(
            new LatticeAxis(500000, 10, 0, 23),
            new LatticeAxis(6700000, 10, 0, 13),
            new LatticeAxis(0, 1, 0, 1)
        );
        PointCloud withTwins = lattice.ToPoints().Select([.. Enumerable.Range(0, lattice.Count), 7, 7]);
        var diagonalEdges = new Sector(0, 1, 0, Cosine: Math.Sqrt(0.5), Bandwidth: 30);
        var lags = new LagClasses(Width: 10, Cutoff: 50, [diagonalEdges, Sector.All]);
        Check(
            Synthetic.Pairs(withTwins.Count, PairTerms.Squares) with
            {
                Points = withTwins,
                Lags = lags,
            },
            exactCounts: true
        );
    }

    private void Check(PairQuery query, bool exactCounts = false)
    {
        PairSums[] actual = Backends.Open(backend).SumPairs(query, CancellationToken.None);
        int mayMove = exactCounts ? 0 : PairChecks.NearABoundary(query.Points, query.Lags);
        PairChecks.Agree(actual, Reference.Pairs(query), query.Lags, mayMove, Backends.IsCpu(backend));
    }
}
