using System.Text.RegularExpressions;

namespace Gpu.Geostat.Tests.Commands;

/// <summary>Runs each page's <c>sh</c> blocks in order. Blocks marked <c>bash</c> install or launch things, and are checked by CI's own steps. CI compiles the C# blocks against the packages.</summary>
public class ManualTests : CommandTest
{
    private static IEnumerable<string> Pages => Directory.GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md").Order();

    [TestCaseSource(nameof(Pages))]
    public void CommandsRunAndLinksLeadSomewhere(string page)
    {
        string path = Path.Combine(Needs.Repository, page), text = File.ReadAllText(path);
        foreach (Match block in Regex.Matches(text, "```sh\n(.*?)```", RegexOptions.Singleline))
            Run(block.Groups[1].Value.Replace("dotnet run --project src/Gpu.Geostat.Cli -c Release --", "geostat"));
        var links = Regex.Matches(text, @"\]\(([^):#]+)[#)]").Select(link => Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value));
        Assert.That(links.Where(link => !Path.Exists(link)), Is.Empty);
    }
}
