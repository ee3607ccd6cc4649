using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class SampleSummaryTests
{
    /// <summary>
    /// Along y all samples share a window in both layouts. Along x, the windows [0, 4) and [4, 8) hold four samples
    /// each; of those shifted by half, only [2, 6) holds three or more.
    /// </summary>
    [Test]
    public void WindowsOverlapByHalf()
    {
        double[] x = [0, 1, 2.1, 3, 4.1, 5, 6.1, 7];
        var samples = new SampleSet(new PointSet(x, new double[x.Length]), [1, 2, 4, 8, 16, 32, 64, 128]);
        var summary = new SampleSummary(samples, window: 4);

        double[] means = [15 / 4.0, 240 / 4.0, 60 / 4.0];
        Assert.That(summary.Windows.Select(window => window.Mean), Is.EquivalentTo(means.Concat(means)));
    }
}
