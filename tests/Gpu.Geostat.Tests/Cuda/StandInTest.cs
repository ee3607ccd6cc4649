using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Tests.Cuda;

/// <summary>Runs commands on the stand-in for NVIDIA's driver, whose MOCK_ variables play a machine.</summary>
public abstract class StandInTest : CommandTest
{
    protected static string StandIn => $"'{Needs.Repository}/tests/cuda-standin/run'";

    [SetUp]
    public void RequireTools()
    {
        Needs.That(OperatingSystem.IsLinux(), "Linux");
        Needs.Program("gcc");
        Needs.Program("python3");
    }

    /// <summary>A number of the stand-in's totals.</summary>
    private protected static double Total(Outcome outcome, string name)
    {
        Match match = Regex.Match(outcome.Errors, $@"^STATS.*\b{name}=([\d.]+)", RegexOptions.Multiline);
        Assert.That(match.Success, outcome.Errors);
        return double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>A <c>geostat</c> command that must succeed, with no complaint from the stand-in.</summary>
    private protected Outcome Geostat(string machine, string arguments)
    {
        Outcome outcome = Run($"{machine} MOCK_STATS=1 {StandIn} geostat {arguments}");
        Assert.That(outcome.Errors, Does.Not.Contain("MOCK:"));
        return outcome;
    }

    /// <summary>The launches that come before any job.</summary>
    protected int SelfTestLaunches()
    {
        // A field with no waves and no mean takes one launch, for its nugget.
        Outcome outcome = Geostat(
            "",
            "simulate --model 'nugget(sill=1)' --grid 2x2 --device cuda --out tiny.npy --overwrite"
        );
        return (int)Total(outcome, "launches") - 1;
    }

    /// <summary>The values in a float32 NumPy file, whose header's length stands at byte 8.</summary>
    protected float[] Values(string file)
    {
        byte[] bytes = File.ReadAllBytes(In(file));
        int start = 10 + BitConverter.ToUInt16(bytes, 8);
        return MemoryMarshal.Cast<byte, float>(bytes.AsSpan(start)).ToArray();
    }
}
