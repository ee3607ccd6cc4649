using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using NUnit.Framework.Interfaces;

namespace Gpu.Geostat.Tests.Support;

/// <summary>What a script left: its exit code, its standard output and its standard error.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public CsvRow[] Rows => Csv.Parse(Output);

    /// <summary>A statistic of a table of names and values.</summary>
    public double this[string name] => Rows.Single(row => row["name"] == name).Number("value");
}

/// <summary>
/// Runs shell commands in a folder of their own, with the built <c>geostat</c> on the path and the examples at hand.
/// Starting a process keeps one core busy, so these fixtures run side by side.
/// </summary>
[Parallelizable]
public abstract class CommandTest
{
    private readonly List<Pins> _pinned = [];

    protected string Folder { get; private set; } = "";

    /// <summary>The command is built beside the tests, in the same configuration.</summary>
    private static string ToolFolder
    {
        get
        {
            var tests = new DirectoryInfo(AppContext.BaseDirectory);
            return Path.Combine(tests.Parent!.Parent!.FullName, "Gpu.Geostat.Cli", tests.Name);
        }
    }

    /// <summary>The examples lie both in the folder and under <c>examples</c>, as the manual's pages expect.</summary>
    [SetUp]
    public void CreateFolder()
    {
        _pinned.Clear();
        Folder = Directory.CreateTempSubdirectory("geostat-test").FullName;
        Directory.CreateDirectory(In("examples"));
        foreach (string file in Directory.GetFiles(Path.Combine(Needs.Repository, "examples")))
        {
            File.Copy(file, In(Path.GetFileName(file)));
            File.Copy(file, In($"examples/{Path.GetFileName(file)}"));
        }
    }

    [TearDown]
    public void DeleteFolderAndRequireEveryPin()
    {
        Directory.Delete(Folder, recursive: true);
        if (TestContext.CurrentContext.Result.Outcome.Status == TestStatus.Passed)
        {
            Assert.That(
                _pinned.SelectMany(pins => pins.Unchecked),
                Is.Empty,
                "These outputs need a check against an independent value."
            );
        }
    }

    /// <summary>Waits until a running process has got so far, or has ended.</summary>
    protected static void WaitFor(Process process, Func<bool> hasReached)
    {
        while (!process.HasExited && !hasReached())
            Thread.Sleep(2);
    }

    protected string In(string name) => Path.Combine(Folder, name);

    protected void Write(string name, string text) => File.WriteAllText(In(name), text);

    protected string Read(string name) => File.ReadAllText(In(name));

    private protected Pins PinColumns(string csv) => Pin(Pins.OfColumns(csv));

    private protected Pins PinNames(string csv) => Pin(Pins.OfNames(csv));

    /// <summary>The parameters in the run record beside a result.</summary>
    private protected Pins PinRecord(string result) =>
        Pin(Pins.OfJson(JsonNode.Parse(Read($"{result}.run.json"))!["parameters"]!));

    private protected Pins Pin(Pins pins)
    {
        _pinned.Add(pins);
        return pins;
    }

    private protected Process Start(string script)
    {
        var start = new ProcessStartInfo(Needs.Program("bash"), ["-e", "-o", "pipefail", "-c", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = ToolFolder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        return Process.Start(start)!;
    }

    private protected Outcome Try(string script)
    {
        using Process process = Start(script);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, errors.Result);
    }

    /// <summary>Runs a script that must succeed.</summary>
    private protected Outcome Run(string script)
    {
        Outcome outcome = Try(script);
        Assert.That(outcome.ExitCode, Is.Zero, $"{script}\n{outcome.Errors}");
        return outcome;
    }

    /// <summary>Exit code 2, and one line of error that holds each phrase.</summary>
    private protected void Refused(string script, params string[] phrases)
    {
        Outcome outcome = Try(script);
        Assert.That(outcome.ExitCode, Is.EqualTo(2), outcome.Errors);
        Assert.That(Expect.NamesAType(outcome.Errors), Is.False, outcome.Errors);
        string lastLine = outcome.Errors.TrimEnd().Split('\n')[^1];
        foreach (string phrase in phrases)
            Assert.That(lastLine, Does.StartWith("error: ").And.Contain(phrase));
    }

    /// <summary>Copies the files of a folder of the tests into the folder of this one.</summary>
    protected void CopyFrom(string folder)
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Needs.Repository, "tests/Gpu.Geostat.Tests", folder)))
            File.Copy(file, In(Path.GetFileName(file)));
    }

    /// <summary>What a script among the tests prints, under the system's Python with GDAL.</summary>
    protected string[] RunWithGdal(string script, string arguments = "") =>
        Python(
                "osgeo.gdal, runpy, sys",
                $"sys.argv += '{arguments}'.split()\nrunpy.run_path('{Needs.Repository}/tests/Gpu.Geostat.Tests/{script}')"
            )
            .Split('\n');

    /// <summary>What a script prints under the system's Python, which has Debian's readers.</summary>
    private protected string Python(string modules, string script)
    {
        Needs.That(Try($"/usr/bin/python3 -c 'import {modules}'").ExitCode == 0, $"Python with {modules}");
        Write("script.py", $"import {modules}\n{script}");
        return Run("/usr/bin/python3 script.py").Output.Trim();
    }
}
