namespace Gpu.Geostat.Tests.Support;

public class ExpectTests
{
    /// <summary>A node that a kernel leaves unwritten is NaN, and must break the accuracy contract.</summary>
    [Test]
    public void AFieldWithOneNaNIsNotTheSameField()
    {
        float[] actual = [1, float.NaN];
        double[] expected = [1, 2];
        Assert.Throws<AssertionException>(() => Expect.SameField(actual, expected));
    }
}
