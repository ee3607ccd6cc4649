using CsCheck;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Tests.Kernels.Arithmetic;

public class CountingSortTests
{
    private const int KeyCount = 7;

    [Test]
    public void ItIsAStableSort() => Expect.Always(Gen.Int[0, KeyCount - 1].Array[0, 30], keys =>
        {
            int[] starts = CountingSort.StartsOf(keys, KeyCount);
            Assert.That(starts, Is.EqualTo(Data.Many(KeyCount + 1, key => keys.Count(other => other < key))));
            Assert.That(
                CountingSort.OrderOf(keys, starts),
                Is.EqualTo(Enumerable.Range(0, keys.Length).OrderBy(item => keys[item]))
            );
        });
}
