using System.Buffers;
using System.Globalization;

namespace Gpu.Geostat.IO.Tables;

internal enum CellKind : byte
{
    Missing,
    Text,

    /// <summary>A number that shows no decimal mark.</summary>
    Whole,

    /// <summary>A number whose decimal mark is certainly a point.</summary>
    Point,

    /// <summary>A number whose decimal mark is certainly a comma.</summary>
    Comma,

    /// <summary>Like 1.234, which is 1234 where the decimal mark is a comma.</summary>
    PointOrThousands,

    /// <summary>Like 1,234, which is 1234 where the decimal mark is a point.</summary>
    CommaOrThousands,
}

/// <summary>What one cell's text says. A lone point or comma is read as a decimal mark; the column may overrule that later.</summary>
internal readonly record struct Cell(CellKind Kind, double Value = double.NaN)
{
    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(" \u00A0\u202F\u2009'\u2019");
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(["", "NA", "N/A", "#N/A", "NaN", "-NaN", "<NA>", "null", "None", "-", "--", "."], StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public bool IsNumber => Kind >= CellKind.Whole;

    public static Cell Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (!TryNumber(text, out double value))
            return MissingMarks.Contains(text) ? new(CellKind.Missing) : text.Length < 64 ? ParseLocalized(text) : new(CellKind.Text);
        return new(!text.Contains('.') ? CellKind.Whole : IsGrouped(text, '.') ? CellKind.PointOrThousands : CellKind.Point, value);
    }

    private static bool TryNumber(ReadOnlySpan<char> text, out double value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Whether the text is one to three digits, not starting with 0, and then groups of three after a mark.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> text, char mark)
    {
        text = text.TrimStart("+-");
        if (text.Length < 5 || text.Length % 4 == 0 || text[0] == '0')
            return false;
        for (int i = 0; i < text.Length; i++)
        {
            if ((text.Length - i) % 4 == 0 ? text[i] != mark : !char.IsAsciiDigit(text[i]))
                return false;
        }
        return true;
    }

    /// <summary>Decimal commas, thousands marks, the typographic minus and Fortran's D exponent.</summary>
    private static Cell ParseLocalized(ReadOnlySpan<char> original)
    {
        Span<char> text = stackalloc char[original.Length];
        original.Replace(text, '\u2212', '-');
        text.ReplaceAny(GroupMarks, ' ');
        text.Replace('D', 'e');
        text.Replace('d', 'e');
        int last = text.LastIndexOfAny('.', ',');
        char mark = last < 0 ? '\0' : text[last];
        bool onlyGroups = last >= 0 && text.IndexOf(mark) != last;
        var whole = last < 0 || onlyGroups ? text : text[..last];
        char group = whole.IndexOfAny(" .,") is >= 0 and var at ? whole[at] : '\0';
        if (group != '\0' && !IsGrouped(whole, group))
            return new(CellKind.Text);

        var kind = last < 0 ? CellKind.Whole : (mark == '.') != onlyGroups ? CellKind.Point : group == '\0' && IsGrouped(text, ',') ? CellKind.CommaOrThousands : CellKind.Comma;
        int length = 0;
        foreach (char c in text)
        {
            if (c != group)
                text[length++] = c == ',' ? '.' : c;
        }
        return TryNumber(text[..length], out double value) ? new(kind, value) : new(CellKind.Text);
    }
}
