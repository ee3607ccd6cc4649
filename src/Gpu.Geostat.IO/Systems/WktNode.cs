using System.Globalization;

namespace Gpu.Geostat.IO.Systems;

/// <summary>
/// A node of the well-known text of a coordinate system, in version 1 or 2:
/// <code>KEYWORD["a name", 1.5, CHILD[...], ...]</code>
/// </summary>
internal sealed class WktNode
{
    /// <summary>Real systems nest some ten levels.</summary>
    private const int MostLevels = 32;

    private readonly List<string> _values = [];
    private readonly List<WktNode> _children = [];

    private WktNode(string keyword) => Keyword = keyword.ToUpperInvariant();

    public string Keyword { get; }

    /// <summary>The node as it was written.</summary>
    public string Text { get; private set; } = "";

    public string Name => Value(0);

    /// <summary>The number after the name; NaN if there is none.</summary>
    public double Number => NumberAt(1);

    /// <summary>The EPSG code of this very node.</summary>
    public int? Epsg
    {
        get
        {
            WktNode? id = Children("AUTHORITY", "ID")
                .FirstOrDefault(each => each.Name.Equals("EPSG", StringComparison.OrdinalIgnoreCase));
            return int.TryParse(id?.Value(1), NumberStyles.None, CultureInfo.InvariantCulture, out int code)
                ? code
                : null;
        }
    }

    /// <summary>Null if the text does not start with a whole node. Esri lets a vertical system follow it.</summary>
    public static WktNode? TryParse(string text)
    {
        int position = 0;
        string keyword = ReadValue(text, ref position);
        return keyword.Length > 0 && Opens(text, position) ? ReadNode(keyword, text, ref position, level: 1) : null;
    }

    public string Value(int index) => _values.ElementAtOrDefault(index) ?? "";

    public double NumberAt(int index) =>
        double.TryParse(Value(index), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;

    public IEnumerable<WktNode> Children(params string[] keywords) =>
        _children.Where(child => keywords.Contains(child.Keyword));

    public WktNode? Child(params string[] keywords) => Children(keywords).FirstOrDefault();

    /// <summary>This node or the first below it, in the order of the text, with one of some keywords.</summary>
    public WktNode? Find(params string[] keywords)
    {
        if (keywords.Contains(Keyword))
            return this;
        return _children.Select(child => child.Find(keywords)).FirstOrDefault(found => found is not null);
    }

    private static bool Opens(string text, int position) => position < text.Length && text[position] is '[' or '(';

    /// <summary>The position is at the opening bracket, and ends after the closing one.</summary>
    private static WktNode? ReadNode(string keyword, string text, ref int position, int level)
    {
        var node = new WktNode(keyword);
        int start = position;
        do
        {
            position++;
            string value = ReadValue(text, ref position);
            if (!Opens(text, position))
                node._values.Add(value);
            else if (level < MostLevels && ReadNode(value, text, ref position, level + 1) is { } child)
                node._children.Add(child);
            else
                return null;
            SkipSpace(text, ref position);
        } while (position < text.Length && text[position] == ',');

        if (position == text.Length || text[position] is not (']' or ')'))
            return null;
        position++;
        node.Text = keyword + text[start..position];
        return node;
    }

    /// <summary>A word, a number, or a text without its quotes.</summary>
    private static string ReadValue(string text, ref int position)
    {
        int start = position;
        bool isQuoted = false;
        for (; position < text.Length; position++)
        {
            if (text[position] == '"')
                isQuoted = !isQuoted;
            else if (!isQuoted && text[position] is ',' or '[' or ']' or '(' or ')')
                break;
        }
        return text[start..position].Trim().Trim('"');
    }

    private static void SkipSpace(string text, ref int position)
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
    }
}
