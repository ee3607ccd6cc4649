using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Pages;

/// <summary>A part of the page: what was done and why, its results, and the commands that repeat it.</summary>
/// <param name="id">Its anchor.</param>
/// <param name="title">Its heading.</param>
internal sealed class Section(string id, string title)
{
    private readonly List<Html> _blocks = [];
    private readonly List<string> _notes = [];
    private readonly List<string[]> _commands = [];

    public string Id => id;

    public string Title => title;

    /// <summary>They are listed at the top of the page.</summary>
    public List<string> Warnings { get; } = [];

    public void Say(string paragraph) => _blocks.Add(Html.Tag("p", Html.Prose(paragraph)));

    /// <summary>Text whose lines and spaces count, such as a model's.</summary>
    public void Quote(string text) => _blocks.Add(Html.Tag("pre", text));

    public void Note(string note) => _notes.Add(note);

    public void Warn(string warning) => Warnings.Add(warning);

    /// <summary>Says why something could not be done, here and among the warnings.</summary>
    public void Fail(string reason)
    {
        _blocks.Add(Html.OfClass("p", "failure", reason));
        Warn(reason);
    }

    /// <summary>A command line, in the parts that a line may break between.</summary>
    public void ShowCommand(string[] parts) => _commands.Add(parts);

    /// <summary>A table whose first column names the rows.</summary>
    public void Table(IEnumerable<string> header, IEnumerable<Cell[]> rows)
    {
        Cell[][] all = [.. rows];
        Html Heading(string text, int column) =>
            all.Any(row => row[column].IsNumber) ? Html.OfClass("th", "number", text) : Html.Tag("th", text);
        Html head = Html.Tag("thead", Html.Tag("tr", header.Select(Heading)));
        _blocks.Add(Html.OfClass("div", "scroll", Html.Tag("table", head, BodyOf(all))));
    }

    /// <summary>A table of names and texts, with no header.</summary>
    public void Facts(IEnumerable<Cell[]> rows) => _blocks.Add(Html.OfClass("table", "facts", BodyOf(rows)));

    /// <summary>Each panel is an image of its own, so that they can be stacked on a narrow screen.</summary>
    public void Show(IEnumerable<(string Title, Figure Figure)> panels)
    {
        Html[] images = [.. panels.Select(panel => ImageOf(panel.Title, panel.Figure))];
        _blocks.Add(Html.OfClass("div", "panels", images));
    }

    public Html ToHtml()
    {
        List<Html> parts = [Html.Tag("h2", title), .. _blocks];
        if (_notes.Count > 0)
            parts.Add(Html.OfClass("ul", "notes", _notes.Distinct().Select(note => Html.Tag("li", note))));
        if (_commands.Count > 0)
            parts.Add(Html.OfClass("p", "label", "To repeat this:"));
        parts.AddRange(_commands.DistinctBy(command => string.Join(' ', command)).Select(CommandOf));
        return Html.Tag("section", [("id", id)], parts);
    }

    private static Html CommandOf(string[] parts) =>
        Html.OfClass(
            "pre",
            "command",
            [parts[0], .. parts[1..].Select(part => Html.Join(" ", Html.Tag("span", part)))]
        );

    private static Html BodyOf(IEnumerable<Cell[]> rows)
    {
        static Html CellOf(Cell cell, int column)
        {
            if (cell.IsNumber)
                return Html.OfClass("td", "number", cell.Content);
            return Html.Tag(column == 0 ? "th" : "td", cell.Content);
        }
        return Html.Tag("tbody", rows.Select(row => Html.Tag("tr", row.Select(CellOf))));
    }

    private static Html ImageOf(string title, Figure panel)
    {
        using var png = new MemoryStream();
        panel.SavePng(png);
        return Html.Void(
            "img",
            ("alt", title),
            ("src", $"data:image/png;base64,{Convert.ToBase64String(png.ToArray())}")
        );
    }
}
