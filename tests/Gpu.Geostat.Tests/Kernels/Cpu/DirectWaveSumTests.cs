using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Tests.Kernels.Cpu;

public class DirectWaveSumTests
{
    [Test]
    public void ThePreciseSumMatchesTheReference([Values] bool wide)
    {
        WaveSet waves = Synthetic.Waves(500, seed: 3);
        PointCloud points = Synthetic.Points(45);
        double[] expected = Reference.Field(new FieldTerms(Means: [0]) { Waves = [waves] }, realization: 0, points);

        // Phases reach 1e8 turns, where float64 itself resolves 1e-8.
        Assert.That(HostFields.WavesAt(new Processor(2, wide), waves, points), Is.EqualTo(expected).Within(2e-7));
    }
}
