namespace Gpu.Geostat.Tests.Cli.Commands;

[NonParallelizable] // It opens a back end that all tests share.
public class DevicesCommandTests : CommandTest
{
    [Test]
    public void TheCpuComesFirstWithWhatTheRuntimeReports()
    {
        Pins pins = PinColumns(Run("geostat devices --seed 1 --threads 1 --device cpu --quiet").Output);
        Assert.That(pins.TakeText("device")[0], Is.EqualTo("cpu"));
        Assert.That(pins.TakeText("name")[0], Does.Contain($"{Environment.ProcessorCount} threads"));
        Assert.That(
            pins.Take("memory_gb")[0],
            Is.EqualTo(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9).Within(0.05)
        );
        Assert.That(pins.TakeText("float64")[0], Is.EqualTo("yes"));
        Assert.That(pins.TakeText("status")[0], Is.EqualTo("usable"));
    }

    [Test]
    public void AnOpenClDevicePassesItsSelfTest()
    {
        Backends.Open(Backends.OpenCl);
        Assert.That(
            Run("geostat devices").Rows.Single(row => row["device"] == Backends.OpenCl)["status"],
            Is.EqualTo("usable")
        );
    }
}
