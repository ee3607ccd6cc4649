using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Resampling;

public class KantorovichQuantileTests
{
    /// <summary>Its midpoints are 0.5, 2 and 4, and at ½ their binomial weights are ¼, ½ and ¼.</summary>
    private static readonly KantorovichQuantile Margin = new([3, 1], min: 0, max: 5);

    [Test]
    public void ItGivesTheValuesWorkedByHand()
    {
        Assert.That(Margin.Quantile(0.5), Is.EqualTo(2.125).Within(1e-12));
        Assert.That(Margin.Cdf(2.125), Is.EqualTo(0.5).Within(1e-12));
        Assert.That(Margin.Quantile(0), Is.EqualTo(0.5).Within(1e-12));
    }

    [Test]
    public void ItsTableFollowsIt() =>
        Assert.That(Margin.Tabulate(Processor.Default)(0.3), Is.EqualTo(Margin.Quantile(0.3)).Within(2e-5));
}
