using System.Globalization;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Tables;

/// <summary>What a cell holds. The kinds from <see cref="Whole"/> on are numbers.</summary>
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

/// <summary>
/// What one cell's text says. A lone point or comma is read as a decimal mark; the column may overrule that later.
/// </summary>
internal readonly record struct Cell(CellKind Kind, double Value = double.NaN)
{
    /// <summary>No number is this long, and the limit bounds the copy on the stack.</summary>
    private const int LongestNumber = 64;

    /// <summary>Three digits, and the mark before them.</summary>
    private const int GroupLength = 4;

    private const char NoMark = '\0';
    private const char TypographicMinus = '\u2212';

    /// <summary>Spaces of four widths, and two apostrophes.</summary>
    private const string GroupMarks = " \u00A0\u202F\u2009'\u2019";

    private static readonly HashSet<string> MissingMarks = new(
        ["", "NA", "N/A", "#N/A", "NaN", "-NaN", "<NA>", "null", "None", "-", "--", "."],
        StringComparer.OrdinalIgnoreCase
    );

    public bool IsNumber => Kind >= CellKind.Whole;

    public bool IsText => Kind == CellKind.Text;

    public static Cell Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (TryShortDecimal(text, out double value) || TryNumber(text, out value))
            return new Cell(KindOfPlain(text), value);
        if (MissingMarks.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text))
            return new Cell(CellKind.Missing);
        return text.Length < LongestNumber && !char.IsLetter(text[0]) ? ParseLocalized(text) : new Cell(CellKind.Text);
    }

    /// <summary>
    /// A non-detect, such as <c>&lt;0.5</c> or <c>&gt;= 100</c>, as its side and its limit; null for any other text.
    /// </summary>
    public static (Censoring Side, Cell Limit)? ParseLimit(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is not [('<' or '>' or '≤' or '≥') and var sign, .. var rest])
            return null;
        Cell limit = Parse(rest is ['=', .. var number] ? number : rest);
        return limit.IsNumber ? (sign is '<' or '≤' ? Censoring.Below : Censoring.Above, limit) : null;
    }

    /// <summary>
    /// The text of a value that comes typed. A fraction gets an exponent, so that it is never taken for a number with
    /// thousands marks.
    /// </summary>
    public static string TextOf(object? value)
    {
        if (value is double number)
            return number.ToString(double.IsInteger(number) ? "R" : "E16", CultureInfo.InvariantCulture);
        return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
    }

    /// <summary>A cell's text for a message, without the exponent that <see cref="TextOf"/> gave it.</summary>
    public static string AsShown(string text) =>
        TryNumber(text, out double number) && text == TextOf(number) ? Invariant($"{number}") : text;

    /// <summary>
    /// Nearly every cell is a few digits and a point, for which the general parser is slow. Up to 15 digits and their
    /// power of ten are exact in float64, so their quotient is correctly rounded (Clinger 1990).
    /// </summary>
    private static bool TryShortDecimal(ReadOnlySpan<char> text, out double value)
    {
        const int MostDigits = 15;
        value = 0;
        bool isNegative = text is ['-', ..];
        ReadOnlySpan<char> unsigned = isNegative ? text[1..] : text;
        if (unsigned.Length > MostDigits || unsigned is [] or ['.'])
            return false;

        long digits = 0;
        long powerOfTen = 1;
        bool isAfterPoint = false;
        foreach (char letter in unsigned)
        {
            if (letter == '.' && !isAfterPoint)
            {
                isAfterPoint = true;
                continue;
            }
            if (!char.IsAsciiDigit(letter))
                return false;
            digits = 10 * digits + (letter - '0');
            powerOfTen *= isAfterPoint ? 10 : 1;
        }

        double size = (double)digits / powerOfTen;
        value = isNegative ? -size : size;
        return true;
    }

    private static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static CellKind KindOfPlain(ReadOnlySpan<char> number)
    {
        if (!number.Contains('.'))
            return CellKind.Whole;
        return IsGrouped(number, '.') ? CellKind.PointOrThousands : CellKind.Point;
    }

    /// <summary>
    /// Whether the text is one to three digits, not starting with 0, and then groups of three after a mark.
    /// </summary>
    private static bool IsGrouped(ReadOnlySpan<char> text, char mark)
    {
        text = text.TrimStart("+-");
        if (text.Length <= GroupLength || text.Length % GroupLength == 0 || text[0] == '0')
            return false;
        for (int i = 0; i < text.Length; i++)
        {
            bool isPlaceOfMark = (text.Length - i) % GroupLength == 0;
            bool fits = isPlaceOfMark ? text[i] == mark : char.IsAsciiDigit(text[i]);
            if (!fits)
                return false;
        }
        return true;
    }

    /// <summary>Decimal commas, thousands marks, the typographic minus and Fortran's D exponent.</summary>
    private static Cell ParseLocalized(ReadOnlySpan<char> original)
    {
        Span<char> text = stackalloc char[original.Length];
        for (int i = 0; i < text.Length; i++)
            text[i] = Plain(original[i]);

        // The last point or comma is the decimal mark, unless it occurs more than once.
        int lastMarkAt = text.LastIndexOfAny('.', ',');
        bool hasDecimals = lastMarkAt >= 0 && text.IndexOf(text[lastMarkAt]) == lastMarkAt;
        Span<char> wholePart = hasDecimals ? text[..lastMarkAt] : text;
        int groupMarkAt = wholePart.IndexOfAny(" .,");
        char groupMark = groupMarkAt < 0 ? NoMark : wholePart[groupMarkAt];
        if (groupMark != NoMark && !IsGrouped(wholePart, groupMark))
            return new Cell(CellKind.Text);

        CellKind kind = lastMarkAt < 0 ? CellKind.Whole : KindOfMarked(text, text[lastMarkAt], hasDecimals, groupMark);
        int length = 0;
        foreach (char letter in text)
        {
            if (letter != groupMark)
                text[length++] = letter == ',' ? '.' : letter;
        }
        return TryNumber(text[..length], out double value) ? new Cell(kind, value) : new Cell(CellKind.Text);
    }

    private static char Plain(char letter) =>
        letter switch
        {
            TypographicMinus => '-',
            'D' or 'd' => 'e',
            _ => GroupMarks.Contains(letter, StringComparison.Ordinal) ? ' ' : letter,
        };

    private static CellKind KindOfMarked(ReadOnlySpan<char> text, char lastMark, bool hasDecimals, char groupMark)
    {
        // Thousands marked by commas prove a decimal point, and the other way round.
        bool provesPoint = hasDecimals ? lastMark == '.' : lastMark == ',';
        if (provesPoint)
            return CellKind.Point;
        return groupMark == NoMark && IsGrouped(text, ',') ? CellKind.CommaOrThousands : CellKind.Comma;
    }
}
