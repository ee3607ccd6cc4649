using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Ilgpu;

namespace Gpu.Geostat.Tests.Kernels.Ilgpu;

public class MemoryPlanTests
{
    [TestCase(0, 1 << 12)]
    [TestCase(20, 1 << 16)]
    [TestCase(31, 1 << 16)]
    [TestCase(1023, 1 << 21)]
    [TestCase(1024, 1 << 22)]
    [TestCase(80_000, 1 << 22)]
    public void TilesFollowFreeMemoryInPowersOfTwo(long megabytes, int nodes) =>
        Assert.That(new MemoryPlan(megabytes << 20).Capacity.TileNodes, Is.EqualTo(nodes));

    [Test]
    public void RunsHoldEveryNodeOnceAndInOrder([Values(1, 4, 5, 19, 20, 45, 1000)] int most, [Values] bool isGrid)
    {
        Nodes nodes = isGrid ? Synthetic.Grid(5, 4, 3) : Synthetic.Points(60);
        PointCloud[] runs = [.. nodes.Runs(most).Select(run => run.ToPoints())];
        Assert.That(runs.Select(run => run.Count), Is.All.InRange(1, most));
        for (int axis = 0; axis < 3; axis++)
            Assert.That(runs.SelectMany(run => run[axis]), Is.EqualTo(nodes.ToPoints()[axis]));
    }

    /// <summary>The thin ones have spectra far larger than their nodes.</summary>
    [TestCase(2048, 2048, 1, 1)]
    [TestCase(128, 128, 128, 1)]
    [TestCase(4096, 4096, 1, 4)]
    [TestCase(2048, 1024, 2, 4)]
    [TestCase(7_600_001, 1, 1, 2)]
    [TestCase(1 << 24, 1, 1, 4)]
    public void OnlyUnusualTilesAreTransformedInSeveralBlocks(int nx, int ny, int nz, int blocks) =>
        Assert.That(TransformBlock.Of(Synthetic.Grid(nx, ny, nz)), Has.Length.EqualTo(blocks));
}
