using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>The pair products of every back end against the float64 reference.</summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class PairProductContractTests(string backend)
{
    /// <summary>Seven variables have more cells than a device's shared memory holds.</summary>
    [TestCase(0, 2)]
    [TestCase(1, 2)]
    [TestCase(2, 1)]
    [TestCase(33, 3, Category = "Small")]
    [TestCase(33, 7, Category = "Small")]
    [TestCase(129, 2)]
    [TestCase(521, 4)]
    [TestCase(263, 7)]
    public void EveryProductIsAccurate(int points, int variables)
    {
        Check(Synthetic.Products(points, variables, hasRoots: false));
        Check(Synthetic.Products(points, variables, hasRoots: true));
    }

    [Test]
    public void SectorsMayOverlapAndPointsCoincide()
    {
        var banded = new Sector(0.6, 0.8, 0, Cosine: 0.7, Bandwidth: 90);
        var north = new Sector(0, 1, 0, Cosine: 0.5, Bandwidth: double.PositiveInfinity);
        PairProducts query = Synthetic.Products(300, variables: 3, hasRoots: true);
        PointCloud withTwins = query.Points.Select(Data.Many(300, point => point % 280));

        Check(query with { Points = withTwins, Lags = new LagClasses(Width: 70, Cutoff: 333, [banded, north]) });
    }

    [Test]
    public void AVariableMayBeConstantOrMissingEverywhere()
    {
        PairProducts query = Synthetic.Products(140, variables: 3, hasRoots: true);
        Array.Fill(query.Values[0], 0.25);
        Array.Fill(query.Values[2], double.NaN);
        Check(query);
    }

    private void Check(PairProducts query)
    {
        PairSums[] actual = Backends.Open(backend).SumPairProducts(query, CancellationToken.None);
        int mayMove = query.Products.Length * PairChecks.NearABoundary(query.Points, query.Lags);
        PairChecks.Agree(actual, Reference.Products(query), query.Lags, mayMove, Backends.IsCpu(backend));
    }
}
