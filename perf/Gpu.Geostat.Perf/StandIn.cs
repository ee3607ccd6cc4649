using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Perf;

/// <summary>One launch, as the CUDA stand-in traces it.</summary>
internal sealed record Launch(double Groups, double Instructions, double LongestThread);

/// <summary>Runs commands on the CUDA stand-in, and reads what it prints.</summary>
internal static class StandIn
{
    private static readonly Lazy<int> OfSelfTest = new(() =>
        (int)Field(Run("MOCK_STATS=1", $"{Shell.Geostat} devices"), "launches")
    );

    private delegate double Clock();

    /// <summary>The launches that come before any job.</summary>
    public static int SelfTestLaunches => OfSelfTest.Value;

    /// <summary>Returns the standard output and the standard error together.</summary>
    public static string Run(string variables, string command) =>
        Shell.Run($"{variables} '{Path.GetFullPath("tests/cuda-standin/run")}' {command} 2>&1");

    /// <summary>The launches of a <c>geostat</c> command.</summary>
    public static Launch[] Trace(string arguments)
    {
        string output = Run("MOCK_TRACE=1", $"{Shell.Geostat} {arguments} --device cuda --quiet");
        IEnumerable<string> lines = output
            .Split('\n')
            .Where(line => line.StartsWith("LAUNCH", StringComparison.Ordinal));
        return [.. lines.Skip(SelfTestLaunches).Select(LaunchOf)];
    }

    /// <summary>In a process that it has started, how long the stand-in has been copying.</summary>
    public static double CopySeconds()
    {
        nint function = NativeLibrary.GetExport(NativeLibrary.Load("libcuda.so.1"), "standin_copy_seconds");
        return Marshal.GetDelegateForFunctionPointer<Clock>(function)();
    }

    /// <summary>The number after <c>name=</c>.</summary>
    public static double Field(string output, string name) =>
        Shell.Number(Regex.Match(output, $@"\b{name}=([\d.]+)").Groups[1].Value);

    private static Launch LaunchOf(string line) =>
        new(Field(line, "groups"), Field(line, "instr"), Field(line, "longest"));
}
