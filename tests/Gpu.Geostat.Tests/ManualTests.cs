using System.Text.RegularExpressions;

namespace Gpu.Geostat.Tests;

/// <summary>
/// The manual's pages. Blocks marked <c>bash</c> install or launch things, and are checked by CI's own steps. CI
/// compiles the C# blocks against the packages.
/// </summary>
public class ManualTests : CommandTest
{
    private const string FromSource = "dotnet run --project src/Gpu.Geostat.Cli -c Release --";

    private static IEnumerable<string> Pages
    {
        get
        {
            string[] paths = Directory.GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md");
            return paths.Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md").Order();
        }
    }

    [TestCaseSource(nameof(Pages))]
    public void ShellBlocksRunInOrderAndLinksLeadSomewhere(string page)
    {
        string path = Path.Combine(Needs.Repository, page);
        string text = File.ReadAllText(path);
        foreach (Match block in Regex.Matches(text, "```sh\n(.*?)```", RegexOptions.Singleline))
            Run(block.Groups[1].Value.Replace(FromSource, "geostat"));

        // A link with a colon leads to the web.
        IEnumerable<string> links = Regex.Matches(text, @"\]\(([^):#]+)[#)]").Select(link => link.Groups[1].Value);
        string folder = Path.GetDirectoryName(path)!;
        Assert.That(links.Where(link => !Path.Exists(Path.Combine(folder, link))), Is.Empty);
    }
}
