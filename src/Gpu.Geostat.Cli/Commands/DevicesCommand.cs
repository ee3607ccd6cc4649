using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class DevicesCommand()
    : Verb("devices", "Lists the CPU and every CUDA and OpenCL device, each after a self-test.", "devices", Uses.Out)
{
    private const double BytesPerGigabyte = 1e9;

    protected override void Run(Session session)
    {
        TableWriter table = session.OpenTable().Header(["device", "name", "memory_gb", "float64", "status"]);
        foreach (DeviceInfo device in ComputeBackend.ListDevices())
        {
            table.Add(device.Id).Add(device.Name);
            table.Add(Math.Round(device.MemoryBytes / BytesPerGigabyte, 1));
            table.Add(device.HasFloat64 ? "yes" : "no");
            table.Add(device.Problem is null ? "usable" : $"unusable: {device.Problem}");
        }
        session.Finish();
    }
}
