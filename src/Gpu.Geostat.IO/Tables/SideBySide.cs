using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Finds the tables of a sheet that has several, or notes, side by side with an empty column between them. Each has its
/// own header, on any row. One is the main table, and the others stay as further columns.
/// </summary>
internal static class SideBySide
{
    /// <summary>
    /// Null if there is only one table, or none has a header. Otherwise each header, and what stands above it, is
    /// cleared from the rows.
    /// </summary>
    public static TableStart? Find(string[][] rows, char delimiter)
    {
        if (delimiter == Row.WhiteSpace)
            return null;
        List<ColumnRun> blocks = BlocksOf(rows);
        if (blocks.Count < 2 || AreOneTable(rows, blocks, delimiter))
            return null;

        int width = rows.Max(row => row.Length);
        List<Candidate> candidates = [];
        foreach (ColumnRun block in blocks)
        {
            string[][] own = Array.ConvertAll(rows, row => CellsOf(row, block));
            if (HeaderSearch.Find(own, delimiter) is { Header: { } names } start)
            {
                int numbers = own.Sum(row => row.Count(cell => Cell.Parse(cell).IsNumber));
                candidates.Add(new Candidate(block, names, HeaderRow: start.FirstData - 1, numbers));
            }
        }
        if (Main(candidates) is not { } main)
            return null;

        string[] header = Arrays.Filled(width, "");
        foreach (ColumnRun block in blocks)
        {
            // A block with no numbers, such as one of labels, has its names in the main header's row.
            Candidate? table = candidates.Find(each => each.Block == block) ?? AsLabels(rows, block, main.HeaderRow);
            if (table is null)
                continue;
            Array.Copy(table.Names, 0, header, block.Start, Math.Min(table.Names.Length, block.Length));
            foreach (string[] row in rows.Take(table.HeaderRow + 1).Where(row => row.Length > block.Start))
                Array.Fill(row, "", block.Start, CellsOf(row, block).Length);
        }
        return new TableStart(header, FirstData: 0, width) { Blocks = [main.Block, .. blocks.Except([main.Block])] };
    }

    private static Candidate? AsLabels(string[][] rows, ColumnRun block, int headerRow)
    {
        bool hasNumbers = rows.Any(row => CellsOf(row, block).Any(cell => Cell.Parse(cell).IsNumber));
        return hasNumbers ? null : new Candidate(block, CellsOf(rows[headerRow], block), headerRow, Numbers: 0);
    }

    /// <summary>
    /// Whether the empty columns only set off groups: each has names of its own in one header, and fills the same rows.
    /// </summary>
    private static bool AreOneTable(string[][] rows, List<ColumnRun> blocks, char delimiter)
    {
        const double NearlyAll = 0.9;
        int[] filledRows =
        [
            .. blocks.Select(block => rows.Count(row => CellsOf(row, block).Any(cell => cell.Length > 0))),
        ];
        bool fillSameRows = filledRows.Min() >= NearlyAll * filledRows.Max() - 1;
        if (!fillSameRows || HeaderSearch.Find(rows, delimiter)?.Header is not { } header)
            return false;

        string[] names = [.. blocks.SelectMany(block => CellsOf(header, block))];
        return names.All(name => Cell.Parse(name).IsText) && names.Distinct().Count() == names.Length;
    }

    /// <summary>The first with coordinates; or else the first that is more than a label and a few numbers.</summary>
    private static Candidate? Main(List<Candidate> candidates)
    {
        const int FewNumbers = 5;
        return candidates.Find(each => each.Names.Count(ColumnNames.IsCoordinate) > 1)
            ?? candidates.Find(each => each.Names.Length > 1 && each.Numbers > FewNumbers)
            ?? candidates.MaxBy(each => each.Numbers);
    }

    /// <summary>The runs of columns between empty ones. A title on a row of its own may stand in any column.</summary>
    private static List<ColumnRun> BlocksOf(string[][] rows)
    {
        // With more, it is one wide table with many gaps.
        const int MostBlocks = 16;
        var isUsed = new bool[rows.Max(row => row.Length) + 1];
        foreach (string[] row in rows)
        {
            int[] filled = Arrays.IndicesWhere(row.Length, column => row[column].Length > 0);
            bool isTitle = filled is [var only] && Cell.Parse(row[only]).IsText;
            foreach (int column in isTitle ? [] : filled)
                isUsed[column] = true;
        }

        List<ColumnRun> blocks = [];
        int start = 0;
        for (int column = 0; column < isUsed.Length; column++)
        {
            if (isUsed[column])
                continue;
            if (column > start)
                blocks.Add(new ColumnRun(start, column));
            start = column + 1;
        }

        return blocks.Count > MostBlocks ? [] : blocks;
    }

    /// <summary>The cells that a row has in a block; an empty one if it ends before.</summary>
    private static string[] CellsOf(string[] row, ColumnRun block) =>
        row.Length > block.Start ? row[block.Start..Math.Min(block.End, row.Length)] : [""];

    private sealed record Candidate(ColumnRun Block, string[] Names, int HeaderRow, int Numbers);
}
