using System.Text;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Perf;

/// <summary>
/// Runs the named studies, or all, from the repository's root, and rewrites their tables in the manual. Their
/// targets are only printed.
/// </summary>
internal static class Program
{
    private static readonly Dictionary<string, Func<IEnumerable<string>>> Studies = new()
    {
        ["hardware"] = Hardware,
        ["conditioning"] = ConditioningStudy.Run,
        ["peers"] = PeerStudy.Run,
        ["baselines"] = BaselineStudy.Run,
        ["scale"] = ScaleStudy.Run,
        ["cholesky"] = CholeskyStudy.Run,
        ["waves"] = WaveStudy.Run,
        ["kernels"] = KernelStudy.Run,
        ["gpu-counts"] = GpuCountStudy.Run,
        ["gpu-host"] = GpuHostStudy.Run,
        ["release"] = ReleaseStudy.Run,
        ["archive"] = ArchiveStudy.Run,
        ["report"] = ArchiveStudy.Reports,
        ["reading"] = ReadingStudy.Run,
        ["surveys"] = SurveyStudy.Run,
        ["joint"] = JointStudy.Run,
        ["joint-quality"] = JointQualityStudy.Run,
        ["sic2004"] = QualityStudy.Sic2004,
        ["degrees"] = QualityStudy.Degrees,
        ["round-trip"] = FractureStudy.RoundTrip,
        ["independence"] = FractureStudy.Independence,
    };

    private static int Main(string[] names)
    {
        if (names is [ReleaseJobs.ServeArgument])
        {
            ReleaseJobs.Serve();
            return 0;
        }
        if (names is [GpuHostStudy.ChildArgument, var job])
        {
            GpuHostStudy.TimeInChild(job);
            return 0;
        }
        if (names.Except(Studies.Keys).Any() || !Directory.Exists("docs"))
        {
            Console.Error.WriteLine(
                $"Run this from the repository's root, with any of: {string.Join(' ', Studies.Keys)}."
            );
            return 2;
        }

        try
        {
            foreach (string name in names.Length > 0 ? names : [.. Studies.Keys])
                Run(name);
        }
        finally
        {
            Directory.Delete(Shell.Folder, recursive: true);
        }
        return 0;
    }

    /// <summary>A study's table stands in the manual between a comment with its name and one that says "end".</summary>
    private static void Run(string name)
    {
        var table = new StringBuilder();
        foreach (string line in Studies[name]())
        {
            Console.WriteLine(line);
            table.Append(line).Append('\n');
        }
        if (table.Length == 0)
            return;

        var place = new Regex($"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", RegexOptions.Singleline);
        foreach (string page in Directory.GetFiles("docs", "*.md"))
        {
            File.WriteAllText(
                page,
                place.Replace(File.ReadAllText(page), _ => Report.WithoutTargets(table.ToString()))
            );
        }
    }

    private static IEnumerable<string> Hardware()
    {
        string line = File.ReadLines("/proc/cpuinfo")
            .First(each => each.StartsWith("model name", StringComparison.Ordinal));
        string processor = line.Split(':')[1].Trim();
        yield return $"{processor}; {ComputeBackend.ListDevices()[0].Name}; .NET {Environment.Version}.";
    }
}
