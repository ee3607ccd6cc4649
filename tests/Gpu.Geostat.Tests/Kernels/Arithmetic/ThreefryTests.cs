using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Tests.Kernels.Arithmetic;

public class ThreefryTests
{
    // The known answers of Random123, with the first word in the low half.
    [TestCase(0UL, 0UL, 0x99ba4efe_6b200159UL)]
    [TestCase(ulong.MaxValue, ulong.MaxValue, 0xbb002be7_1cb996fcUL)]
    [TestCase(0x03707344_13198a2eUL, 0x85a308d3_243f6a88UL, 0x483df7a0_c4923a9cUL)]
    public void ItGivesThePublishedBits(ulong key, ulong counter, ulong bits) =>
        Assert.That(Threefry.Bits(key, counter), Is.EqualTo(bits));
}
