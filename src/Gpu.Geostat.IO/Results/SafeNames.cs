using System.Text;

namespace Gpu.Geostat.IO.Results;

/// <summary>Names from a user's data as the names of files or of a store's arrays, on any system.</summary>
internal static class SafeNames
{
    /// <summary>File systems allow 255 bytes, of which the rest of a file's name needs some.</summary>
    private const int Longest = 100;

    /// <summary>
    /// All but letters, digits and a few marks become %XX. A name that another has in any letter case, or that is
    /// reserved or too long, gets its number.
    /// </summary>
    public static string[] Of(IReadOnlyList<string> names, params IEnumerable<string> reserved)
    {
        HashSet<string> taken = new(reserved, StringComparer.OrdinalIgnoreCase);
        string SafeOf(string name, int index)
        {
            string safe = string.Concat(
                name.EnumerateRunes().Select((letter, at) => Escaped(letter, isAtEnd: at == 0 || at == name.Length - 1))
            );
            bool isShort = Encoding.UTF8.GetByteCount(safe) <= Longest;
            return isShort && taken.Add(safe)
                ? safe
                : Invariant($"{string.Concat(safe.EnumerateRunes().Take(Longest / 4))}~{index}");
        }
        return [.. names.Select(SafeOf)];
    }

    /// <summary>A dot or a space cannot start or end a name everywhere.</summary>
    private static string Escaped(Rune letter, bool isAtEnd)
    {
        bool isPlain =
            Rune.IsLetterOrDigit(letter)
            || letter.Value is '_' or '-' or '+'
            || (!isAtEnd && letter.Value is '.' or ' ');
        return isPlain
            ? letter.ToString()
            : string.Concat(Encoding.UTF8.GetBytes(letter.ToString()).Select(each => Invariant($"%{each:X2}")));
    }
}
