using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Marginals;

public class MassAtZeroTests
{
    [Test]
    public void AShareOfZerosLiesUnderAPositiveFamily()
    {
        var marginal = Marginal.Parse("gamma(shape=2, scale=3, zeros=0.4)");
        Assert.That(
            new[] { -1.0, 0, 5 }.Select(marginal.Cdf),
            Is.EqualTo(new[] { 0, 0.4, 0.4 + 0.6 * Gamma.CDF(2, 1 / 3.0, 5) }).Within(1e-12)
        );
        Assert.That(
            new[] { 0.39, 0.7 }.Select(marginal.Quantile),
            Is.EqualTo(new[] { 0, Gamma.InvCDF(2, 1 / 3.0, 0.5) }).Within(1e-9)
        );
    }

    [Test]
    public void AFloorTakesAllTheProbabilityBelowIt()
    {
        var marginal = Marginal.Parse("normal(mean=1, sd=2, min=0)");
        Assert.That(
            new[] { -1.0, 0, 5 }.Select(marginal.Cdf),
            Is.EqualTo(new[] { 0, Textbook.Phi(-0.5), Textbook.Phi(2) }).Within(1e-12)
        );
        Assert.That(new[] { 0.2, 0.5 }.Select(marginal.Quantile), Is.EqualTo(new[] { 0, 1 }).Within(1e-12));
    }

    [Test]
    public void ZerosInBulkAreTheirShareAndTheRestIsFittedAlone()
    {
        double[] wet = [.. Survey.Sites.Select(site => site.Value)];
        IReadOnlyDictionary<string, double> fitted = Marginal.Fit("lognormal", [.. wet, .. new double[10]]).Parameters;
        double mu = wet.Average(Math.Log);
        double sigma = wet.Select(value => Math.Log(value) - mu).RootMeanSquare();
        Assert.That(
            new[] { fitted["zeros"], fitted["mu"], fitted["sigma"] },
            Is.EqualTo(new[] { 0.2, mu, sigma }).Within(1e-3)
        );
    }

    [Test]
    public void AFewZerosAreRefusedByAPositiveFamilyThatWasAskedFor() =>
        Expect.Refused(
            () => Marginal.Fit("lognormal", [0, .. Survey.Sites.Select(site => site.Value)]),
            "zero or negative",
            "zeros="
        );

    /// <summary>Symmetric values three standard deviations above 0 suit a normal marginal, which would go below.</summary>
    [Test]
    public void AutoGivesNoNegativeValuesUnlessTheDataHaveOne([Values(3, 2)] double mean)
    {
        double[] values = Data.Many(100, i => mean + Textbook.PhiInverse((i + 0.5) / 100));
        var notes = new NoteList();
        Marginal chosen = MarginalFitting.Fit(MarginalChoice.Choose(values, hasTrend: false, notes), values);
        Assert.That(chosen.Quantile(1e-9) >= 0, Is.EqualTo(values.Min() >= 0));
    }

    /// <summary>A density at 1 and 2 could be made as high as one likes, but not the chance of those counts.</summary>
    [Test]
    public void SmallCountsChooseThePoisson([Values(0.2, 1, 3)] double mean)
    {
        var random = new Random(1);
        double[] counts = Data.Many(400, _ => (double)Poisson.Sample(random, mean));
        Assert.That(Marginal.Compare(counts)[0].Marginal.Name, Is.EqualTo("poisson"));
    }
}
