using System.Diagnostics;
using System.Globalization;

namespace Gpu.Geostat.Perf;

/// <summary>The wall time and the peak resident memory of a process.</summary>
internal sealed record Usage(double Seconds, double Megabytes);

/// <summary>Runs other programs, in a temporary folder.</summary>
internal static class Shell
{
    /// <summary>Open MPI, let to run as root and on any core, and kept to this machine.</summary>
    public const string Mpirun =
        "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca oob_tcp_if_include lo";

    private static readonly Lazy<string> Tool = new(() => Publish(Directory.GetCurrentDirectory(), "tool"));

    public static string Folder { get; } = Directory.CreateTempSubdirectory("geostat-perf").FullName;

    /// <summary>The command as it is installed.</summary>
    public static string Geostat => Tool.Value;

    /// <summary>Builds a source tree's command into a subfolder, and returns its path.</summary>
    public static string Publish(string tree, string subfolder, string properties = "")
    {
        Run(
            $"dotnet publish '{tree}/src/Gpu.Geostat.Cli' -c Release -o {subfolder} --disable-build-servers {properties}"
        );
        return Path.Combine(Folder, subfolder, "geostat");
    }

    public static Usage UsageOf(string command)
    {
        string[] fields = Run($"/usr/bin/time -f '%e %M' -o usage {command} >/dev/null; cat usage").Split(' ');
        double kibibytes = Number(fields[1]);
        return new Usage(Number(fields[0]), kibibytes * 1024 / 1e6);
    }

    /// <summary>The seconds that a peer's script reports for a case, on its last line.</summary>
    public static double Peer(string script, string name)
    {
        string interpreter = Path.GetExtension(script) == ".R" ? "Rscript" : "/usr/bin/python3";
        string path = Path.GetFullPath($"perf/peers/{script}");
        return Number(Run($"{interpreter} '{path}' {name}").Trim().Split('\n')[^1]);
    }

    /// <summary>Returns a script's standard output.</summary>
    public static string Run(string script)
    {
        var start = new ProcessStartInfo("bash", ["-ec", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
        };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"Failed: {script}\n{output}");
        return output;
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
