using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Tests.Kernels.Ilgpu;

public class IlgpuBackendTests
{
    [TestCase(256L << 20, 1 << 19)]
    [TestCase(2L << 30, 1 << 22)]
    [TestCase(80L << 30, 1 << 24)]
    public void TilesFollowDeviceMemory(long bytes, int nodes) =>
        Assert.That(IlgpuBackend.TileNodesFor(bytes), Is.EqualTo(nodes));
}
