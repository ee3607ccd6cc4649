using Gpu.Geostat.IO.Rasters;

namespace Gpu.Geostat.Tests.IO.Rasters;

public class NpyFileTests : CommandTest
{
    [Test]
    public void AFileThatLacksItsLastValueIsRefused()
    {
        Run("geostat simulate --model nugget --grid 5x4 --realizations 3 --out f.npy");
        Assert.That(new NpyFile(In("f.npy")), Has.Count.EqualTo(3));

        File.WriteAllBytes(In("f.npy"), File.ReadAllBytes(In("f.npy"))[..^sizeof(float)]);
        Expect.Refused(() => new NpyFile(In("f.npy")), "shorter than its header");
    }
}
