using System.Globalization;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Delimited text and GSLIB files. The first lines decide the dialect; the file is then read once more from its start.
/// </summary>
internal static class DelimitedText
{
    /// <summary>A quoted cell that runs over more lines than this has lost its closing quote.</summary>
    private const int MostLinesInQuotes = 100;

    public static Table Read(Stream stream, string name, TableOptions options)
    {
        List<Line> start = FirstLines(stream, name);
        if (GslibHeader(start) is { } gslib)
        {
            return TableBuilder.Build(
                name,
                options,
                Row.WhiteSpace,
                Rows(stream, name, Row.WhiteSpace, gslib.LastLine),
                gslib.Names
            );
        }

        // Excel announces its delimiter in a first line such as "sep=;".
        char? announced = start is [{ Text: ['s', 'e', 'p', '=', var separator] }, ..] ? separator : null;
        string[] withoutComments = [.. start.Select(line => line.Text).Where(line => !Row.IsComment(line))];
        char delimiter = options.Delimiter ?? announced ?? DelimiterGuess.For(withoutComments);
        int linesToSkip = announced is null ? 0 : start[0].Number;
        return TableBuilder.Build(name, options, delimiter, Rows(stream, name, delimiter, linesToSkip));
    }

    /// <summary>The first lines that are not blank. The stream is left at its start.</summary>
    private static List<Line> FirstLines(Stream stream, string name)
    {
        List<Line> start = [];
        using (StreamReader text = InputFile.OpenText(stream))
        {
            var lines = new LineReader(text, name);
            long characters = 0;
            while (start.Count < TableBuilder.RowsToJudge && characters < LineReader.LongestLine)
            {
                if (!lines.Read(out ReadOnlySpan<char> line))
                    break;
                characters += line.Length;
                if (!line.IsWhiteSpace())
                    start.Add(new Line(lines.Number, line.Trim(' ').ToString()));
            }
        }
        stream.Position = 0;
        return start;
    }

    /// <summary>The same <see cref="Row"/> comes again and again, with new cells.</summary>
    private static IEnumerable<Row> Rows(Stream stream, string name, char delimiter, int linesToSkip)
    {
        using StreamReader text = InputFile.OpenText(stream);
        var lines = new LineReader(text, name);
        var row = new Row();
        while (lines.Read(out ReadOnlySpan<char> line))
        {
            if (lines.Number <= linesToSkip)
                continue;
            if (!row.IsOpen)
            {
                // A stray quote in a comment must not swallow the rows after it.
                row.Number = lines.Number;
                if (Row.IsComment(line) && line.Count('"') % 2 == 1)
                    continue;
            }

            row.Split(line, delimiter);
            if (!row.IsOpen)
                yield return row;
            else if (lines.Number - row.Number > MostLinesInQuotes)
                break;
        }
        if (row.IsOpen)
        {
            throw InvalidInputException.Because(
                $"{name}, row {row.Number}: a quote is opened and never closed. Close or remove it."
            );
        }
    }

    /// <summary>
    /// A GSLIB file has a title, the number of variables, their names one to a line, and then rows of that many
    /// numbers.
    /// </summary>
    private static (string[] Names, int LastLine)? GslibHeader(List<Line> lines)
    {
        static Row Words(string line) => Row.Of(line, Row.WhiteSpace);

        // A blank title is not among the lines.
        int countAt = lines is [{ Number: > 1 }, ..] ? 0 : 1;
        if (lines.Count < countAt + 3)
            return null;
        if (!int.TryParse(Words(lines[countAt].Text)[0], CultureInfo.InvariantCulture, out int count))
            return null;
        if (count < 1 || count > lines.Count - countAt - 2)
            return null;

        int lastNameAt = countAt + count;
        Row firstData = Words(lines[lastNameAt + 1].Text);
        if (firstData.Count != count || Cell.Parse(firstData[0]).IsText)
            return null;

        string[] names = [.. lines.GetRange(countAt + 1, count).Select(line => line.Text.Trim())];
        return names.Any(name => Cell.Parse(Words(name)[0]).IsNumber) ? null : (names, lines[lastNameAt].Number);
    }

    private sealed record Line(int Number, string Text);
}
