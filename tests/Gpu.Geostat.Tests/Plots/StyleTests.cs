using Gpu.Geostat.Plots;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Tests.Plots;

public class StyleTests
{
    [Test]
    public void AColorRangeLeavesOutOneValueIn200AtEachEnd() =>
        CheckRange([.. Data.Many(400, value => (double)value), double.NaN], low: 2, high: 397);

    [Test]
    public void ANearlyConstantFieldKeepsItsFewOtherValuesInRange() =>
        CheckRange([1, .. Enumerable.Repeat(5.0, 400), 7], low: 1, high: 7);

    [Test]
    public void AConstantFieldLiesInTheMiddleOfItsRange() => CheckRange([3, 3], low: 2.5, high: 3.5);

    private static void CheckRange(double[] values, double low, double high)
    {
        Range range = Style.RangeOf(values);
        Assert.That((range.Min, range.Max), Is.EqualTo((low, high)));
    }
}
