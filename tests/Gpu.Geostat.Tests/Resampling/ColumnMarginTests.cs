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
}
