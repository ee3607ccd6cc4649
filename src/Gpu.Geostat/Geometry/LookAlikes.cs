using System.Globalization;
using System.Text;
using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Geometry;

/// <summary>Tells the names that a reader would take for one, though they differ as text.</summary>
internal static class LookAlikes
{
    /// <summary>Warns of each such pair among the names of some <paramref name="things"/>, such as "classes".</summary>
    public static void WarnOf(IReadOnlyList<string> names, string things, NoteList notes)
    {
        foreach ((string first, string second) in PairsAmong(names))
        {
            notes.Warn(
                NoteKind.FitQuality,
                $"'{first}' and '{second}' are taken as two {things}. If they are one, spell them alike."
            );
        }
    }

    /// <summary>
    /// The pairs that differ only in letter case, in spacing, in how their accents are stored, or as 1 and 01 do.
    /// </summary>
    private static IEnumerable<(string First, string Second)> PairsAmong(IReadOnlyList<string> names)
    {
        string[][] letters = [.. names.Select(name => VisibleLetters(name).ToArray())];
        double?[] numbers = [.. names.Select(ClassSamples.NumberIn)];
        for (int first = 0; first < names.Count; first++)
        {
            for (int second = first + 1; second < names.Count; second++)
            {
                bool areOneNumber = numbers[first] is not null && numbers[first] == numbers[second];
                if (areOneNumber || MayBeOneWord(letters[first], letters[second]))
                    yield return (names[first], names[second]);
            }
        }
    }

    private static bool MayBeOneWord(string[] first, string[] second) =>
        first.Length == second.Length && first.Zip(second, MayBeOneLetter).All(areOne => areOne);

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
