using System.Globalization;

namespace Gpu.Geostat;

/// <summary>
/// An interpolated string whose numbers read the same in every locale. Unlike a <see cref="FormattableString"/>, it may
/// be written as several pieces joined by plus signs.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(InvariantText text) => text._text.ToStringAndClear();

    public void AppendLiteral(string literal) => _text.AppendLiteral(literal);

    public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);
}
