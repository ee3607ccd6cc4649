using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>Both passes over the ends of pairs, on every back end against the float64 reference.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class PairRankContractTests(string backend)
{
    private static readonly Sector North = new(0, 1, 0, Cosine: Math.Sqrt(0.5), Bandwidth: 30);

    /// <summary>Six classes in each of two sectors, the last one partial.</summary>
    private static readonly LagClasses Lags = new(Width: 10, Cutoff: 55, [North, Sector.All]);

    /// <summary>On a lattice, many lags lie exactly on a boundary, and none so near one that float32 would move it.</summary>
    [TestCase(0, 0, 12)]
    [TestCase(1, 0, 12)]
    [TestCase(2, 0, 12, Category = "Small")]
    [TestCase(131, 4, 5, Category = "Small")]
    [TestCase(1031, 0, 12)]
    [TestCase(1031, 0, 1)]
    [TestCase(1031, 11, 1)]
    public void EndsAreCountedExactlyAndRanksSummedAccurately(int points, int firstBin, int bins)
    {
        var lattice = new Lattice(
            new LatticeAxis(500000, 10, 0, 23),
            new LatticeAxis(6700000, 10, 0, 15),
            new LatticeAxis(0, 10, 0, 3)
        );

        // Every hundredth point is a twin of the first.
        PointCloud cloud = lattice.ToPoints().Select(Data.Many(points, point => point % 100 == 0 ? 0 : point));
        var ends = new PairEnds(cloud, Lags, firstBin, bins);
        RankedPairs query = Synthetic.Ranked(ends, classes: 3);

        Assert.That(
            Backends.Open(backend).CountPairEnds(ends, CancellationToken.None),
            Is.EqualTo(Reference.PairEndCounts(ends))
        );
        PairSums[] actual = Backends.Open(backend).SumRankedPairs(query, CancellationToken.None);
        PairSums[] expected = Reference.RankedPairSums(query);
        Assert.That(actual.Select(cell => cell.Count), Is.EqualTo(expected.Select(cell => cell.Count)));

        void CheckSum(Func<PairSums, double> sum)
        {
            IEnumerable<double> errors = actual.Zip(expected, (a, b) =>
                Math.Abs(sum(a) - sum(b)) / Math.Max(1, b.Count)
            );
            Expect.AllBelow(errors, Backends.IsCpu(backend) ? 1e-13 : 1e-5);
        }

        CheckSum(sums => sums.Distance / Lags.Cutoff);
        CheckSum(sums => sums.First);
        CheckSum(sums => sums.Second);
    }

    /// <summary>Whatever float32 does to a pair near a boundary, it must do in both passes.</summary>
    [Test]
    public void BothPassesSeeTheSamePairs()
    {
        PairQuery scattered = Synthetic.Pairs(3000, PairTerms.Squares);
        var ends = new PairEnds(scattered.Points, scattered.Lags, FirstBin: 0, scattered.Lags.Count);
        int[] counts = Backends.Open(backend).CountPairEnds(ends, CancellationToken.None);
        PairSums[] sums = Backends
            .Open(backend)
            .SumRankedPairs(Synthetic.Ranked(ends, classes: 1), CancellationToken.None);

        int EndsIn(int bin) => counts.Where((_, slot) => slot % ends.Bins == bin).Sum();
        Assert.That(Data.Many(ends.Bins, EndsIn), Is.EqualTo(sums.Select(bin => 2 * bin.Count)));
    }
}
