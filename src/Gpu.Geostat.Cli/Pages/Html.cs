using System.Text;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Cli.Pages;

/// <summary>Markup. Text becomes markup only here, so no name from a file can be taken for a tag.</summary>
internal sealed partial class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty { get; } = new("");

    public static implicit operator Html(string text) => new(Escaped(text));

    /// <summary>Markup that is part of the program.</summary>
    public static Html Trusted(string markup) => new(markup);

    /// <summary>Sentences, in which no line ends between a number and its percent sign.</summary>
    public static Html Prose(string text) => SpaceBeforePercent().Replace(text, "\u00A0");

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts));

    public static Html Tag(string name, params IEnumerable<Html> content) => Tag(name, attributes: [], content);

    public static Html Tag(string name, (string Name, string Value)[] attributes, params IEnumerable<Html> content)
    {
        // Line ends after blocks keep the source readable, and would show as spaces after the other elements.
        string end = name is "a" or "code" or "data" or "td" or "th" or "span" ? "" : "\n";
        return new Html($"{Opening(name, attributes)}{Join(content)}</{name}>{end}");
    }

    public static Html OfClass(string name, string className, params IEnumerable<Html> content) =>
        Tag(name, [("class", className)], content);

    /// <summary>An element that has no content and no end tag.</summary>
    public static Html Void(string name, params (string Name, string Value)[] attributes) =>
        new(Opening(name, attributes) + "\n");

    public override string ToString() => _markup;

    [GeneratedRegex(@"(?<=\d) (?=%)")]
    private static partial Regex SpaceBeforePercent();

    private static string Opening(string name, (string Name, string Value)[] attributes) =>
        $"<{name}{string.Concat(attributes.Select(each => $" {each.Name}=\"{Escaped(each.Value)}\""))}>";

    /// <summary>A browser would turn a bare carriage return into a line feed.</summary>
    private static string Escaped(string text) =>
        new StringBuilder(text)
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;")
            .Replace("\r", "&#13;")
            .ToString();
}
