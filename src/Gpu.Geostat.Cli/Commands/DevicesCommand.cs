namespace Gpu.Geostat.Cli.Commands;

internal sealed class DevicesCommand() : Verb("devices", "Lists the CPU and every CUDA and OpenCL device, each after a self-test.", "devices")
{
    protected override void Run(Session session)
    {
        var table = session.OpenTable().Header(["device", "name", "memory_gb", "float64", "status"]);
        foreach (var device in ComputeBackend.ListDevices())
            table.Add(device.Id).Add(device.Name).Add(Math.Round(device.MemoryBytes / 1e9, 1)).Add(device.HasFloat64 ? "yes" : "no").Add(device.Problem is null ? "usable" : $"unusable: {device.Problem}");
        session.Finish();
    }
}
