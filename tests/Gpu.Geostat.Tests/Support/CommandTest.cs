using System.Diagnostics;

namespace Gpu.Geostat.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public Dictionary<string, string>[] Table => Data.Csv(Output);

    public double this[string name] => Table.Single(row => row["name"] == name).Number("value");
}

/// <summary>Runs shell commands in an empty folder, with the built <c>geostat</c> on the path and the examples at hand.</summary>
public abstract class CommandTest
{
    private static readonly string Tools = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "Gpu.Geostat.Cli", new DirectoryInfo(AppContext.BaseDirectory).Name));

    protected string Folder { get; private set; } = "";

    [SetUp]
    public void CreateFolder()
    {
        Folder = Directory.CreateTempSubdirectory("geostat-test").FullName;
        Directory.CreateDirectory(In("examples"));
        foreach (string file in Directory.GetFiles(Path.Combine(Needs.Repository, "examples")))
        {
            File.Copy(file, In(Path.GetFileName(file)));
            File.Copy(file, In("examples/" + Path.GetFileName(file)));
        }
    }

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected string In(string name) => Path.Combine(Folder, name);

    private protected Process Start(string script) => Process.Start(new ProcessStartInfo(Needs.Program("bash"), ["-e", "-o", "pipefail", "-c", script])
    {
        WorkingDirectory = Folder,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment =
        {
            ["PATH"] = Tools + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            ["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")),
        },
    })!;

    private protected Outcome Try(string script)
    {
        using var process = Start(script);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    private protected Outcome Run(string script)
    {
        var outcome = Try(script);
        Assert.That(outcome.ExitCode, Is.Zero, $"{script}\n{outcome.Errors}");
        return outcome;
    }

    /// <summary>Exit code 2, and one line of error that holds each phrase.</summary>
    private protected void Refused(string script, params string[] phrases)
    {
        var outcome = Try(script);
        Assert.That(outcome.ExitCode, Is.EqualTo(2), outcome.Errors);
        foreach (string phrase in phrases)
            Assert.That(outcome.Errors.TrimEnd().Split('\n')[^1], Does.StartWith("error: ").And.Contain(phrase));
    }

    /// <summary>The words that a script prints under the system's Python, which has Debian's readers.</summary>
    private protected string[] Python(string modules, string script)
    {
        Needs.That(Try($"/usr/bin/python3 -c 'import {modules}'").ExitCode == 0, $"Python with {modules}");
        File.WriteAllText(In("script.py"), $"import {modules}\n{script}");
        return Run("/usr/bin/python3 script.py").Output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }
}
