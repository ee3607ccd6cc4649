using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class DensityMapTests
{
    [Test]
    public void ByDefaultFiftyCellsSpanTheLongerSide()
    {
        var map = new DensityMap(new Window(100, 0, 140, 200));
        Assert.That(map.Grid.Cell, Is.All.EqualTo(4));
        Assert.That(map.Grid.Shape, Is.EqualTo(new[] { 10, 50 }));
    }
}
