using System.Diagnostics.CodeAnalysis;

namespace Gpu.Geostat.Tests.Support;

/// <summary>
/// Things outside the repository that some tests need. Without them a test is skipped, except in CI, where it fails.
/// </summary>
internal static class Needs
{
    public static string Repository { get; } = FindRepository();

    public static void That([DoesNotReturnIf(false)] bool present, string what)
    {
        if (present)
            return;
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail($"CI needs {what}.");
        Assert.Ignore($"Skipped: this test needs {what}.");
    }

    /// <summary>A file of the reference data, which lies beside the repository.</summary>
    public static string Shared(string file)
    {
        string path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", file));
        That(File.Exists(path), "the reference data in ../shared");
        return path;
    }

    /// <summary>The full path of a program.</summary>
    public static string Program(string name)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string? path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        That(path is not null, name);
        return path;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Directory.Packages.props")))
            folder = folder.Parent!;
        return folder.FullName;
    }
}
