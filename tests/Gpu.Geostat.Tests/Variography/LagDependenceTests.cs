using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class LagDependenceTests
{
    [Test]
    public void FourSamplesOnALineGiveTheValuesWorkedByHand()
    {
        // The six ends are 1, 2, 2, 5, 9 and 9, so the samples' ranks less ½ are −5, −2, 4 and 1 twelfths. The three
        // pairs are low–low, low–high and high–high.
        var samples = new SampleSet(
            new PointSet([
                [0.0, 1, 2, 3],
            ]),
            [1, 2, 9, 5]
        );
        LagDependence lag = LagDependence.Of(samples, new LagOptions { Width = 1, Cutoff = 1 }, classes: 2).Single();

        Assert.That(lag.Pairs, Is.EqualTo(3));
        Assert.That(lag.Spearman, Is.EqualTo((10 - 8 + 4) / 3.0 / ((25 + 4 + 4 + 16 + 16 + 1) / 6.0)).Within(1e-12));
        Assert.That(lag.Asymmetry, Is.EqualTo((-343 + 8 + 125) / 1728.0 / 3).Within(1e-12));
        Assert.That(lag.Density(0, 0), Is.EqualTo(4 / 3.0).Within(1e-12));
        Assert.That(lag.Density(0, 1), Is.EqualTo(2 / 3.0).Within(1e-12));
    }

    [Test]
    public void TiedValuesShareTheirMeanRank()
    {
        // The four ends are 4, 4, 4 and 9, so the ranks less ½ are −1, −1 and 3 eighths.
        var samples = new SampleSet(
            new PointSet([
                [0.0, 1, 2],
            ]),
            [4, 4, 9]
        );
        LagDependence lag = LagDependence.Of(samples, new LagOptions { Width = 1, Cutoff = 1 }, classes: 2).Single();
        Assert.That(lag.Spearman, Is.EqualTo((1 - 3) / 2.0 / ((1 + 1 + 1 + 9) / 4.0)).Within(1e-12));
    }

    [Test]
    public void AClassWhoseEndsAllTieHasNoCorrelation()
    {
        var samples = new SampleSet(new PointSet([0, 1, 9], [0, 0, 0]), [4, 4, 9]);
        Assert.That(LagDependence.Of(samples, new LagOptions { Width = 1, Cutoff = 1 }).Single().Spearman, Is.Zero);
    }

    [Test]
    public void ClassesThatAreRankedInSeveralRunsGiveWhatOneRunDoes([Values(1, 4)] int binsPerRun)
    {
        var lags = new LagOptions
        {
            Width = 200,
            Cutoff = 1000,
            Directions = [new Direction(0), new Direction(60)],
        };
        var pairs = new PairSet(Data.Meuse, lags, "A test", backend: null, CancellationToken.None);
        var ranking = new LagRanking(
            pairs,
            lags,
            Data.Meuse.Count,
            classes: 10,
            mostSlots: binsPerRun * Data.Meuse.Count
        );
        static double[] NumbersOf(LagDependence lag) =>
            [lag.Direction!.Azimuth, lag.Pairs, lag.Distance, lag.Spearman, lag.Asymmetry, lag.Density(1, 2)];

        double[] expected = [.. LagDependence.Of(Data.Meuse, lags).SelectMany(NumbersOf)];
        Assert.That(
            ranking.CopulasOf([.. Data.Meuse.Values]).SelectMany(NumbersOf),
            Is.EqualTo(expected).Within(1e-10)
        );
    }
}
