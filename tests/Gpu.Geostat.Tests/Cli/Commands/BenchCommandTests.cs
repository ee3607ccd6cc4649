using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Cli.Commands;

[NonParallelizable] // It opens a back end that all tests share.
public class BenchCommandTests : CommandTest
{
    [Test]
    public void EachKernelHasARowForEachDeviceWithTheRatioOfTheirTimes()
    {
        Backends.Open(Backends.OpenCl);
        Pins pins = PinColumns(Run($"geostat bench --device {Backends.OpenCl}").Output);
        Workload[] workloads = [.. Workload.Benchmarks()];
        pins.CheckText("kernel", workloads.SelectMany(workload => new[] { workload.Kernel, workload.Kernel }));
        pins.CheckText("size", workloads.SelectMany(workload => new[] { workload.Size, workload.Size }));
        pins.CheckText("device", workloads.SelectMany(_ => new[] { "cpu", Backends.OpenCl }));
        Assert.That(pins.Take("error"), Is.All.InRange(0, 1e-3), "the accuracy contract");

        // Times are rounded to 0.01 ms, and ratios to 0.001.
        IEnumerable<double[]> ByKernel(string column) => pins.Take(column).Chunk(2);
        foreach ((double[] times, double[] speedups) in ByKernel("milliseconds").Zip(ByKernel("speedup")))
        {
            double ratio = times[0] / times[1];
            Assert.That(speedups, Is.EqualTo(new[] { 1, ratio }).Within(0.001 + 0.01 * ratio / times.Min()));
        }
    }
}
