using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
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

    /// <summary>Scaled to a mean of 4, the halves have 2 and 6.</summary>
    [Test]
    public void ARasterCanBeScaledToAMeanAndThinsItsLowCells()
    {
        var grid = new Grid([2, 1], [5, 10], [2.5, 5]);
        double[][] densities = Array.ConvertAll(Simulate(PointProcess.Inhomogeneous(grid, [1, 3], mean: 4)), network =>
            network.Density(Square.Cover(2))
        );
        Expect.Mean(densities.Select(density => density[0]), 2);
        Expect.Mean(densities.Select(density => density[4]), 6);
    }

    /// <summary>
    /// Two members of a cluster differ by a normal vector of variance 2 σ² along each axis, so that
    /// g(r) = 1 + exp(−r² / 4σ²) / (4π κ σ²), with κ parents per unit area (Thomas 1949).
    /// </summary>
    [Test]
    public void AClusterProcessHasThomassPairCorrelation()
    {
        const double Spread = 0.3;
        const double Parents = 2 / 4.0;
        static double PairCorrelation(double r) =>
            1 + Math.Exp(-r * r / (4 * Spread * Spread)) / (4 * Math.PI * Parents * Spread * Spread);
        CheckClosePairs(PointProcess.Clustered(intensity: 2, members: 4, Spread), PairCorrelation);
    }

    /// <summary>A log-Gaussian process has g(r) = exp(C(r)) (Møller and others 1998).</summary>
    [Test]
    public void ACoxProcessHasTheExponentialOfItsCovarianceAsPairCorrelation([Values(1, 0.3)] double scale)
    {
        var cox = PointProcess.Cox(
            intensity: 2,
            CovarianceModel.Parse(Invariant($"gaussian(sill=0.8, scale={scale})"))
        );
        CheckClosePairs(cox, r => Math.Exp(0.8 * Math.Exp(-Math.Pow(r / scale, 2))));
    }

    [Test]
    public void ACoxProcessFillsABoxThatIsTallerThanWide()
    {
        var box = new Box(West: -50, South: 20, Width: 2, Height: 8);
        var cox = PointProcess.Cox(intensity: 5, CovarianceModel.Parse("spherical(sill=0.2, range=2.5)"));
        (double X, double Y)[][] runs = Data.Many(Runs, run =>
            cox.DrawDependent!(box, new RandomStream((ulong)run)).ToArray()
        );
        Expect.Mean(runs.Select(points => (double)points.Length), 5 * box.Area);
        Expect.Mean(runs.Select(points => points.Average(point => point.X)), -49);
        Expect.Mean(runs.Select(points => points.Average(point => point.Y)), 24);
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

    /// <summary>
    /// At the intensity λ = 2, a region has λ² · area · ∫ 2π r g(r) dr ordered pairs that start in it and are close.
    /// </summary>
    private static void CheckClosePairs(PointProcess process, Func<double, double> pairCorrelation)
    {
        const double Close = 0.5;
        var box = new Box(West: 20, South: -30, Width: 12, Height: 9);
        var inner = new Window(21, -29, 31, -22);
        double ClosePairs(int run)
        {
            (double X, double Y)[] points = [.. process.DrawDependent!(box, new RandomStream((ulong)run))];
            int Neighbors((double X, double Y) point) =>
                points.Count(other => other != point && double.Hypot(other.X - point.X, other.Y - point.Y) < Close);
            return points.Where(point => inner.Contains(point.X, point.Y)).Sum(Neighbors);
        }

        double integral = Textbook.Integral(r => 2 * Math.PI * r * pairCorrelation(r), 0, Close);
        Expect.Mean(Data.Many(Runs, ClosePairs), 2 * 2 * inner.Area * integral);
    }
}
