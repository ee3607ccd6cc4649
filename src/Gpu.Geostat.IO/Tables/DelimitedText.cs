using System.Globalization;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Delimited text and GSLIB files. The first lines decide the dialect; the file is then read once more from its start.</summary>
internal static class DelimitedText
{
    public static Table Read(Stream stream, string name, TableOptions options)
    {
        List<(int Number, string Text)> start = [];
        using (var text = InputFile.OpenText(stream))
        {
            var lines = new LineReader(text, name);
            for (long size = 0; start.Count < TableBuilder.RowsToJudge && size < LineReader.LongestLine && lines.Read(out var line); size += line.Length)
            {
                if (!line.IsWhiteSpace())
                    start.Add((lines.Number, line.Trim(' ').ToString()));
            }
        }

        stream.Position = 0;
        if (GslibNames(start) is { } gslib)
            return TableBuilder.Build(name, options, ' ', Rows(stream, name, ' ', gslib.LastLine), gslib.Names);
        bool announced = start is [(_, ['s', 'e', 'p', '=', _]), ..];
        char delimiter = options.Delimiter ?? (announced ? start[0].Text[4] : Sniff([.. start.Select(line => line.Text).Where(line => !TableBuilder.IsComment(line))]));
        return TableBuilder.Build(name, options, delimiter, Rows(stream, name, delimiter, announced ? start[0].Number : 0));
    }

    private static IEnumerable<Row> Rows(Stream stream, string name, char delimiter, int skipped)
    {
        using var text = InputFile.OpenText(stream);
        var (lines, row) = (new LineReader(text, name), new Row());
        while (lines.Read(out var line))
        {
            if (lines.Number <= skipped)
                continue;
            row.Number = row.IsOpen ? row.Number : lines.Number;
            if (!row.IsOpen && TableBuilder.IsComment(line) && line.Count('"') % 2 == 1)
                continue;
            if (!row.Split(line, delimiter).IsOpen)
                yield return row;
            else if (lines.Number - row.Number > 100)
                break;
        }
        if (row.IsOpen)
            throw new InvalidInputException(Invariant($"{name}, row {row.Number}: a quote is opened and never closed. Close or remove it."));
    }

    /// <summary>A title, the number of variables, their names one to a line, and then rows of that many numbers.</summary>
    private static (string[] Names, int LastLine)? GslibNames(List<(int Number, string Text)> lines)
    {
        int at = lines is [( > 1, _), ..] ? 0 : 1;
        if (lines.Count < at + 3 || new Row().Split(lines[at].Text, ' ') is var counts && !int.TryParse(counts[0], CultureInfo.InvariantCulture, out _))
            return null;
        int count = int.Parse(counts[0], CultureInfo.InvariantCulture);
        if (count < 1 || count > lines.Count - at - 2 || new Row().Split(lines[at + count + 1].Text, ' ') is var first && (first.Count != count || Cell.Parse(first[0]).Kind == CellKind.Text))
            return null;
        string[] names = [.. lines.Skip(at + 1).Take(count).Select(line => line.Text.Trim())];
        return names.Any(name => Cell.Parse(new Row().Split(name, ' ')[0]).IsNumber) ? null : (names, lines[at + count].Number);
    }

    /// <summary>
    /// The delimiter that gives most lines the same number of cells, some of them numbers. A tab, semicolon or bar is never
    /// part of a number, so it wins outright; between commas and spaces, the share of cells that are numbers decides.
    /// </summary>
    private static char Sniff(string[] lines)
    {
        (double Agreement, double Numbers, int Width) Judge(char delimiter)
        {
            var rows = lines.Select(line => new Row().Split(line, delimiter).ToArray()).Select(cells => (cells.Length, Numbers: cells.Count(c => Cell.Parse(c).IsNumber))).Where(row => row.Numbers > 0).ToArray();
            var usual = rows.GroupBy(row => row.Length).MaxBy(group => (group.Count(), group.Key));
            return usual is null ? default : ((double)rows.Count(row => row.Length > 1) / lines.Length, usual.Average(row => (double)row.Numbers / row.Length) * usual.Count() / lines.Length, usual.Key);
        }

        var (comma, space) = (Judge(','), Judge(' '));
        foreach (char delimiter in "\t;|")
        {
            // Columns lined up with a varying number of tabs are separated by white space.
            if (Judge(delimiter) is { Width: > 1 } sure && sure.Agreement >= 0.7 * Math.Max(comma.Agreement, space.Agreement))
                return delimiter == '\t' && space.Numbers > sure.Numbers && lines.Select(line => line.Count('\t')).TakeLast(lines.Length / 2).Distinct().Count() > 1 && lines.Any(line => line.Contains("\t\t", StringComparison.Ordinal)) ? ' ' : delimiter;
        }

        // One named column with decimal commas looks like two columns of whole numbers.
        if (space.Width == 1 && space.Numbers >= comma.Numbers && lines.All(line => Cell.Parse(line).IsNumber || !line.Contains(',')) && !Cell.Parse(lines[0]).IsNumber)
            return ';';
        return space.Width > 1 && (comma.Width <= 1 || space.Numbers > comma.Numbers) ? ' ' : ',';
    }
}
