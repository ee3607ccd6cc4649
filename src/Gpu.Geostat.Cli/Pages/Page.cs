using System.Text;

namespace Gpu.Geostat.Cli.Pages;

/// <summary>
/// One HTML file that holds its own style and images, has no script, and asks the network for nothing.
/// </summary>
/// <param name="title">Its heading.</param>
internal sealed class Page(string title)
{
    /// <summary>The browser itself then holds the page to that.</summary>
    private const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    public List<Section> Sections { get; } = [];

    /// <summary>The main findings, a sentence each.</summary>
    public List<string> Findings { get; } = [];

    /// <summary>How to run the sections' commands.</summary>
    public required string Footer { get; init; }

    /// <summary>Each once, with the first section that has it.</summary>
    public IEnumerable<(Section Section, string Text)> Warnings =>
        Sections
            .SelectMany(section => section.Warnings.Select(text => (Section: section, Text: text)))
            .DistinctBy(warning => warning.Text);

    public void Write(Stream stream)
    {
        Html head = Html.Tag(
            "head",
            Html.Void("meta", ("charset", "utf-8")),
            Html.Void("meta", ("http-equiv", "Content-Security-Policy"), ("content", Policy)),
            Html.Void("meta", ("name", "viewport"), ("content", "width=device-width, initial-scale=1")),
            Html.Tag("title", title),
            // Without an icon of its own, a browser asks the server for one.
            Html.Void("link", ("rel", "icon"), ("href", "data:,")),
            Html.Tag("style", Html.Trusted(StyleSheet()))
        );
        Html body = Html.Tag(
            "body",
            Html.Tag("h1", title),
            Html.Tag("main", [WarningsFirst(), Summary(), .. Sections.Select(section => section.ToHtml())]),
            Html.Tag("footer", Html.Tag("p", Footer))
        );
        stream.Write(Encoding.UTF8.GetBytes($"<!DOCTYPE html>\n{Html.Tag("html", [("lang", "en")], head, body)}"));
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd();
    }

    private static Html LinkTo(Section section) => Html.Tag("a", [("href", $"#{section.Id}")], section.Title);

    private Html WarningsFirst()
    {
        Html[] items = [.. Warnings.Select(warning => Html.Tag("li", LinkTo(warning.Section), ": ", warning.Text))];
        Html list =
            items.Length > 0
                ? Html.OfClass("ul", "warnings", items)
                : Html.Tag("p", "None: every step was done, and none of the checks below found a fault.");
        return Html.Tag("section", [("id", "warnings")], Html.Tag("h2", "Warnings"), list);
    }

    private Html Summary() =>
        Html.Tag(
            "section",
            [("id", "summary")],
            Html.Tag("h2", "In short"),
            Html.Tag("ul", Findings.Select(finding => Html.Tag("li", Html.Prose(finding)))),
            Html.Tag("nav", Html.Tag("ol", Sections.Select(section => Html.Tag("li", LinkTo(section)))))
        );
}
