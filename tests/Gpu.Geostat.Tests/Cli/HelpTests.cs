using System.Globalization;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Tests.Cli;

/// <summary>Commands and options are found from the help itself, so a new one cannot be left out.</summary>
public class HelpTests : CommandTest
{
    private static readonly string[] Commands =
    [
        "report",
        "simulate",
        "describe",
        "variogram",
        "dependence",
        "fit",
        "predict",
        "validate",
        "sample",
        "fractures describe",
        "fractures simulate",
        "fractures flow",
        "status",
        "devices",
        "bench",
    ];

    private static readonly string TestFolder = Path.Combine(Needs.Repository, "tests", "Gpu.Geostat.Tests", "Cli");

    [Test]
    public void TheseAreAllTheCommands()
    {
        string[] Listed(string group) =>
            Matches(Run($"geostat {group} --help").Output.Split("Commands:")[1], @"^  ([a-z]+)");

        IEnumerable<string> fractures = Listed("fractures").Select(name => $"fractures {name}");
        Assert.That(Listed("").Except(["fractures"]).Concat(fractures), Is.EquivalentTo(Commands));
    }

    /// <summary>
    /// With <see cref="Pins"/>, this keeps a new command or option from writing numbers that no test checks.
    /// </summary>
    [TestCaseSource(nameof(Commands))]
    public void ACommandHasPinnedOutputsAndEachOptionIsTestedAndInTheManual(string command)
    {
        string ownTests = Path.Combine(
            TestFolder,
            "Commands",
            $"{CultureInfo.InvariantCulture.TextInfo.ToTitleCase(command).Replace(" ", "")}CommandTests.cs"
        );
        Assert.That(File.ReadAllText(ownTests), Does.Match(@"\bPin(Columns|Names)?\("));

        const string Option = "(--[a-z0-9-]+)";
        string[] options = Matches(Run($"geostat {command} --help").Output, $@"^\s+{Option}");
        string tests = string.Concat(
            Directory.GetFiles(TestFolder, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
        );
        string manual = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "commands.md"));
        Assert.That(options.Except(Matches(tests, Option)), Is.Empty, "options that no test gives");
        Assert.That(options.Except(Matches(manual, Option)), Is.Empty, "options that the manual lacks");
    }

    [TestCaseSource(nameof(Commands))]
    public void ItsExampleRuns(string command)
    {
        string example = Matches(Run($"geostat {command} --help").Output, @"Example:\s+(geostat .*)").Single();
        Assert.That(example, Does.StartWith($"geostat {command}"));
        if (command == "status")
            Run("geostat simulate --model nugget --grid 9 --out field.zarr");
        Run(command == "bench" ? $"{example} --device cpu" : example);
    }

    [Test]
    public void OptionsWithNoEffectAreAcceptedButNotListed()
    {
        Assert.That(Matches(Run("geostat devices --help").Output, @"^  (--[a-z]+)"), Is.EqualTo(new[] { "--out" }));

        const string Describe = "geostat describe --data meuse.csv --value zinc";
        Assert.That(Run($"{Describe} --help").Output, Does.Contain("--threads").And.Not.Match("--seed|--device"));
        Assert.That(Run($"{Describe} --seed 1 --device cpu").Output, Is.EqualTo(Run(Describe).Output));
    }

    [Test]
    public void LongHelpIsGroupedWithTheCommonOptionsFirst()
    {
        string help = Run("geostat simulate --help").Output;
        string[] headings = Matches(help, @"^(\S.*):\n  --");
        Assert.That(headings[0], Is.EqualTo("Common options"));
        Assert.That(headings, Has.Length.GreaterThan(5));
        Assert.That(Matches(help, @"^  (--[a-z0-9-]+)"), Is.Unique.And.ItemAt(0).EqualTo("--data"));
    }

    private static string[] Matches(string text, string pattern) =>
        [.. Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value)];
}
