namespace Gpu.Geostat.Parsing;

/// <summary>Lists in text whose items may hold brackets, or names in double quotes.</summary>
internal static class Lists
{
    /// <summary>The trimmed items between the separators that stand outside brackets and quotes.</summary>
    public static string[] Split(string text, char separator)
    {
        List<string> items = [];
        int start = 0;
        int depth = 0;
        bool isQuoted = false;
        for (int i = 0; i < text.Length; i++)
        {
            isQuoted ^= text[i] == '"';
            if (isQuoted)
                continue;

            depth += text[i] is '(' or '[' ? 1 : 0;
            depth -= text[i] is ')' or ']' ? 1 : 0;
            if (text[i] == separator && depth <= 0)
            {
                items.Add(text[start..i].Trim());
                start = i + 1;
            }
        }
        return [.. items, text[start..].Trim()];
    }

    /// <summary>
    /// A name as an item. It is quoted, with its own quotes doubled, unless it is a plain word or number.
    /// </summary>
    public static string Quoted(string name)
    {
        bool isPlain = name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.');
        return isPlain ? name : $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    /// <summary>The reverse of <see cref="Quoted"/>.</summary>
    public static string Unquoted(string item) =>
        item is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : item;
}
