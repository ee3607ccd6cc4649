using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Resampling;

public class ColumnMarginTests
{
    /// <summary>The three 2s fill the ranks from 1/5 to 4/5.</summary>
    [TestCase(0, 0.2)]
    [TestCase(0.25, 0.35)]
    public void ATiedValueIsPlacedAmongTheRanksOfItsTies(double place, double rank)
    {
        var margin = ColumnMargin.Fit(new TableColumn("v", [1, 2, 2, 2, 7]), Processor.Default, new NoteList());
        Assert.That(margin.Rank(2, place), Is.EqualTo(rank).Within(1e-12));
    }

    /// <summary>A count of 1 has the ranks from e⁻² to 3 e⁻².</summary>
    [Test]
    public void ACountIsPlacedWithinItsProbability()
    {
        var counts = new TableColumn("n", [0, 1, 1, 3, 4]) { Marginal = "poisson(mean=2)" };
        var margin = ColumnMargin.Fit(counts, Processor.Default, new NoteList());
        Assert.That(margin.Rank(1, 0.25), Is.EqualTo(1.5 * Math.Exp(-2)).Within(1e-9));
    }

    [TestCase(1.5, 9)]
    [TestCase(0, 6)]
    public void BoundsThatCutTheDataAreRefused(double min, double max)
    {
        var column = new TableColumn("v", [1, 2, 2, 2, 7]) { Min = min, Max = max };
        Expect.Refused(() => ColumnMargin.Fit(column, Processor.Default, new NoteList()), "from 1 to 7");
    }
}
