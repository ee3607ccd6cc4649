using CsCheck;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Resampling;
using MathNet.Numerics;

namespace Gpu.Geostat.Tests.Library;

public class CircularTests
{
    [Test]
    public void StatisticsWrapAroundNorth()
    {
        CircularSummary directions = new([350, 0, 370]), axes = new([170, 5, 15, 30], Periodicity.Axial);
        Assert.That(new[] { (directions.Mean + 180) % 360, directions.Median, directions.ResultantLength, axes.Median }, Is.EqualTo(new[] { 180, 0, (1 + 2 * double.CosPi(1 / 18.0)) / 3, 10 }).Within(1e-9));
    }

    [Test]
    public void VonMisesMatchesItsClosedForm([Values(0, 2, 300)] double kappa)
    {
        var distribution = new VonMises(40, kappa);
        Assert.That(distribution.Density(50), Is.EqualTo(Math.Exp(kappa * double.CosPi(1 / 18.0)) / (360 * SpecialFunctions.BesselI0(kappa))).Within(1e-10));
        Assert.That(distribution.Cdf(43), Is.EqualTo(MathNet.Numerics.Integration.GaussLegendreRule.Integrate(distribution.Density, 0, 43, 128)).Within(1e-10));
        Assert.That(distribution.Quantile(distribution.Cdf(43)), Is.EqualTo(43).Within(1e-7));
    }

    [Test]
    public void AMixtureIsRecoveredFromItsDraws()
    {
        var truth = VonMises.Parse("vonmises(mean=5, kappa=10, weight=0.3) + vonmises(mean=90, kappa=4, weight=0.7)", Periodicity.Axial);
        var fits = Enumerable.Range(0, 12).Select(seed => VonMises.Fit(truth.Sample(1000, seed), 2, Periodicity.Axial).Components.MinBy(c => c.Weight)).ToArray();
        Expect.Mean(fits.Select(c => c.Weight), 0.3);
        Expect.Mean(fits.Select(c => c.Mean), 5);
        Expect.Mean(fits.Select(c => c.Kappa), 10);
    }

    [Test]
    public void FisherDrawsHaveTheirMomentAndAreRecovered()
    {
        var fisher = new Fisher(120, -35, 8);
        Expect.Mean(fisher.Sample(5000).Select(d => Sample.Dot(Anisotropy.Direction(d.Azimuth, d.Dip), Anisotropy.Direction(120, -35))), 1 / Math.Tanh(8) - 1 / 8.0);
        Expect.Mean(Enumerable.Range(0, 20).Select(seed => Fisher.Fit(fisher.Sample(1000, seed)).Kappa), 8);
        Assert.That(fisher.Density(120, -35), Is.EqualTo(8 * Math.Exp(8) / (4 * Math.PI * Math.Sinh(8))).Within(1e-12));
    }

    [Test]
    public void KendallMatchesItsDefinitionWithTies() => Expect.Always(Gen.Select(Gen.Int[0, 5], Gen.Int[0, 5]).Array[20, 40], rows =>
    {
        var signs = rows.SelectMany(a => rows.Select(b => (X: Math.Sign(a.Item1 - b.Item1), Y: Math.Sign(a.Item2 - b.Item2)))).ToArray();
        double expected = signs.Sum(s => s.X * s.Y) / Math.Sqrt((double)signs.Count(s => s.X != 0) * signs.Count(s => s.Y != 0));
        Assert.That(RankCorrelation.Kendall([.. rows.Select(r => (double)r.Item1)], [.. rows.Select(r => (double)r.Item2)]), Is.EqualTo(expected).Within(1e-12));
    });

    [Test]
    public void TheCircularLinearCorrelationReachesOne([Values(20, 21)] int count)
    {
        double[] angles = [.. Enumerable.Range(0, count).Select(i => i * 360.0 / count)];
        Assert.That(RankCorrelation.CircularLinear(angles, [.. angles.Select(a => double.CosPi((a - 1) / 180))]), Is.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void TheIndependenceTestHasItsSizeAndFindsAVShape()
    {
        Expect.Mean(Enumerable.Range(0, 200).Select(seed => PairCopula.Plackett(1).Sample(50, seed) is var (u, v) ? RankCorrelation.TestIndependence(u, v, 39, seed).P : 0), 0.5125);
        var glued = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20)).Sample(400);
        Assert.That(RankCorrelation.TestIndependence(glued.U, glued.V).P, Is.LessThan(0.01));
    }

    [Test]
    public void GluedPlackettDrawsFollowTheirCdf()
    {
        var copula = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20), 0.4);
        var (u, v) = copula.Sample(20000);
        foreach (var (a, b) in new[] { (0.2, 0.7), (0.7, 0.3), (0.9, 0.9) })
            Expect.Mean(u.Zip(v, (x, y) => x <= a && y <= b ? 1.0 : 0), copula.Cdf(a, b));
        Assert.That(PairCopula.Plackett(9).Cdf(0.5, 0.5), Is.EqualTo(0.375).Within(1e-15), "an odds ratio of 9");
    }
}
