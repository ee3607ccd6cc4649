using System.Text.RegularExpressions;

namespace Gpu.Geostat.Perf;

/// <summary>Runs the named studies, or all, from the repository's root, and rewrites their tables in the manual.</summary>
internal static class Program
{
    private static int Main(string[] names)
    {
        Dictionary<string, Func<IEnumerable<string>>> studies = new()
        {
            ["hardware"] = () => [$"{File.ReadLines("/proc/cpuinfo").First(line => line.StartsWith("model name", StringComparison.Ordinal)).Split(':')[1].Trim()}; {ComputeBackend.ListDevices()[0].Name}; .NET {Environment.Version}."],
            ["peers"] = PeerStudy.Run,
            ["baselines"] = BaselineStudy.Run,
            ["scale"] = ScaleStudy.Run,
            ["cholesky"] = MethodStudy.AgainstCholesky,
            ["waves"] = MethodStudy.Waves,
            ["kernels"] = KernelStudy.Run,
            ["sic2004"] = QualityStudy.Sic2004,
            ["degrees"] = QualityStudy.Degrees,
        };
        if (names.Except(studies.Keys).Any() || !Directory.Exists("docs"))
        {
            Console.Error.WriteLine($"Run this from the repository's root, with any of: {string.Join(' ', studies.Keys)}.");
            return 2;
        }

        try
        {
            foreach (string name in names.Length > 0 ? names : [.. studies.Keys])
            {
                string table = "";
                foreach (string line in studies[name]())
                {
                    Console.WriteLine(line);
                    table += line + "\n";
                }

                foreach (string page in table.Length > 0 ? Directory.GetFiles("docs", "*.md") : [])
                    File.WriteAllText(page, Regex.Replace(File.ReadAllText(page), $"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", _ => table, RegexOptions.Singleline));
            }
        }
        finally
        {
            Directory.Delete(Measure.Folder, recursive: true);
        }

        return 0;
    }
}
