using System.Globalization;
using System.Text;

namespace Gpu.Geostat.Geometry;

/// <summary>Tells the names that a reader would take for one, though they differ as text.</summary>
internal static class LookAlikes
{
    /// <summary>Whether two names differ only in letter case, in spacing, or in how their accents are stored.</summary>
    public static bool Match(string first, string second)
    {
        string[] firstLetters = [.. VisibleLetters(first)];
        string[] secondLetters = [.. VisibleLetters(second)];
        return firstLetters.Length == secondLetters.Length
            && firstLetters.Zip(secondLetters, MayBeOneLetter).All(areOne => areOne);
    }

    /// <summary>Each letter with the accents that follow it.</summary>
    private static IEnumerable<string> VisibleLetters(string name)
    {
        string visible = string.Concat(name.Where(IsVisible));
        TextElementEnumerator letters = StringInfo.GetTextElementEnumerator(visible);
        while (letters.MoveNext())
            yield return letters.GetTextElement();
    }

    private static bool IsVisible(char character) =>
        !char.IsWhiteSpace(character) && char.GetUnicodeCategory(character) != UnicodeCategory.Format;

    /// <summary>
    /// An é is stored as one character, or as an e and an accent. The command runs without the tables that compose
    /// them, so a letter beyond ASCII matches any whose accents are stored the other way.
    /// </summary>
    private static bool MayBeOneLetter(string first, string second)
    {
        if (first.Equals(second, StringComparison.OrdinalIgnoreCase))
            return true;
        bool areStoredDifferently = first.Length != second.Length;
        return areStoredDifferently && !Ascii.IsValid(first) && !Ascii.IsValid(second);
    }
}
