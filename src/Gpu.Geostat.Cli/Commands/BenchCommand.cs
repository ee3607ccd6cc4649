namespace Gpu.Geostat.Cli.Commands;

internal sealed class BenchCommand() : Verb("bench", "Times each kernel on each device beside the CPU, with its error against a float64 reference.", "bench --out bench.csv")
{
    protected override void Run(Session session)
    {
        var table = session.OpenTable().Header(["kernel", "size", "device", "milliseconds", "speedup", "error"]);
        var devices = ComputeBackend.ListDevices();
        session.Tell(devices.Select(device => device.Problem is null ? $"{device.Id}: {device.Name}" : $"Warning: {device.Id} is left out: {device.Problem}"));
        List<(string Device, KernelTiming[] Timings)> results = [];
        foreach (string id in session.Device == "auto" ? devices.Where(device => device.Problem is null).Select(device => device.Id) : ((string[])["cpu", session.Device]).Distinct())
        {
            using var backend = ComputeBackend.Open(id, session.Threads);
            results.Add((backend.Device, [.. backend.Benchmark()]));
        }
        foreach (var (kernel, onCpu) in results[0].Timings.Index())
        {
            foreach (var (device, timing) in results.Select(result => (result.Device, result.Timings[kernel])))
                table.Add(timing.Kernel).Add(timing.Size).Add(device).Add(Math.Round(timing.Time.TotalMilliseconds, 2), Math.Round(onCpu.Time / timing.Time, 3)).Add(Invariant($"{timing.Error:0.0e0}"));
        }
        session.Finish();
    }
}
