using System.Text.RegularExpressions;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>One option of a command line.</summary>
/// <param name="Name">With its dashes.</param>
/// <param name="Value">As the page shows it; null for a flag.</param>
internal sealed record Setting(string Name, string? Value = null)
{
    /// <summary>
    /// Whether the value names a file that a step writes, which the report keeps in a folder of its own.
    /// </summary>
    public bool IsResult { get; init; }

    /// <summary>Twelve digits leave out the rounding error of a computed size.</summary>
    public static Setting Of(string name, params IEnumerable<double> numbers) =>
        new(name, string.Join(',', numbers.Select(number => Invariant($"{number:G12}"))));

    /// <summary>For the user's own numbers, which keep every digit.</summary>
    public static Setting Exact(string name, IEnumerable<double> numbers) =>
        new(name, string.Join(',', numbers.Select(number => Invariant($"{number:R}"))));
}

/// <summary>A command line that the report runs, and shows as a user would type it.</summary>
internal sealed partial record Step(string Command, IReadOnlyList<Setting> Settings)
{
    /// <summary>The shell whose quotes the page has.</summary>
    public static string Shell => OperatingSystem.IsWindows() ? "PowerShell" : "a shell such as bash or zsh";

    /// <summary>Whether it takes one variable, of what may be several.</summary>
    public bool IsOfOneVariable { get; init; }

    public Step With(params IEnumerable<Setting> more) => this with { Settings = [.. Settings, .. more] };

    /// <summary>The words of the command line, given what stands for each value.</summary>
    public string[] Words(Func<Setting, string> valueOf) =>
        [
            Command,
            .. Settings.SelectMany(each => each.Value is null ? [each.Name] : new[] { each.Name, valueOf(each) }),
        ];

    /// <summary>As it is typed: the command, and then each option with its value.</summary>
    public string[] Typed =>
        [
            $"geostat {Command}",
            .. Settings.Select(each => each.Value is null ? each.Name : $"{each.Name} {Quoted(each.Value)}"),
        ];

    /// <summary>Within single quotes, neither kind of shell expands or runs anything.</summary>
    private static string Quoted(string value)
    {
        // PowerShell makes a list of words with commas, and reads a word such as 1e3 or 1kb as a number.
        if (OperatingSystem.IsWindows())
            return PlainInPowerShell().IsMatch(value) ? value : $"'{QuotesOfPowerShell().Replace(value, "$0$0")}'";
        return PlainInPosix().IsMatch(value) ? value : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_./,+-]+\z")]
    private static partial Regex PlainInPosix();

    [GeneratedRegex(@"\A([A-Za-z_][A-Za-z0-9_./\\:-]*|[1-9][0-9]*)\z")]
    private static partial Regex PlainInPowerShell();

    /// <summary>It takes the curly ones for quotes too. Each is kept by doubling it.</summary>
    [GeneratedRegex("['‘’‚‛]")]
    private static partial Regex QuotesOfPowerShell();
}
