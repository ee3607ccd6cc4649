using System.Globalization;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Perf;

/// <summary>The studies' tables, in Markdown, and their figures.</summary>
internal static class Report
{
    public static string Header(params string[] names) => Row(names) + "\n" + Row([.. names.Select(_ => "---")]);

    public static string Row(params object[] cells) => $"| {string.Join(" | ", cells)} |";

    public static string Time(double seconds) =>
        seconds switch
        {
            >= 1 => $"{Round(seconds)} s",
            >= 1e-3 => $"{Round(1e3 * seconds)} ms",
            _ => $"{Round(1e6 * seconds)} µs",
        };

    /// <summary>Three digits, but no exponent.</summary>
    public static string Round(double value) =>
        value.ToString(value >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture);

    public static string Target(string target, bool isMet) => isMet ? $"{target}, met" : $"{target}, **missed**";

    /// <summary>Tables without their last column, where that holds targets. A manual gives figures alone.</summary>
    public static string WithoutTargets(string tables)
    {
        string Trimmed(string table)
        {
            string[] lines = table.Split('\n');
            if (!lines[0].EndsWith("| Target |", StringComparison.Ordinal))
                return table;
            return string.Join(
                '\n',
                lines.Select(line => line.Length == 0 ? line : line[..(line[..^1].LastIndexOf('|') + 1)])
            );
        }
        return string.Join("\n\n", tables.Split("\n\n").Select(Trimmed));
    }

    public static void Save(string name, Figure figure)
    {
        using FileStream file = File.Create($"docs/images/{name}.png");
        figure.SavePng(file);
    }
}
