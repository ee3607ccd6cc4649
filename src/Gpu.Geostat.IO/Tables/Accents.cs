using System.Text;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// An é is stored as one character, or, as macOS often does, as an e and an accent. The command runs without Unicode's
/// tables, which it would have to find installed, so the letters of Europe's languages are joined here.
/// </summary>
internal static class Accents
{
    /// <summary>Each accent, the letters that take it, and what they become.</summary>
    private static readonly (char Accent, string Letters, string Joined)[] Table =
    [
        ('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u0301', "AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        ('\u0302', "AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        ('\u0303', "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        ('\u0304', "AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        ('\u0306', "AaEeGgIiOoUuИи", "ĂăĔĕĞğĬĭŎŏŬŭЙй"),
        ('\u0307', "CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ('\u0308', "AEIOUaeiouyYЕеІі", "ÄËÏÖÜäëïöüÿŸЁёЇї"),
        ('\u030A', "AaUu", "ÅåŮů"),
        ('\u030B', "OoUu", "ŐőŰű"),
        ('\u030C', "CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        ('\u0326', "SsTt", "ȘșȚț"),
        ('\u0327', "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ('\u0328', "AaEeIiUu", "ĄąĘęĮįŲų"),
    ];

    public static string Joined(string text)
    {
        var joined = new StringBuilder();
        foreach (char character in text)
        {
            int row = joined.Length == 0 ? -1 : Array.FindIndex(Table, each => each.Accent == character);
            int letter = row < 0 ? -1 : Table[row].Letters.IndexOf(joined[^1]);
            if (letter < 0)
                joined.Append(character);
            else
                joined[^1] = Table[row].Joined[letter];
        }
        return joined.ToString();
    }
}
