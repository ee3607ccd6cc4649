using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class BenchCommand()
    : Verb(
        "bench",
        "Times each kernel on each device beside the CPU, with its error against a float64 reference.",
        "bench --out bench.csv",
        Uses.All & ~(Uses.Plot | Uses.Seed)
    )
{
    protected override void Run(Session session)
    {
        TableWriter table = session
            .OpenTable()
            .Header(["kernel", "size", "device", "milliseconds", "speedup", "error"]);

        List<(string Device, KernelTiming[] Timings)> results = [];
        foreach (string id in ChooseDevices(session))
        {
            using var backend = ComputeBackend.Open(id, session.Threads);
            results.Add((backend.Device, [.. backend.Benchmark()]));
        }

        KernelTiming[] onCpu = results[0].Timings;
        for (int kernel = 0; kernel < onCpu.Length; kernel++)
        {
            foreach ((string device, KernelTiming[] timings) in results)
                AddRow(table, device, timings[kernel], onCpu[kernel].Time);
        }
        session.Finish();
    }

    /// <summary>The CPU first, and then the device that was asked for, or else every usable one.</summary>
    private static IEnumerable<string> ChooseDevices(Session session)
    {
        IReadOnlyList<DeviceInfo> devices = ComputeBackend.ListDevices();
        foreach (DeviceInfo device in devices)
        {
            if (device.Problem is null)
                session.Messages.Inform($"{device.Id}: {device.Name}");
            else
                session.Messages.Warn($"{device.Id} is left out: {device.Problem}");
        }

        if (session.Device is null or "auto")
            return devices.Where(device => device.Problem is null).Select(device => device.Id);
        return session.Device == "cpu" ? ["cpu"] : ["cpu", session.Device];
    }

    private static void AddRow(TableWriter table, string device, KernelTiming timing, TimeSpan onCpu)
    {
        table.Add(timing.Kernel).Add(timing.Size).Add(device);
        table.Add(Math.Round(timing.Time.TotalMilliseconds, 2));
        table.Add(Math.Round(onCpu / timing.Time, 3));
        table.Add(Invariant($"{timing.Error:0.0e0}"));
    }
}
