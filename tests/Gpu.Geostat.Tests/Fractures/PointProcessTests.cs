using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Fractures;

public class PointProcessTests
{
    private const int Runs = 150;

    private static readonly Window Square = new(0, 0, 10, 10);

    /// <summary>Their P21 is the intensity of their centers.</summary>
    private static readonly FractureModel UnitSticks = new("vonmises(mean=30, kappa=2)", "1");

    [Test]
    public void APoissonProcessHasItsIntensityAndNoClumps() =>
        Assert.That(DispersionAtIntensityTwo(PointProcess.Poisson(2)), Is.InRange(0.6, 1.4));

    [Test]
    public void ACoxProcessHasItsIntensityAndClumps() =>
        Assert.That(
            DispersionAtIntensityTwo(PointProcess.Cox(2, CovarianceModel.Parse("spherical(range=4)"))),
            Is.GreaterThan(4)
        );

    [Test]
    public void AClusterProcessHasItsIntensityAndClumps() =>
        Assert.That(DispersionAtIntensityTwo(PointProcess.Clustered(2, 10, 0.5)), Is.GreaterThan(4));

    [Test]
    public void ARasterGivesEachPlaceItsIntensity()
    {
        const int SouthEastCell = 4;
        var halves = PointProcess.Inhomogeneous(new Grid([2, 1], [5, 10], [2.5, 5]), [1, 3]);
        Expect.Mean(Simulate(halves).Select(network => network.Density(Square.Cover(2))[SouthEastCell]), 3);
    }

    private static FractureNetwork[] Simulate(PointProcess centers) =>
        Data.Many(Runs, run => UnitSticks.Simulate(Square, centers, seed: 1, run));

    /// <summary>Checks the intensity, and returns the variance of the count over its mean.</summary>
    private static double DispersionAtIntensityTwo(PointProcess centers)
    {
        FractureNetwork[] networks = Simulate(centers);
        Expect.Mean(networks.Select(network => network.Lengths.Sum() / Square.Area), 2);
        double[] counts = Array.ConvertAll(networks, network => (double)network.Count);
        return counts.Variance() / counts.Average();
    }
}
