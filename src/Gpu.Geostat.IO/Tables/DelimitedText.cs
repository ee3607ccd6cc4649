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
        List<TextLine> start = TextLine.FirstOf(stream, name);
        if (GslibHeader.Of(start, name) is { } gslib)
            return ReadGslib(stream, name, options, gslib);

        // Excel announces its delimiter in a first line such as "sep=;".
        char? announced = start is [{ Text: ['s', 'e', 'p', '=', var separator] }, ..] ? separator : null;
        char delimiter = options.Delimiter ?? announced ?? DelimiterGuess.For(WithoutComments(start));
        int linesToSkip = announced is null ? 0 : start[0].Number;
        return TableBuilder.Build(name, options, delimiter, Rows(stream, name, delimiter, linesToSkip));
    }

    private static Table ReadGslib(Stream stream, string name, TableOptions options, GslibHeader header)
    {
        IEnumerable<Row> rows = Rows(stream, name, Row.WhiteSpace, header.LastLine);
        Table table = TableBuilder.Build(name, options, Row.WhiteSpace, rows, header.Names);
        foreach (Column column in table.All)
            column.TakeAsGslib();
        header.Grid?.Place(table);
        return table;
    }

    /// <summary>Where most lines start with a label such as <c>#12</c>, those are the data.</summary>
    private static string[] WithoutComments(List<TextLine> lines)
    {
        int labelled = lines.Count(line => Row.MayBeLabel(line.Text));
        int plain = lines.Count(line => !Row.IsComment(line.Text));
        bool IsData(string line) => !Row.IsComment(line) || (labelled > plain && plain <= 1 && Row.MayBeLabel(line));
        return [.. lines.Select(line => line.Text).Where(IsData)];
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
                if (Row.IsComment(line) && !Row.IsNumberedLabel(line) && line.Count('"') % 2 == 1)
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
}
