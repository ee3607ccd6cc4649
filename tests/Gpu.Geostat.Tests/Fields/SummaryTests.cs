using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Fields;

public class SummaryTests
{
    [Test]
    public void TheSummaryIsThatOfTheRealizationsInEveryTile([Values(0, 7777, 13499)] int node)
    {
        const int Count = 11;
        var grid = new Grid(150, 90);
        var all = new LayerArrays(grid);
        var summary = new LayerArrays(grid);
        var statistics = new SummaryStatistics { Quantiles = [0.5], Thresholds = [0.3] };
        var ensemble = new Ensemble(Count)
        {
            Realizations = all,
            Summary = summary,
            Statistics = statistics,
            MemoryBytes = 1 << 20,
        };
        new RandomField(CovarianceModel.Parse(UnconditionalFieldTests.Nested)).Simulate(grid, ensemble);

        double[] values = Data.Many(Count, realization => all[realization][node]);
        double[] expected =
        [
            values.Average(),
            values.StandardDeviation(),
            values.Median(),
            values.Share(value => value > 0.3),
        ];
        Assert.That(Data.Many(4, layer => summary[layer][node]), Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void ASampleThatEqualsAThresholdDoesNotExceedIt()
    {
        var sample = new SampleSet(new PointSet([0], [0]), [0.3]);
        var summary = new LayerArrays(sample.Points);
        var ensemble = new Ensemble(3)
        {
            Summary = summary,
            Statistics = new SummaryStatistics { Thresholds = [0.3, 0.29] },
        };
        new RandomField(CovarianceModel.Parse("exponential(range=5)"))
            .ConditionOn(sample)
            .Simulate(sample.Points, ensemble);
        Assert.That(new[] { summary[2][0], summary[3][0] }, Is.EqualTo(new[] { 0, 1 }));
    }
}
