namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// The delimiter that gives most lines the same number of cells, some of them numbers. A tab, semicolon or bar is never
/// part of a number, so it wins outright; between commas and spaces, the share of cells that are numbers decides.
/// </summary>
internal static class DelimiterGuess
{
    /// <summary>
    /// A tab, semicolon or bar must split at least this share of as many lines as a comma or a space does.
    /// </summary>
    private const double LeastRelativeAgreement = 0.7;

    public static char For(string[] lines)
    {
        Evidence comma = Weigh(lines, ',');
        Evidence space = Weigh(lines, Row.WhiteSpace);
        double leastAgreement = LeastRelativeAgreement * Math.Max(comma.Agreement, space.Agreement);
        foreach (char delimiter in "\t;|")
        {
            Evidence evidence = Weigh(lines, delimiter);
            if (evidence.Width <= 1 || evidence.Agreement < leastAgreement)
                continue;
            bool isPadding = delimiter == '\t' && space.NumberShare > evidence.NumberShare && TabsVary(lines);
            return isPadding ? Row.WhiteSpace : delimiter;
        }

        // Any delimiter that the file lacks keeps such a column whole.
        if (space.Width == 1 && space.NumberShare >= comma.NumberShare && IsOneNamedColumn(lines))
            return ';';
        bool spacesWin = space.Width > 1 && (comma.Width <= 1 || space.NumberShare > comma.NumberShare);
        return spacesWin ? Row.WhiteSpace : ',';
    }

    private static Evidence Weigh(string[] lines, char delimiter)
    {
        List<string[]> rows = [];
        foreach (string line in lines)
        {
            string[] cells = Row.Of(line, delimiter).ToArray();
            if (NumbersIn(cells) > 0)
                rows.Add(cells);
        }
        if (rows.Count == 0)
            return default;

        int width = Row.UsualWidth(rows);
        double agreement = (double)rows.Count(cells => cells.Length > 1) / lines.Length;
        int numbersInUsualRows = rows.Where(cells => cells.Length == width).Sum(NumbersIn);
        return new Evidence(width, agreement, (double)numbersInUsualRows / width / lines.Length);
    }

    private static int NumbersIn(string[] cells) => cells.Count(cell => Cell.Parse(cell).IsNumber);

    /// <summary>Whether columns are lined up with runs of tabs, whose number differs among the later lines.</summary>
    private static bool TabsVary(string[] lines)
    {
        IEnumerable<int> tabsInData = lines.TakeLast(lines.Length / 2).Select(line => line.Count('\t'));
        return tabsInData.Distinct().Count() > 1 && lines.Any(line => line.Contains("\t\t", StringComparison.Ordinal));
    }

    /// <summary>One named column with decimal commas looks like two columns of whole numbers.</summary>
    private static bool IsOneNamedColumn(string[] lines) =>
        !Cell.Parse(lines[0]).IsNumber && lines.All(line => Cell.Parse(line).IsNumber || !line.Contains(','));

    /// <summary>What a delimiter makes of the lines.</summary>
    /// <param name="Width">The usual number of cells in a line that has numbers.</param>
    /// <param name="Agreement">The share of all lines that have numbers and several cells.</param>
    /// <param name="NumberShare">
    /// The share of cells that are numbers, with lines of another width counting as none.
    /// </param>
    private readonly record struct Evidence(int Width, double Agreement, double NumberShare);
}
