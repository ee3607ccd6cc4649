using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Geometry;

public class TilingTests
{
    [Test]
    public void EveryNodeLiesInOneTileAndEachTileKnowsItsNumber()
    {
        var tiling = new Tiling(Whole: new Tile(0, 0, 0, 11, 17, 5), Shape: new Tile(0, 0, 0, 3, 7, 2));
        Tile[] tiles = Data.Many((int)tiling.Count, index => tiling[index]);
        float[] numbers = Data.Many(11 * 17 * 5, node => (float)node);

        Assert.That(tiles.SelectMany(tile => tile.CutFrom(tiling.Whole, numbers)).Order(), Is.EqualTo(numbers));
        Assert.That(tiles.Select(tiling.IndexOf), Is.EqualTo(Enumerable.Range(0, 4 * 3 * 3)));
    }
}
