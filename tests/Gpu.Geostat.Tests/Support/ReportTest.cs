using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Makes reports, and reads them as a browser would.</summary>
public abstract class ReportTest : CommandTest
{
    private protected static string TextOf(IDocument page, string section) => Texts(page, $"#{section}").Single();

    private protected static string[] Texts(IDocument page, string selector) =>
        [.. page.QuerySelectorAll(selector).Select(element => element.TextContent.Replace('\u00A0', ' '))];

    private protected static string[] CommandsOf(IDocument page, string section) =>
        Texts(page, $"#{section} pre.command");

    private protected static string[] WarningsOf(IDocument page) => Texts(page, "#warnings li");

    private protected static string[] ImagesOf(IDocument page, string section) =>
        [.. page.QuerySelectorAll($"#{section} img").Select(image => image.GetAttribute("alt")!)];

    /// <summary>The numbers of the table's row whose first cell is some text.</summary>
    private protected static double[] RowOf(IDocument page, string section, string name) =>
        NumbersIn(
            page.QuerySelectorAll($"#{section} tbody tr").First(row => row.FirstElementChild!.TextContent == name)
        );

    private protected static double[] NumbersIn(IElement element) =>
        [.. element.QuerySelectorAll("data").Select(number => Csv.Number(number.GetAttribute("value")!))];

    /// <summary>A report that leaves no file but its page, here or among the temporary ones.</summary>
    private protected IDocument Report(string arguments, string before = "")
    {
        Directory.CreateDirectory(In("temporary"));
        string[] files = [.. Directory.GetFileSystemEntries(Folder).Union([In("report.html")])];
        Run($"{before} TMPDIR=temporary geostat report {arguments} --out report.html");
        Assert.That(Directory.GetFileSystemEntries(Folder), Is.EquivalentTo(files));
        Assert.That(Directory.GetDirectories(In("temporary")), Is.Empty);
        return new HtmlParser().ParseDocument(Read("report.html"));
    }

    /// <summary>
    /// Runs the page's commands in its order, through a shell. Every number of a section's tables must be one that its
    /// own commands give, to the last digit, and must be shown rounded.
    /// </summary>
    private protected void RepeatAndCompare(IDocument page)
    {
        Dictionary<string, (string Name, double Value)[]> given = [];
        foreach (IElement section in page.QuerySelectorAll("section"))
        {
            string[] commands = CommandsOf(page, section.Id!);
            foreach (string command in commands.Except(given.Keys).ToArray())
                given[command] = NumbersFrom(command);

            (string Name, double Value)[] own = [.. commands.SelectMany(command => given[command])];
            foreach (IElement number in section.QuerySelectorAll("data"))
            {
                double value = Csv.Number(number.GetAttribute("value")!);
                string name = number.Closest("tr")!.QuerySelector("code")?.TextContent ?? "";
                Assert.That(
                    own.Where(each => each.Name.EndsWith(name, StringComparison.Ordinal)).Select(each => each.Value),
                    Has.Some.EqualTo(value),
                    $"{section.Id}: {name}"
                );
                Assert.That(Csv.Number(number.TextContent), Is.EqualTo(value).Within(5e-4 * Math.Abs(value)));
            }
        }
    }

    /// <summary>Each number of a printed table, under the text that stands last before it in its row.</summary>
    private static IEnumerable<(string Name, double Value)> Printed(string table)
    {
        foreach (CsvRow row in Csv.Parse(table))
        {
            string name = "";
            foreach (string cell in row.Cells.Values)
            {
                if (double.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out double value))
                    yield return (name, value);
                else if (cell.Length > 0)
                    name = cell.Replace("\"\"", "\"", StringComparison.Ordinal);
            }
        }
    }

    /// <summary>The lowest, average and highest value of each column of a map.</summary>
    private static IEnumerable<(string Name, double Value)> Mapped(string table)
    {
        CsvRow[] nodes = Csv.Parse(table);
        foreach (string column in nodes[0].Cells.Keys.Except(["most_likely"]))
        {
            double[] values = nodes.Column(column);
            string name = column.Replace("\"\"", "\"", StringComparison.Ordinal);
            yield return (name, values.Min());
            yield return (name, values.Average());
            yield return (name, values.Max());
        }
    }

    private (string Name, double Value)[] NumbersFrom(string command)
    {
        string printed = Run(command).Output;
        if (Regex.Match(command, @"--plot (\S+)") is { Success: true } plot)
            Assert.That(In(plot.Groups[1].Value), Does.Exist);
        if (Regex.Match(command, @"--out (\S+\.csv)") is { Success: true } map)
            return [.. Mapped(Read(map.Groups[1].Value))];
        return command.StartsWith("geostat fit", StringComparison.Ordinal) ? [] : [.. Printed(printed)];
    }
}
