using System.Globalization;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// A GSLIB file has a title, the number of variables, their names one to a line, and then rows of that many numbers.
/// </summary>
/// <param name="Names">Each variable's whole line, which may go on with a unit or a remark.</param>
/// <param name="LastLine">The number of the last name's line.</param>
/// <param name="Grid">The nodes of the rows, if the header gives a grid and the rows have no coordinates.</param>
internal sealed record GslibHeader(string[] Names, int LastLine, GslibGrid? Grid)
{
    private const double TrimmingLimit = 1e21;
    private const double SgemsNoData = -9966699;

    /// <summary>Null if the file is of another kind. The stream is left at its start.</summary>
    public static GslibHeader? Of(Stream stream, string name) =>
        InputFile.IsText(stream) ? Of(TextLine.FirstOf(stream, name), name) : null;

    public static GslibHeader? Of(List<TextLine> lines, string name)
    {
        // A blank title is not among the lines.
        int countAt = lines is [{ Number: > 1 }, ..] ? 0 : 1;
        if (lines.Count < countAt + 3)
            return null;
        string[] countLine = WordsOf(lines[countAt].Text);
        if (!int.TryParse(countLine[0], CultureInfo.InvariantCulture, out int count))
            return null;
        if (count < 1 || count > lines.Count - countAt - 2)
            return null;

        int lastNameAt = countAt + count;
        string[] firstData = WordsOf(lines[lastNameAt + 1].Text);
        if (firstData.Length != count || Cell.Parse(firstData[0]).IsText)
            return null;

        string[] names = [.. lines.GetRange(countAt + 1, count).Select(line => line.Text.Trim())];
        if (names.Any(each => Cell.Parse(FirstWord(each)).IsNumber))
            return null;

        bool hasCoordinates = names.Any(each =>
            ColumnNames.IsHorizontal(each) || ColumnNames.IsHorizontal(FirstWord(each))
        );
        string title = countAt == 0 ? "" : lines[0].Text;
        return new GslibHeader(
            names,
            lines[lastNameAt].Number,
            hasCoordinates ? null : GslibGrid.Of(title, countLine[1..], count, name)
        );
    }

    /// <summary>A variable's name without its unit or remark.</summary>
    public static string FirstWord(string line) => WordsOf(line)[0].TrimEnd(':', ',', ';');

    /// <summary>GSLIB's programs ignore values from ±1e21 on, and SGeMS has a code of its own.</summary>
    public static bool IsNoData(double value) => Math.Abs(value) >= TrimmingLimit || value == SgemsNoData;

    private static string[] WordsOf(string line) => Row.Of(line, Row.WhiteSpace).ToArray();
}
