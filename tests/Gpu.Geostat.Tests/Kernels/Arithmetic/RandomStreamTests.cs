using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Tests.Kernels.Arithmetic;

public class RandomStreamTests
{
    [Test]
    public void NormalsHaveTheirMomentsAndTails()
    {
        double[] normals = new RandomStream(1).Normals(100_000);
        Expect.Mean(normals, 0);
        Expect.Mean(normals.Select(g => g * g), 1);
        Expect.Mean(normals.Select(g => g > 2 ? 1.0 : 0), Textbook.Phi(-2));
        Expect.Mean(normals.Chunk(2).Select(pair => pair[0] * pair[1]), 0, "correlation of neighbors");
    }

    [Test]
    public void EveryPermutationIsEquallyLikely()
    {
        const int Draws = 12000;
        var random = new RandomStream(2);
        string[] orders = Data.Many(Draws, _ => string.Concat(random.Permutation(3)));
        double[] shares = [.. orders.CountBy(order => order).Select(count => (double)count.Value / Draws)];
        Assert.That(
            shares,
            Has.Length.EqualTo(6).And.All.EqualTo(1 / 6.0).Within(Expect.BinomialTolerance(1 / 6.0, Draws))
        );
    }
}
